// Edges in Parquet files, scanned by DuckDB under a memory limit. Each run has a process of its own.
import { DuckDBInstance } from "@duckdb/node-api";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Settings, markdownTable, repositoryFile } from "./common.js";
import type { DatabaseFigures, DatabaseRun } from "./database-run.js";

const LIMIT_MB = 1000;
const MOST_WEIGHT = 1_000_000;

/** Writes `a.parquet` and `b.parquet`, with half of the edges each. Ends and weights are hashes of the row's number. */
async function writeEdges(folder: string, vertices: number, edges: number): Promise<void> {
  const instance = await DuckDBInstance.create(":memory:", { memory_limit: `${LIMIT_MB}MB` });
  const connection = await instance.connect();
  const draw = (column: number, range: number): string => `CAST(hash(3 * range + ${column}) % ${range} AS INTEGER)`;
  const columns = `${draw(0, vertices)} AS source, ${draw(1, vertices)} AS target, 1 + ${draw(2, MOST_WEIGHT)} AS weight`;
  for (const [half, name] of ["a.parquet", "b.parquet"].entries()) {
    const rows = `SELECT ${columns} FROM range(${(half * edges) / 2}, ${((half + 1) * edges) / 2})`;
    await connection.run(`COPY (${rows}) TO '${join(folder, name).replaceAll("'", "''")}'`);
  }
  connection.closeSync();
  instance.closeSync();
}

export async function database({ tiny }: Pick<Settings, "tiny">): Promise<string> {
  const [vertices, edges] = tiny ? [1000, 200_000] : [100_000, 100_000_000];
  const folder = mkdtempSync(join(tmpdir(), "edgewise-bench-"));
  const rows = [];
  try {
    await writeEdges(folder, vertices, edges);
    for (const files of [["*.parquet"], ["a.parquet", "b.parquet"]]) {
      for (const problem of ["matching", "shortest-paths"]) {
        const addresses = files.map((file) => `duckdb:${join(folder, file)}?memory_limit=${LIMIT_MB / files.length}MB`);
        const run: DatabaseRun = { problem, addresses };
        const script = repositoryFile(".cache/bench/database-run.js");
        const figures = JSON.parse(
          execFileSync(process.execPath, [script, JSON.stringify(run)], { encoding: "utf8" }),
        ) as DatabaseFigures;
        const { scans, rowsFetched, seconds, cpuSeconds, ownBytes, peakBytes, bytes } = figures;
        const share = `${((100 * rowsFetched) / edges).toFixed(2)}%`;
        rows.push([problem, files.length, scans, share, seconds, cpuSeconds, ownBytes / 1e6, peakBytes / 1e6, bytes]);
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  const [n, m, w] = [vertices, edges, MOST_WEIGHT].map((count) => count.toLocaleString("en-US"));
  const header = [
    "Problem",
    "Sites",
    "Scans",
    "Rows fetched",
    "Seconds",
    "CPU seconds",
    "Own MB",
    "Peak MB",
    "Bytes sent",
  ];
  return `A random graph of ${n} vertices and ${m} edges, with weights from 1 to ${w}, in two Parquet files. One site holds both files,
or two sites in one process hold one each. DuckDB's memory limit is ${LIMIT_MB / 1000} GB for all sites together. The figures are totals over the sites,
from opening the files to the checked result. "Own" is the peak of the JavaScript heap and its buffers, and "Peak" that of the whole process, DuckDB included.

${markdownTable(header, rows)}`;
}

/** The section by itself. It takes `--tiny`. */
export async function main(args: string[]): Promise<void> {
  console.log(await database({ tiny: args.includes("--tiny") }));
}
