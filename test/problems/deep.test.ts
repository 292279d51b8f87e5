import { expect, test } from "vitest";
import { GraphBuilder } from "../../src/graph/builder.js";
import {
  Graph,
  bfs,
  bipartiteMatching,
  coloring,
  cycle,
  dfs,
  matching,
  negativeCycle,
  scc,
  shortestPaths,
  simulate,
} from "../../src/index.js";

const N = 1_000_000;

function chain(edgeCount, weight, first = 0) {
  const builder = new GraphBuilder();
  for (let v = first; v < first + edgeCount; v++)
    builder.addWeighted(builder.names.integer(v), builder.names.integer((v + 1) % N), weight, 0);
  return new Graph(builder.finish());
}

const answerOf = async (problem, graph) => (await simulate(problem, [graph])).answer;

test("a ring of a million vertices overflows no stack", async () => {
  const ring = chain(N, -1);
  expect((await answerOf(scc(), ring)).components).toHaveLength(1);
  expect((await answerOf(cycle(), ring)).cycle).toHaveLength(N);
  expect((await answerOf(negativeCycle(), ring)).negativeCycle.weight).toBe(-N);
  expect((await answerOf(matching(), ring)).size).toBe(N / 2);
});

test("a path of a million vertices overflows no stack", async () => {
  const path = chain(N - 1, -1);
  expect((await answerOf(scc(), path)).components).toHaveLength(N);
  expect((await answerOf(shortestPaths({ source: 0 }), path)).distances.at(-1)).toEqual([
    String(N - 1),
    1 - N,
    String(N - 2),
  ]);
  expect((await answerOf(bipartiteMatching(), path)).size).toBe(N - 1);
});

test("two sites search and color a path of a million vertices", async () => {
  const halves = [chain(N / 2, 1), chain(N / 2 - 1, 1, N / 2)];
  const lazily = async (problem, options) => (await simulate(problem({ method: "lazy", ...options }), halves)).answer;
  expect((await lazily(bfs, { source: 0, target: N - 1 })).path).toHaveLength(N - 1);
  expect((await lazily(dfs, { source: 0 })).order.at(-1)).toEqual([String(N - 1), String(N - 2)]);
  expect((await lazily(coloring, {})).colorCount).toBeLessThanOrEqual(3);
});
