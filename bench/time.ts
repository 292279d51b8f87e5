// Both sites' work together, in one thread, against one process that has the whole graph.
import { spawnSync } from "node:child_process";
import { generate } from "../src/cli/families.js";
import type { Graph } from "../src/graph/graph.js";
import { sidesOf } from "../src/problems/matching/sides.js";
import type { Result } from "../src/problems/problem.js";
import { type Task, runSession, runTogether } from "../src/session/run-session.js";
import {
  type Sample,
  type Settings,
  edgeCountOf,
  markdownTable,
  problemNamed,
  repositoryFile,
  run,
  sitesOf,
} from "./common.js";

const PEER_SECONDS = 30;

interface PeerTime {
  readonly text: string;
  readonly time?: number;
}

function cases(n: number, edges: number): [string, Sample, string[]][] {
  const size = { vertices: n, edges };
  return [
    ["matching", { family: "random", ...size }, ["edmonds-blossom-fixed"]],
    ["matching", { family: "power-law", ...size }, []],
    ["bipartite-matching", { family: "bipartite", ...size }, ["bipartite-matching", "@statelyai/graph"]],
    ["shortest-paths", { family: "random", maxWeight: 1e6, ...size }, ["graphology", "@statelyai/graph"]],
    ["shortest-paths", { family: "schedule", ...size }, ["@statelyai/graph"]],
    ["scc", { family: "power-law", ...size }, ["graphology", "@statelyai/graph"]],
  ];
}

async function bestOf(count: number, measure: () => Promise<number>): Promise<number> {
  let best = Infinity;
  for (let i = 0; i < count; i++) best = Math.min(best, await measure());
  return best;
}

/** The milliseconds of the protocol alone: solving, coding and naming the result, once both sites have indexed their edges. */
async function solvingTime(name: string, sites: Graph[]): Promise<number> {
  const { definition, options } = problemNamed(name);
  let [start, end] = [0, 0];
  const task: Task<null> = {
    title: name,
    shape: definition.shape,
    weighted: definition.weighted,
    async run(session) {
      session.own.adjacency(name.endsWith("matching") ? sidesOf(session).direction : "out");
      await session.exchange("ready", () => null, null);
      start ||= performance.now();
      await definition.lazy(session, options);
      end = performance.now();
      return null;
    },
    refute: () => Promise.resolve(undefined),
  };
  await runTogether(sites.length, (site, links) => runSession(task, sites[site], links, {}));
  return end - start;
}

/** The size of a matching, the sum of the distances, or the number of components, to compare with LEMON's. */
function valueOf({ answer, vertexCount }: Result, n: number): number {
  const { size, distances, components } = answer as {
    size?: number;
    distances?: [string, number][];
    components?: unknown[];
  };
  return (
    size ?? distances?.reduce((sum, [, distance]) => sum + distance, 0) ?? (components?.length ?? 0) + n - vertexCount
  );
}

function lemonTimes(program: string, name: string, sample: Sample, edgeCount: number): number[] {
  const input = new Int32Array(2 + 3 * edgeCount);
  input.set([sample.vertices, edgeCount]);
  let at = 2;
  generate(sample.family, { sites: 2, seed: 1, ...sample }, (_, u, v, weight) =>
    input.set([u, v, weight], (at += 3) - 3),
  );
  return spawnSync(program, [name], { input, encoding: "utf8" }).stdout.split(" ").map(Number);
}

/** The quickest of some packages. One that is stopped counts as the time that it was given. */
function bestPeer(packages: readonly string[], name: string, sample: Sample): PeerTime {
  const timed = packages.flatMap((peer): PeerTime[] => {
    const args = [repositoryFile(".cache/bench/peer.js"), peer, name, JSON.stringify(sample)];
    const { status, stdout, error } = spawnSync(process.execPath, args, {
      encoding: "utf8",
      timeout: 1000 * PEER_SECONDS,
      killSignal: "SIGKILL",
    });
    if (error) return [{ text: `over ${PEER_SECONDS} s (${peer})` }];
    return status === 0
      ? [{ text: `${Math.round(Number(stdout)).toLocaleString("en-US")} (${peer})`, time: Number(stdout) }]
      : [];
  });
  return (
    timed.sort((a, b) => (a.time ?? Infinity) - (b.time ?? Infinity)).at(0) ?? {
      text: packages.length > 0 ? "all failed" : "-",
    }
  );
}

export async function time({ tiny }: Settings): Promise<string> {
  const program = repositoryFile(".cache/bench/lemon");
  const hasLemon =
    spawnSync("g++", ["-O2", "-std=c++17", "-w", repositoryFile("bench/lemon.cc"), "-o", program, "-llemon"]).status ===
    0;
  const rows = [];
  const small = tiny ? cases(200, 4000) : cases(20_000, 1e6);
  const large = tiny ? [] : cases(200_000, 1e7).map(([name, sample]): [string, Sample, string[]] => [name, sample, []]);
  for (const [name, sample, packages] of [...small, ...large]) {
    const sites = sitesOf(sample);
    const repeats = sample.vertices > 20_000 ? 2 : 5;
    const solving = await bestOf(repeats, () => solvingTime(name, sites));
    let value = 0;
    const whole = await bestOf(repeats, async () => {
      const start = performance.now();
      value = valueOf(await run(name, sites), sample.vertices);
      return performance.now() - start;
    });
    const lemon = hasLemon ? lemonTimes(program, name, sample, edgeCountOf(sites)) : undefined;
    if (lemon && lemon[2] !== value) throw new Error(`${name}: LEMON finds ${lemon[2]} and edgewise ${value}`);
    const peer = bestPeer(packages, name, sample);
    const ratio = (a: number, b: number | undefined): string => (b === undefined ? "-" : (a / b).toFixed(2));
    const lemonWhole = lemon && lemon[0] + lemon[1];
    rows.push([
      name,
      sample.family,
      edgeCountOf(sites),
      solving,
      lemon?.[1] ?? "-",
      ratio(solving, lemon?.[1]),
      whole,
      lemonWhole ?? "-",
      ratio(whole, lemonWhole),
      peer.text,
      ratio(solving, peer.time),
    ]);
  }
  const table = markdownTable(
    [
      "Problem",
      "Graph",
      "m",
      "Solving",
      "LEMON",
      "Ratio",
      "Whole run",
      "LEMON with building",
      "Ratio",
      "Best npm package",
      "Solving / npm",
    ],
    rows,
  );
  return hasLemon ? table : `${table}\n\nLEMON was skipped: install g++ and Debian's liblemon-dev.`;
}
