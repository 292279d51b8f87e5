import { readFile } from "node:fs/promises";
import type { Command } from "commander";
import { InputError, counted, printable } from "../graph/errors.js";
import type { Problem } from "../problems/problem.js";
import { problemOf, verify } from "../problems/verify.js";
import { checkDatabaseFlags } from "./databases.js";
import { type InputFlags, addInputOptions, openSites } from "./input.js";
import { print } from "./terminal.js";

interface VerifyFlags extends InputFlags {
  readonly partial?: boolean;
  readonly json?: boolean;
}

export function addVerifyCommand(program: Command): void {
  const command = program
    .command("verify")
    .summary("check a saved result against edges")
    .description(
      "Checks a saved result against the sites' edges, without solving again. Read the files with the flags that the run used.",
    )
    .argument("<result>", "a result saved with --output result.json")
    .argument("<files...>", "every site's edges")
    .option("--partial", "the files are only some sites' edges")
    .option("--json", "print the verdict as JSON");
  addInputOptions(command.optionsGroup("Input:"));
  command.action(run);
}

async function run(path: string, files: string[], flags: VerifyFlags): Promise<void> {
  const [saved, problem] = await readResult(path);
  checkDatabaseFlags(files, flags);
  const { weighted: weights, shape } = problem.definition;
  const done = new AbortController();
  const { sites, verdict } = await openSites(files, flags, { weights, shape, signal: done.signal })
    .then(async ({ sites }) => ({ sites, verdict: await verify(saved, sites, { partial: flags.partial }) }))
    .finally(() => done.abort());
  if (!verdict.valid) process.exitCode = 1;
  if (flags.json) return print(JSON.stringify(verdict));
  if (!verdict.valid) return print(`The result is wrong: ${printable(verdict.reason)}.`);
  print(`The ${problem.name} result holds against the edges of ${counted(sites.length, "site")}.`);
  for (const caveat of verdict.caveats) print(`Note: ${caveat}.`);
}

async function readResult(path: string): Promise<[unknown, Problem]> {
  try {
    const bytes = await readFile(path);
    // PowerShell saves redirected output as UTF-16.
    const saved: unknown = JSON.parse(new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes));
    return [saved, problemOf(saved)];
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof SyntaxError)
      throw new InputError(`${path} is not JSON (${message}); the saved result comes before the edge files`);
    throw new InputError(`${path}: ${code === "ENOENT" ? "no such file" : message}`, { cause: error });
  }
}
