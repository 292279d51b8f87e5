import { describe, expect, test } from "vitest";
import { Graph, InputError, Recorder, UsageError, linkPair, matching, scc, simulate, solve } from "../../src/index.js";
import { Explanation } from "../../src/report/explanation.js";
import { readTranscript } from "../../src/report/read-transcript.js";
import { FrameParser } from "../../src/wire/frames.js";
import { SEED, everyMethod, smallGraphs } from "../faults/harness.js";
import { family } from "../support/graphs.js";
import { recorded, sumOf } from "../support/record.js";

async function explained(text, whole = false, chunkLength = 1000) {
  async function* chunks() {
    for (let at = 0; at < text.length; at += chunkLength) yield text.slice(at, at + chunkLength);
  }
  const explanation = new Explanation(whole);
  const rows = [];
  for await (const line of readTranscript(chunks(), "run.jsonl")) rows.push(...explanation.rowsOf(line));
  return rows;
}

const bitsIn = (rows) =>
  rows
    .filter((row) => /^ {4}[01 ]+$/.test(row))
    .join("")
    .replaceAll(" ", "");
const ofType = (lines, ...types) => lines.filter(({ type }) => types.includes(type));
const PATH = [
  [
    ["a", "b"],
    ["c", "d"],
  ],
  [
    ["b", "c"],
    ["d", "e"],
    ["e", "f"],
  ],
];

describe.each(everyMethod)("%s", (_, problem) => {
  test.each([1, 2, 4])("among %i sites the messages add up to the cost, and explain shows every bit", async (sites) => {
    const { result, lines, text } = await recorded(problem, await smallGraphs(problem, sites, SEED));
    const messages = ofType(lines, "message");
    expect(sumOf(messages, "bits")).toBe(result.cost.bits);
    expect(sumOf(messages, "bytes")).toBe(sumOf(result.cost.stages, "bytes"));
    expect(sumOf(messages, "edgeCount")).toBeGreaterThanOrEqual(result.cost.edgesRevealed);
    if (problem.method !== "ship")
      expect(messages.flatMap(({ edges }) => edges)).toHaveLength(result.cost.edgesRevealed);
    expect(lines.at(-1)).toMatchObject({ type: "end", cost: result.cost });
    const seen = ofType(lines, "setup", "message").filter(({ payload }) => payload !== "");
    expect(bitsIn(await explained(text, true))).toHaveLength(sumOf(seen, "bits"));
  });
});

test("the payloads are the bytes that crossed the link", async () => {
  const problem = matching({ method: "lazy" });
  const [mine, theirs] = family("random", { vertices: 60, edges: 400 }).map((rows) => Graph.from(rows));
  const [near, far] = linkPair();
  const [parser, sent, lines] = [new FrameParser(), [], []];
  const send = (bytes) => {
    parser.push(bytes, (frame) => sent.push(Buffer.from(frame.bytes).toString("hex")));
    near.send(bytes);
  };
  const recorder = new Recorder(problem, { onLine: (line) => lines.push(JSON.parse(line)) });
  await Promise.all([solve(problem, mine, [{ ...near, send }], recorder.options), solve(problem, theirs, far)]);
  const own = lines.filter((line) => line.sent || (line.type === "message" && line.site === 0));
  expect(own.map(({ payload }) => payload)).toEqual(sent);
});

test("a long message goes on in lines of bounded length", async () => {
  const { result, lines, text } = await recorded(
    scc({ method: "ship" }),
    family("random", { vertices: 4000, edges: 80_000 }),
  );
  expect(Math.max(...text.split("\n").map((line) => line.length))).toBeLessThan(2 ** 18);
  const parts = ofType(lines, "message", "more");
  expect(ofType(parts, "more").some(({ payload }) => payload !== "")).toBe(true);
  expect(parts.flatMap(({ edges }) => edges)).toHaveLength(sumOf(ofType(lines, "message"), "edgeCount"));
  expect(bitsIn(await explained(text, true, 2 ** 16))).toHaveLength(
    result.cost.bits + sumOf(ofType(lines, "setup"), "bits"),
  );
  expect((await explained(text)).length).toBeLessThan(80);
});

test("explain escapes what a terminal would act on", async () => {
  const { text } = await recorded(matching({ method: "lazy" }), [[["\u001b[2J", "a\nb"]], [["\u009b1m", "\u202ex"]]]);
  const rows = await explained(text);
  expect(rows.join("")).toContain(String.raw`"\u001b[2J"`);
  expect(rows.join("")).not.toMatch(/[\p{Cc}\u202e]/u);
});

describe("reading", async () => {
  const { text } = await recorded(matching({ method: "lazy" }), PATH);

  test("passes over unknown fields and lines, blank lines, a byte order mark and Windows line ends", async () => {
    const later = text.replace("\n", '\n\n{"type":"remark"}\n').replaceAll('"bits"', '"mood":1,"bits"');
    expect(await explained(`\ufeff${later.replaceAll("\n", "\r\n")}`, false, 7)).toEqual(await explained(text));
  });

  test.each([
    ["", /not an edgewise transcript/],
    ["a,b\n", /line 1: this is not an edgewise transcript/],
    ['{"format":1,"problem":"matching"}', /line 1: this is not an edgewise transcript/],
    [text.replace('"format":1', '"format":2'), /line 1: .*format 2.*upgrade/],
    [text.replace('"payload":"', '"payload":"z'), /line 2: .*"payload"/],
    [text + text, /only one run/],
  ])("refuses damaged file %#", async (damaged, message) => {
    await expect(explained(damaged)).rejects.toThrow(message);
  });

  test("refuses a file that is cut anywhere, and survives any field of the wrong type", async () => {
    for (let end = 0; end < text.length - 1; end += 5)
      await expect(explained(text.slice(0, end))).rejects.toThrow(InputError);
    const lines = text
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
    for (const [i, line] of lines.entries()) {
      for (const key of Object.keys(line)) {
        for (const value of [null, -1, "", [[]], { toString: 1 }]) {
          const changed = lines.with(i, { ...line, [key]: value }).map((each) => JSON.stringify(each));
          await explained(changed.join("\n")).catch((error) => expect(error).toBeInstanceOf(InputError));
        }
      }
    }
  });
});

test("a recorder refuses misuse", async () => {
  const graphs = PATH.map((rows) => Graph.from(rows));
  expect(() => new Recorder(matching)).toThrow(UsageError);
  const unused = new Recorder(matching());
  await expect(unused.report()).rejects.toThrow(/call finish/);
  const running = simulate(matching(), graphs);
  expect(() => unused.finish(running)).toThrow(/await it first/);
  const result = await running;
  expect(() => unused.finish(result)).toThrow(/recorder.options/);
  const { recorder } = await recorded(matching(), graphs);
  await expect(simulate(matching(), graphs, recorder.options)).rejects.toThrow(/make a new one/);
});
