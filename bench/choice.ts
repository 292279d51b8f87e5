// `auto` against `ship`: by density, by family, by the number of sites, and on the other problems.
import { FAMILIES, type FamilyName } from "../src/cli/families.js";
import { InputError } from "../src/graph/errors.js";
import { definitions } from "../src/problems/catalog.js";
import { flagOf } from "../src/problems/problem.js";
import { type Sample, type Settings, edgeCountOf, markdownTable, run, sitesOf } from "./common.js";
import { writePlot } from "./plot.js";

export async function density({ tiny, write }: Settings): Promise<string> {
  const n = tiny ? 200 : 4000;
  const degrees = tiny ? [1, 16] : [1, 2, 4, 8, 16, 32, 64, 128, 256];
  const cases = [
    ["matching", "random"],
    ["shortest-paths", "random"],
    ["shortest-paths", "layers"],
  ] as const;
  const columns = cases.flatMap(([name, family]) => ["ship", "lazy"].map((method) => ({ name, family, method })));
  const rows: number[][] = [];
  for (const degree of degrees) {
    const row = [degree];
    for (const { name, family, method } of columns) {
      const sites = sitesOf({ family, vertices: n, edges: n * degree, maxWeight: 1000 });
      row.push((await run(name, sites, { method })).cost.bytes);
    }
    rows.push(row);
  }
  const names = columns.map(({ name, family, method }) => `${name} ${method}, ${family}`);
  const series = names.map((name, i) => ({ name, points: rows.map((row) => [row[0], row[i + 1]] as const) }));
  const title = `Bytes on the wire, ${n.toLocaleString("en-US")} vertices`;
  if (write) writePlot("density.svg", title, "edges per vertex", "bytes", series);
  return markdownTable(["m / n", ...names], rows);
}

const REQUIRED = { target: "1", atLeast: 3, epsilon: 0.5 };

function ignoreRefusal(error: unknown): undefined {
  if (!(error instanceof InputError)) throw error;
}

/** Every family at several densities. A run keeps the promise if it sends at most 1.1 times `ship`, plus 200 bytes. */
export async function choice({ tiny }: Settings): Promise<string> {
  const n = tiny ? 120 : 1000;
  const graphs = (Object.keys(FAMILIES) as FamilyName[]).flatMap((family) =>
    (family === "grid" || family === "ring" ? [2] : tiny ? [2, 20] : [1, 2, 3, 5, 8, 20, 50]).map((degree) => ({
      label: `${family}, m / n = ${degree}`,
      sites: sitesOf({ family, vertices: n, edges: n * degree, maxWeight: 100 }),
    })),
  );
  const rows = [];
  for (const { name, options: specs } of definitions) {
    const options = Object.fromEntries(Object.entries(REQUIRED).filter(([key]) => specs[key]?.required));
    let worst = { share: 0, text: "" };
    let [tried, broken] = [0, 0];
    for (const { label, sites } of graphs) {
      // Cuts and flows refuse the families with negative weights, and a very sparse graph may lack the target.
      const ship = await run(name, sites, { ...options, method: "ship" }).then(({ cost }) => cost.bytes, ignoreRefusal);
      if (ship === undefined) continue;
      const auto = (await run(name, sites, options)).cost.bytes;
      tried++;
      const share = auto / (1.1 * ship + 200);
      if (share > 1) broken++;
      if (share > worst.share) worst = { share, text: `${label}: ${auto} against ${ship}` };
    }
    rows.push([name, tried, broken, worst.text]);
  }
  return markdownTable(["Problem", "Graphs", "Over the promise", "Worst case, in bytes"], rows);
}

export async function sites({ tiny }: Settings): Promise<string> {
  const names = ["matching", "shortest-paths", "scc"];
  const rows = [];
  for (const count of tiny ? [2, 4] : [2, 4, 8, 16, 32, 64]) {
    const graphs = sitesOf({ family: "random", vertices: tiny ? 200 : 4000, maxWeight: 1000, sites: count });
    const row = [count];
    for (const name of names) {
      const { bytes, rounds } = (await run(name, graphs, { method: "lazy" })).cost;
      row.push(bytes / (count - 1), rounds);
    }
    rows.push(row);
  }
  return markdownTable(["Sites", ...names.flatMap((name) => [`${name}: bytes a link`, `${name}: rounds`])], rows);
}

/** The rest of the paper's Table 1. */
export async function others({ tiny }: Settings): Promise<string> {
  const random: Sample = { family: "random", vertices: tiny ? 60 : 1000 };
  const weighted = { ...random, maxWeight: 100 };
  const clusters: Sample = { ...random, family: "clusters" };
  const dense: Sample = { family: "random", vertices: tiny ? 60 : 3000, edges: tiny ? 2000 : 4e6 };
  const ends = { source: "0", target: "1" };
  const cases: [string, Sample, object][] = [
    ["components", random, {}],
    ["spanning-tree", weighted, {}],
    ["bfs", random, { source: "0" }],
    ["dfs", random, {}],
    ["coloring", random, {}],
    ["edge-connectivity", random, { atLeast: 3 }],
    ["min-cut", clusters, {}],
    ["min-cut", random, {}],
    ["min-cut", dense, { epsilon: 0.5 }],
    ["sparsify", dense, { epsilon: 0.5 }],
    ["max-flow", weighted, ends],
    ["min-cut", weighted, ends],
    ["vertex-connectivity", random, ends],
    ["vertex-connectivity", clusters, {}],
  ];
  const rows = [];
  for (const [name, sample, options] of cases) {
    const graphs = sitesOf(sample);
    const [auto, ship] = [await run(name, graphs, options), await run(name, graphs, { ...options, method: "ship" })];
    const flags = Object.entries(options).map(([key, value]) => ` ${flagOf(key)} ${value}`);
    rows.push([
      `\`${name}${flags.join("")}\``,
      sample.family + (sample.maxWeight ? ", weighted" : ""),
      auto.vertexCount,
      edgeCountOf(graphs),
      auto.cost.bytes,
      auto.cost.rounds,
      ship.cost.bytes,
    ]);
  }
  return markdownTable(["Problem", "Graph", "n", "m", "`auto`", "Rounds", "`ship`"], rows);
}
