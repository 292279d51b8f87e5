import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Graph, InputError, dfs, simulate, verify } from "../../src/index.js";
import { family, forAll, namesIn, smallSites, solved } from "../support/graphs.js";

const bothWays = (rows) =>
  rows.flatMap(([u, v]) => [
    [u, v],
    [v, u],
  ]);

/** Whether the textbook's search gives this order, when it tries roots and neighbors in that order. */
function isDepthFirst(rows, order, source) {
  const place = (v) => order.findIndex(([name]) => name === v) + 1 || Infinity;
  const sorted = (names) => names.toSorted((u, v) => place(u) - place(v));
  const parents = new Map();
  const visit = (u, parent) => {
    if (parents.has(u)) return;
    parents.set(u, parent);
    for (const v of sorted(rows.filter(([tail]) => tail === u).map(([, head]) => head))) visit(v, u);
  };
  for (const root of source === undefined ? sorted(namesIn(rows)) : [source]) visit(root, null);
  return JSON.stringify([...parents]) === JSON.stringify(order);
}

const searches = (size) =>
  fc.tuple(smallSites(size), fc.option(fc.nat(), { freq: 2 }), fc.boolean()).map(([sites, from, undirected]) => {
    const names = namesIn(sites.flat());
    const source = from === null ? undefined : names[from % names.length];
    return { sites, source, undirected, rows: undirected ? bothWays(sites.flat()) : sites.flat() };
  });

test.each(["auto", "lazy", "ship"])("%s gives what the textbook's search can", (method) =>
  forAll(
    searches({ vertices: 14, edges: 30 }),
    async ({ sites, source, undirected, rows }) => {
      const { answer } = await solved(dfs({ method, source }), sites, { undirected });
      expect(isDepthFirst(rows, answer.order, source)).toBe(true);
    },
    100,
  ),
);

test("a changed order passes the check exactly when it is depth-first", () =>
  forAll(
    fc.tuple(searches({ vertices: 5, edges: 10 }), fc.nat(), fc.nat(), fc.nat()),
    async ([{ sites, source, undirected, rows }, from, to, parent]) => {
      const result = await solved(dfs({ source }), sites, { undirected });
      const { order } = result.answer;
      if (order.length === 0) return;
      const parents = [null, ...order.map(([name]) => name)];
      const [[name, old]] = order.splice(from % order.length, 1);
      order.splice(to % (order.length + 1), 0, [name, parent % 2 ? old : parents[(parent >> 1) % parents.length]]);
      const graphs = sites.map((site) => Graph.from(site, { undirected }));
      expect((await verify(result, graphs)).valid).toBe(isDepthFirst(rows, order, source));
    },
    300,
  ));

test("behind a long path that keeps changing sites, the relay finishes the search", () =>
  forAll(
    fc.tuple(
      smallSites({ vertices: 30, edges: 70 }).filter((sites) => sites.length > 1),
      fc.boolean(),
    ),
    async ([sites, undirected]) => {
      // The path leads to vertex 0, and some of its vertices have further edges for the way back.
      const length = 70 * sites.length;
      const stop = (i) => (i === length ? "0" : `p${i}`);
      const all = sites.map((rows) => [...rows, ...rows.slice(0, 3).map(([u], i) => [stop(length - 2 * i - 1), u])]);
      for (let i = 0; i < length; i++) all[(length - i) % sites.length].push([stop(i), stop(i + 1)]);
      const { answer, cost } = await solved(dfs({ method: "lazy", source: "p0" }), all, { undirected });
      expect(cost.stages.map(({ name }) => name)).toContain("relay");
      expect(isDepthFirst(undirected ? bothWays(all.flat()) : all.flat(), answer.order, "p0")).toBe(true);
    },
    25,
  ));

test.each(["power-law", "dag", "half-graph"])("%s takes few rounds and under two edges a vertex", async (name) => {
  const { cost } = await solved(dfs({ method: "lazy" }), family(name, { vertices: 1000, edges: 20_000 }));
  expect(cost.rounds).toBeLessThan(40);
  expect(cost.edgesRevealed).toBeLessThan(2000);
});

test("an undirected graph takes a handful of rounds, and each edge counts once", async () => {
  const sites = family("power-law", { vertices: 3000, edges: 24_000 });
  const { cost } = await solved(dfs({ method: "lazy" }), sites, { undirected: true });
  expect(cost.rounds).toBeLessThan(8);
  expect(cost.edgesRevealed).toBeLessThan(1.4 * 3000);
});

test("only an undirected site's edges are followed backward", () =>
  forAll(smallSites({ vertices: 14, edges: 30 }), async (sites) => {
    const graphs = sites.map((rows, site) => Graph.from(rows, { undirected: site % 2 === 0 }));
    const { answer } = await solved(dfs({ method: "lazy" }), graphs);
    const rows = sites.flatMap((held, site) => (site % 2 === 0 ? bothWays(held) : held));
    expect(isDepthFirst(rows, answer.order, undefined)).toBe(true);
  }));

test("a source that no site knows is refused", () =>
  expect(simulate(dfs({ source: "z" }), [Graph.from([["a", "b"]])])).rejects.toThrow(InputError));

describe("damaged results", () => {
  const rows = ["ab", "bc", "ac", "da"].map((edge) => [...edge]);
  const [a, b, c, d] = [
    ["a", null],
    ["b", "a"],
    ["c", "b"],
    ["d", null],
  ];
  test.each([
    [undefined, { order: [a, b, ["c", "a"], d] }, /"b" -> "c" leads to a vertex that was unvisited/],
    [undefined, { order: [d, a, b, c] }, /"d" -> "a" leads to a vertex that was unvisited/],
    [undefined, { order: [a, b, d, c] }, /"b" -> "c" is in the forest, but the search is not at its tail/],
    [undefined, { order: [a, b, c, ["d", "c"]] }, /"c" -> "d" is in the forest, but no site holds it/],
    [undefined, { order: [a, b, c] }, /leaves out a vertex/],
    [undefined, { order: [a, b, c, d, d] }, /"d" twice/],
    [undefined, { order: [["a"]] }, /malformed/],
    [undefined, { source: "a" }, /another source/],
    ["a", { order: [a, b] }, /"b" -> "c" leads to a vertex that was unvisited/],
    ["a", { order: [a, b, c, d] }, /not the only root/],
    ["a", { order: [] }, /not the only root/],
  ])("%#", async (source, damage, reason) => {
    const result = await solved(dfs({ source }), [rows]);
    const verdict = await verify({ ...result, answer: { ...result.answer, ...damage } }, Graph.from(rows));
    expect(verdict.reason).toMatch(reason);
  });
});
