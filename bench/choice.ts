// `auto` against `ship`: by density, by family, by the number of sites, and on the other problems.
import { FAMILIES, type FamilyName } from "../src/cli/families.js";
import { flagOf } from "../src/problems/problem.js";
import { type Sample, type Settings, edgeCountOf, markdownTable, run, sitesOf } from "./common.js";
import { writePlot } from "./plot.js";

export async function density({ tiny, write }: Settings): Promise<string> {
  const n = tiny ? 200 : 4000;
  const degrees = tiny ? [1, 16] : [1, 2, 4, 8, 16, 32, 64, 128, 256];
  const columns = ["matching", "shortest-paths"].flatMap((name) =>
    ["ship", "lazy", "auto"].map((method) => ({ name, method })),
  );
  const rows: number[][] = [];
  for (const degree of degrees) {
    const sites = sitesOf({ family: "random", vertices: n, edges: n * degree, maxWeight: 1000 });
    const row = [degree];
    for (const { name, method } of columns) row.push((await run(name, sites, { method })).cost.bytes);
    rows.push(row);
  }
  const names = columns.map(({ name, method }) => `${name}, ${method}`);
  const series = names.map((name, i) => ({ name, points: rows.map((row) => [row[0], row[i + 1]] as const) }));
  const title = `Bytes on the wire, random graphs on ${n.toLocaleString("en-US")} vertices`;
  if (write)
    writePlot(
      "density.svg",
      title,
      "edges per vertex",
      "bytes",
      series.filter(({ name }) => !name.endsWith("auto")),
    );
  return markdownTable(["m / n", ...names], rows);
}

/** Every family at several densities. A run keeps the promise if it sends at most 1.1 times `ship`, plus 200 bytes. */
export async function choice({ tiny }: Settings): Promise<string> {
  const n = tiny ? 120 : 1000;
  const graphs = (Object.keys(FAMILIES) as FamilyName[]).flatMap((family) =>
    (family === "grid" || family === "ring" ? [2] : tiny ? [2, 20] : [1, 2, 3, 5, 8, 12, 20, 50]).map((degree) => ({
      label: `${family}, m / n = ${degree}`,
      sites: sitesOf({ family, vertices: n, edges: n * degree, maxWeight: 100 }),
    })),
  );
  const rows = [];
  for (const name of ["matching", "bipartite-matching", "shortest-paths", "negative-cycle", "scc", "cycle"]) {
    let worst = { share: 0, text: "" };
    let broken = 0;
    for (const { label, sites } of graphs) {
      const [auto, ship] = [
        (await run(name, sites)).cost.bytes,
        (await run(name, sites, { method: "ship" })).cost.bytes,
      ];
      const share = auto / (1.1 * ship + 200);
      if (share > 1) broken++;
      if (share > 1 && process.env.VERBOSE) console.error(name, label, auto, ship);
      if (share > worst.share) worst = { share, text: `${label}: ${auto} against ${ship}` };
    }
    rows.push([name, graphs.length, broken, worst.text]);
  }
  return markdownTable(["Problem", "Graphs", "Over the promise", "Worst case, in bytes"], rows);
}

export async function sites({ tiny }: Settings): Promise<string> {
  const rows = [];
  for (const count of tiny ? [2, 4] : [2, 4, 8, 16, 32, 64]) {
    const graphs = sitesOf({ family: "random", vertices: tiny ? 200 : 4000, maxWeight: 1000, sites: count });
    const row = [count];
    for (const name of ["matching", "shortest-paths", "scc"]) {
      const { bytes, rounds } = (await run(name, graphs, { method: "lazy" })).cost;
      row.push(bytes / (count - 1), rounds);
    }
    rows.push(row);
  }
  return markdownTable(
    [
      "Sites",
      "matching: bytes a link",
      "Rounds",
      "shortest-paths: bytes a link",
      "Rounds",
      "scc: bytes a link",
      "Rounds",
    ],
    rows,
  );
}

/** The rest of the paper's Table 1. */
export async function others({ tiny }: Settings): Promise<string> {
  const random: Sample = { family: "random", vertices: tiny ? 60 : 1000 };
  const weighted = { ...random, maxWeight: 100 };
  const cases: [string, Sample, object][] = [
    ["components", random, {}],
    ["spanning-tree", weighted, {}],
  ];
  const rows = [];
  for (const [name, sample, options] of cases) {
    const graphs = sitesOf(sample);
    const [auto, ship] = [await run(name, graphs, options), await run(name, graphs, { ...options, method: "ship" })];
    const flags = Object.entries(options).map(([key, value]) => ` ${flagOf(key)} ${value}`);
    rows.push([
      `\`${name}${flags.join("")}\``,
      sample.family + (sample.maxWeight ? ", weighted" : ""),
      edgeCountOf(graphs),
      auto.cost.bytes,
      auto.cost.rounds,
      ship.cost.bytes,
    ]);
  }
  return markdownTable(["Problem", "Graph", "m", "`auto`", "Rounds", "`ship`"], rows);
}
