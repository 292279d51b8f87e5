// What the pages name exists, and what exists is named.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { FAMILIES } from "../../src/cli/families.js";
import { definitions } from "../../src/problems/catalog.js";
import { methodsOf } from "../../src/problems/problem.js";
import { edgewise } from "../support/command.js";
import { PAGES, anchorsOf, blocksOf, proseOf, read } from "./pages.js";

const FLAG = /(?<![\w-])--[a-z][a-z-]*/g;

/** Each command's flags, as its help lists them. */
const flagsOf = new Map();

beforeAll(async () => {
  const help = async (...args) => (await edgewise([...args, "--help"])).stdout;
  for (const [, command] of (await help()).matchAll(/^ {2}(?!edgewise|help)([a-z-]+) [[<]/gm))
    flagsOf.set(command, (await help(command)).match(/(?<=^ {2}(-\w, )?)--[a-z-]+/gm));
  expect([...flagsOf.keys()]).toEqual(expect.arrayContaining(definitions.map(({ name }) => name)));
});

/** Those of the words that do not stand in code on a page. */
function missingFrom(page, words) {
  const text = read(page);
  const code = [...proseOf(text).match(/`[^`]+`/g), ...blocksOf(text).map((block) => block.code)];
  const present = new Set(code.join(" ").match(/[\w-]+/g));
  return [...new Set(words)].filter((word) => !present.has(word));
}

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const links = Array.from(proseOf(read(page)).matchAll(/\]\(([^)\s]+)\)|\bsrc="([^"]+)"/g), ([, a, b]) => a ?? b);
  const broken = links.filter((link) => {
    const [path, anchor] = link.split("#");
    const target = path === "" ? page : join(dirname(page), path);
    if (/^https?:/.test(link)) return false;
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(read(target)).includes(anchor));
  });
  expect(broken).toEqual([]);
});

test.each(PAGES)("the source files that %s names exist", (page) => {
  const paths = proseOf(read(page)).match(/(?<=`)(src|test|bench|scripts|examples)\/[\w./-]+(?=`)/g) ?? [];
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

test.each(PAGES)("the commands that %s shows without running them have those flags", (page) => {
  const code = blocksOf(read(page)).flatMap((block) => (block.excuse ? block.code.replaceAll("\\\n", "") : []));
  const unknown = Array.from(code.join("\n").matchAll(/^(?:\$ )?edgewise ([a-z-]+) (.*)/gm), ([, command, rest]) =>
    (rest.replace(/'[^']*'|"[^"]*"/g, "").match(FLAG) ?? []).filter((flag) => !flagsOf.get(command)?.includes(flag)),
  );
  expect(unknown.flat()).toEqual([]);
});

test("commands.md has every command, flag, method and family, and no flag that is gone", () => {
  const flags = [...flagsOf.values(), "--version"].flat();
  const words = [...flagsOf.keys(), ...flags, ...definitions.flatMap(methodsOf), ...Object.keys(FAMILIES)];
  expect(missingFrom("docs/commands.md", words)).toEqual([]);
  expect(
    read("docs/commands.md")
      .match(FLAG)
      .filter((flag) => !flags.includes(flag)),
  ).toEqual([]);
});

test("protocols.md and wire-format.md have every problem and method", () => {
  const words = definitions.flatMap((definition) => [definition.name, ...methodsOf(definition)]);
  for (const page of ["docs/protocols.md", "docs/wire-format.md"]) expect(missingFrom(page, words), page).toEqual([]);
});

test("library.md has every export, types included", () => {
  const entries = Object.keys(JSON.parse(read("package.json")).exports)
    .filter((path) => !path.endsWith(".json"))
    .map((path) => (path === "." ? "src/index.ts" : `src/${path}.ts`));
  const names = entries.flatMap((file) =>
    ts
      .createSourceFile(file, read(file), ts.ScriptTarget.Latest)
      .statements.filter((statement) => !ts.isImportDeclaration(statement))
      .flatMap((statement) => statement.exportClause?.elements ?? statement)
      .map(({ name }) => name.text),
  );
  expect(names).toEqual(expect.arrayContaining(["solve", "Result", "readGraph"]));
  expect(missingFrom("docs/library.md", names)).toEqual([]);
});
