// Times one npm package on a whole graph, in a process of its own so that it can be stopped or run out of memory.
// Arguments: the package, the problem and the sample as JSON. It prints the milliseconds to solve, building excluded.
import { createRequire } from "node:module";
import { generate } from "../src/cli/families.js";
import type { Sample } from "./common.js";

type Row = [u: number, v: number, weight: number];
type Solver = (rows: Row[], n: number, problem: string) => Promise<() => unknown>;

const require = createRequire(import.meta.url);

const SOLVERS: Record<string, Solver> = {
  "edmonds-blossom-fixed"(rows) {
    const blossom = require("edmonds-blossom-fixed") as (edges: number[][], maxCardinality: boolean) => unknown;
    const edges = [
      ...new Map(
        rows.filter(([u, v]) => u !== v).map(([u, v]) => [`${Math.min(u, v)} ${Math.max(u, v)}`, [u, v, 1]]),
      ).values(),
    ];
    return Promise.resolve(() => blossom(edges, true));
  },
  "bipartite-matching"(rows, n) {
    const match = require("bipartite-matching") as (left: number, right: number, edges: number[][]) => unknown;
    const edges = rows.map(([u, v]) => [u, v - n / 2]);
    return Promise.resolve(() => match(n / 2, n / 2, edges));
  },
  async graphology(rows, _, problem) {
    const graph = new (await import("graphology")).default.MultiDirectedGraph();
    for (const [u, v, weight] of rows) graph.mergeEdge(u, v, { weight });
    const paths = require("graphology-shortest-path/dijkstra") as {
      singleSource(graph: unknown, source: string): unknown;
    };
    const components = require("graphology-components") as { stronglyConnectedComponents(graph: unknown): unknown };
    return () => (problem === "scc" ? components.stronglyConnectedComponents(graph) : paths.singleSource(graph, "0"));
  },
  async "@statelyai/graph"(rows, n, problem) {
    const library = await import("@statelyai/graph");
    const graph = library.createGraph({
      nodes: Array.from({ length: n }, (_, v) => ({ id: String(v) })),
      edges: rows.map(([u, v, weight], e) => ({ id: `e${e}`, sourceId: String(u), targetId: String(v), weight })),
    });
    const algorithm = rows.some(([, , weight]) => weight < 0) ? "bellman-ford" : "dijkstra";
    if (problem === "shortest-paths") return () => library.getShortestPaths(graph, { from: "0", algorithm });
    return () =>
      problem === "scc" ? library.getStronglyConnectedComponents(graph) : library.getMaximumBipartiteMatching(graph);
  },
};

const [name, problem, json] = process.argv.slice(2);
const sample = JSON.parse(json) as Sample;
const rows: Row[] = [];
generate(sample.family, { sites: 2, seed: 1, ...sample }, (_, u, v, weight) => rows.push([u, v, weight]));
const solve = await SOLVERS[name](rows, sample.vertices, problem);
const start = performance.now();
solve();
console.log(performance.now() - start);
