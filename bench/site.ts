// One site of a large run, in a process of its own. It generates its edges through the builder that files go through.
// Arguments: the problem, the sample as JSON, and for the second site the first one's address.
import { solve } from "../src/problems/solve.js";
import { connect, listen } from "../src/node.js";
import { type Sample, problemNamed, sitesOf } from "./common.js";

export interface SiteFigures {
  readonly edges: number;
  readonly seconds: number;
  readonly peakBytes: number;
  readonly bytes: number;
  readonly rounds: number;
}

const [name, json, address] = process.argv.slice(2) as [string, string, string?];
const linking = address ? connect(address) : listen("127.0.0.1:0", { onListening: (at) => process.send?.(at) });
const links = await linking;
const [graph] = sitesOf(JSON.parse(json) as Sample, address ? 1 : 0);
process.send?.("ready");
await new Promise((resolve) => process.once("message", resolve));

const start = performance.now();
const { cost } = await solve(problemNamed(name), graph, links, { timeout: 3600 });
const seconds = (performance.now() - start) / 1000;
const figures: SiteFigures = {
  edges: graph.edgeCount,
  seconds,
  peakBytes: 1024 * process.resourceUsage().maxRSS,
  bytes: cost.bytes,
  rounds: cost.rounds,
};
process.send?.(figures, () => process.disconnect());
