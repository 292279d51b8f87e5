// Engines differ in floating point, and a site that strays by one bit cannot read the next message.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import * as library from "../../src/index.js";
import { listen } from "../../dist/node.js";
import { definitions } from "../../src/problems/catalog.js";
import { optionsOf, pose } from "../../src/problems/problem.js";
import { SEED, everyMethod } from "../faults/harness.js";
import { edgewise, folderWith } from "../support/command.js";
import { family } from "../support/graphs.js";
import { HOSTILE } from "../support/record.js";
import { useChromium, useExampleServer } from "./chromium.js";

const { Graph, InputError, Recorder, linkPair, simulate, solve } = library;
const open = useChromium();
const server = useExampleServer();
let page;

beforeAll(async () => {
  page = await open(`${server.origin}/`);
  await page.evaluate('import("/dist/index.js").then((library) => void (window.library = library))');
});

const NAMES = { 5: HOSTILE, 6: "Zoë", 7: "東京", 8: "😀", 9: "007" };

/** Every method, plain and with each flag that it takes. */
const problems = everyMethod.flatMap(([title, { definition, method, options }]) => {
  const methods = method === "lazy" ? ["lazy", "auto"] : [method];
  const flags = Object.entries(optionsOf(definition)).filter(
    ([, spec]) => spec.type === "flag" && spec.methods?.includes(method),
  );
  return [
    ...methods.map((each) => [title.replace(/\S+$/, each), pose(definition, { ...options, method: each })]),
    ...flags.map(([key]) => [`${title} --${key}`, pose(definition, { ...options, method, [key]: true })]),
  ];
});

/** Two sites' rows that the problem accepts. A schedule has negative weights and no negative cycle. */
async function rowsFor(problem) {
  const { definition, options } = problem;
  const recipe = options.exact ? { vertices: 4, edges: 8, maxWeight: 3 } : { vertices: 40, edges: 400, maxWeight: 99 };
  const make = (name) =>
    family(name, { ...recipe, seed: SEED }).map((rows) =>
      rows.map(([u, v, weight]) => [
        NAMES[u] ?? String(u),
        NAMES[v] ?? String(v),
        options.exact ? weight : weight / 10,
      ]),
    );
  if (definition.shape === "bipartite") return make("bipartite");
  if (!definition.weighted || options.exact) return make("random");
  const signed = make("schedule");
  const graphs = signed.map((rows) => Graph.from(rows));
  const refusal = await simulate(problem, graphs).catch((error) => error);
  return refusal instanceof InputError ? make("random") : signed;
}

async function nodeSite(problem, rows, links) {
  let transcript = "";
  const recorder = new Recorder(problem, { onLine: (line) => (transcript += line) });
  const result = await solve(problem, Graph.from(rows), links, recorder.options);
  recorder.finish(result);
  return { result: JSON.stringify(result), transcript };
}

/** The function of the library that poses a problem: `shortestPaths` for shortest-paths. */
const functionOf = ({ name }) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

function browserSite(problem, rows, url) {
  const task = { name: functionOf(problem), options: { method: problem.method, ...problem.options }, rows, url };
  return page.evaluate(async ({ name, options, rows, url }) => {
    const { Graph, Recorder, solve, webSocketLink } = window.library;
    const problem = window.library[name](options);
    let transcript = "";
    const recorder = new Recorder(problem, { onLine: (line) => (transcript += line) });
    const result = await solve(problem, Graph.from(rows), webSocketLink(new WebSocket(url)), recorder.options);
    recorder.finish(result);
    return { result: JSON.stringify(result), transcript };
  }, task);
}

async function expectSameAsNode(problem, [near, far]) {
  const [hubEnd, otherEnd] = linkPair();
  const inNode = await Promise.all([nodeSite(problem, near, [hubEnd]), nodeSite(problem, far, otherEnd)]);

  let links;
  const url = await new Promise((onListening, reject) => {
    (links = listen("ws://127.0.0.1:0", { origins: [server.origin], onListening })).catch(reject);
  });
  const mixed = await Promise.all([links.then((all) => nodeSite(problem, near, all)), browserSite(problem, far, url)]);
  expect(mixed).toEqual(inNode);
  expect(mixed[1].result).toBe(mixed[0].result);
  return JSON.parse(mixed[1].result);
}

test("the root entry poses every problem", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(definitions.map(functionOf)));
});

describe("a browser site and a Node site have the transcripts of two Node sites", () => {
  test.each(problems)("%s", async (_, problem) => {
    const { cost } = await expectSameAsNode(problem, await rowsFor(problem));
    expect(cost.bits).toBeGreaterThan(0);
  });

  test.each([
    ["staircase", library.negativeCycle],
    ["ladder", library.scc],
  ])("on a %s, where the lazy method hands over to its guard", async (name, posed) => {
    const { cost } = await expectSameAsNode(posed({ method: "lazy" }), family(name, { vertices: 200 }));
    expect(cost.stages.length).toBeGreaterThan(1);
  });
});

test("a page joins the command", async () => {
  const cwd = folderWith({ "mine.csv": "a,b\nc,d\n" });
  const command = edgewise(
    ["matching", "mine.csv", "--listen", "ws://127.0.0.1:0", "--origin", server.origin, "-o", "result.json"],
    {
      cwd,
    },
  );
  const url = await new Promise((resolve) =>
    command.child.stderr.on("data", (text) => text.match(/ws:\S+\d/)?.forEach(resolve)),
  );
  const { result } = await browserSite(library.matching(), [["e", HOSTILE]], url);
  expect((await command).code).toBe(0);
  expect(JSON.parse(result)).toEqual(JSON.parse(readFileSync(join(cwd, "result.json"), "utf8")));
  expect(JSON.parse(result).answer.size).toBe(3);
});
