import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { readGraph } from "../src/formats/read.js";
import type { Graph } from "../src/graph/graph.js";
import { type Sample, type Settings, edgeCountOf, markdownTable, problemNamed, run, sitesOf } from "./common.js";
import { compressedBytes, floorBytes, labelExchange } from "./rivals.js";

const HEADER = [
  "Problem",
  "Graph",
  "n",
  "m",
  "`auto`",
  "Rounds",
  "`ship`",
  "gzip",
  "xz",
  "Labels (rounds)",
  "Floor",
  "`ship` / `auto`",
];

function samples(n: number): [string, Sample][] {
  return [
    ["matching", { family: "random", vertices: n }],
    ["matching", { family: "power-law", vertices: n }],
    ["matching", { family: "half-clique", vertices: n / 4 }],
    ["matching", { family: "grid", vertices: n }],
    ["bipartite-matching", { family: "bipartite", vertices: n }],
    ["bipartite-matching", { family: "half-graph", vertices: n / 2 }],
    ["shortest-paths", { family: "random", vertices: n, maxWeight: 1000 }],
    ["shortest-paths", { family: "schedule", vertices: n }],
    ["shortest-paths", { family: "staircase", vertices: n / 4 }],
    ["shortest-paths", { family: "grid", vertices: n, maxWeight: 1000 }],
    ["negative-cycle", { family: "schedule", vertices: n }],
    ["negative-cycle", { family: "staircase", vertices: n / 4 }],
    ["scc", { family: "power-law", vertices: n }],
    ["cycle", { family: "dag", vertices: n }],
    ["components", { family: "power-law", vertices: n }],
  ];
}

async function measure(name: string, label: string, sites: Graph[], source?: string): Promise<(string | number)[]> {
  const problem = problemNamed(name, { source });
  const auto = await run(name, sites, { source });
  const ship = await run(name, sites, { source, method: "ship" });
  const { gzip, strong } = compressedBytes(sites, problem.definition.weighted);
  const suitsLabels = name === "components" || (auto.answer as { negativeCycle?: unknown }).negativeCycle === null;
  const labels = suitsLabels ? await labelExchange(problem, sites) : undefined;
  return [
    name,
    label,
    auto.vertexCount,
    edgeCountOf(sites),
    auto.cost.bytes,
    auto.cost.rounds,
    ship.cost.bytes,
    gzip,
    strong,
    labels ? `${labels.bytes.toLocaleString("en-US")} (${labels.rounds})` : "-",
    floorBytes(problem, auto, sites) ?? "-",
    (ship.cost.bytes / auto.cost.bytes).toFixed(1),
  ];
}

/** Bytes beside every alternative, on the generated families or on a folder of site files. */
export async function bytes({ tiny, folder, problem, source }: Settings): Promise<string> {
  if (folder !== undefined) {
    const weights = problemNamed(problem, { source }).definition.weighted;
    const sites = await Promise.all(readdirSync(folder).map((file) => readGraph(join(folder, file), { weights })));
    return markdownTable(HEADER, [await measure(problem, basename(folder), sites, source)]);
  }
  const rows = [];
  for (const [name, sample] of samples(tiny ? 240 : 4000))
    rows.push(await measure(name, sample.family, sitesOf(sample)));
  return markdownTable(HEADER, rows);
}
