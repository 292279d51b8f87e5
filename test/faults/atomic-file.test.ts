import { chmodSync, readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { AtomicFile } from "../../src/cli/atomic-file.js";
import { folderWith } from "../support/command.js";

test("a file being written has no name to leave behind, and replaces the old one only when committed", () => {
  const folder = folderWith({ "r.csv": "old" });
  const path = join(folder, "r.csv");
  chmodSync(path, 0o640);
  const text = "é,b\n".repeat(500_000);
  const state = () => [readdirSync(folder), readFileSync(path, "utf8"), statSync(path).mode & 0o777];
  const [dropped, kept] = [new AtomicFile(path), new AtomicFile(path)];
  for (const file of [dropped, kept]) file.write(text);
  dropped.discard();
  expect(state()).toEqual([["r.csv"], "old", 0o640]);
  kept.write("end");
  kept.commit();
  expect(state()).toEqual([["r.csv"], `${text}end`, 0o640]);
});
