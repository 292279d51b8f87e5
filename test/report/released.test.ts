// Files that users have saved must open in every later version. Add to the fixtures, and never record them again.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { verify } from "../../src/index.js";
import { readGraph } from "../../src/node.js";
import { edgewise, folderWith } from "../support/command.js";

const fixture = (name) => join(import.meta.dirname, "fixtures", name);
const FILES = ["a.csv", "b.csv", "c.csv"].map(fixture);
const RESULTS = readFileSync(fixture("results-1.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

test("explain reads a transcript of format 1", async () => {
  const { code, stdout } = await edgewise(["explain", fixture("transcript-1.jsonl"), "--all"]);
  expect(code).toBe(0);
  for (const part of [
    "shortest-paths --method ship --source a",
    "007 -> Zoë (3)",
    "a -> b (2.5)",
    "not seen by this site",
    "reaches 8 of 8",
  ])
    expect(stdout).toContain(part);
});

test.each(RESULTS)("a $problem result of format 1 with $options holds, whole and at each site", async (result) => {
  const graphs = await Promise.all(FILES.map((file) => readGraph(file)));
  expect(await verify(result, graphs)).toMatchObject({ valid: true });
  for (const graph of graphs) expect(await verify(result, graph, { partial: true })).toMatchObject({ valid: true });
});

test("the command verifies a result file of format 1", async () => {
  const cwd = folderWith({ "result.json": JSON.stringify(RESULTS[2]) });
  expect(await edgewise(["verify", "result.json", ...FILES], { cwd })).toMatchObject({ code: 0, stderr: "" });
});
