import type { Command } from "commander";
import { writeFileSync } from "node:fs";
import { UsageError } from "../graph/errors.js";
import { writeFailure } from "./atomic-file.js";
import { print } from "./terminal.js";

export function addSecretCommand(program: Command): void {
  program
    .command("secret")
    .summary("make a strong secret for sites to share")
    .description("Makes a secret of 256 random bits, for --secret-file or EDGEWISE_SECRET.")
    .argument("[file]", "write it to this new file, which only you can read, instead of printing it")
    .action((file: string | undefined) => {
      const secret = Buffer.from(crypto.getRandomValues(new Uint8Array(32))).toString("hex");
      if (file === undefined) return print(secret);
      try {
        writeFileSync(file, `${secret}\n`, { flag: "wx", mode: 0o600 });
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw writeFailure(file, error);
        throw new UsageError(`${file} exists, and may be a secret in use; remove it or choose another name`);
      }
    });
}
