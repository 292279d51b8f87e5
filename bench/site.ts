// One site of a large run, in a process of its own. It generates its edges through the builder that files go through.
// Arguments: the problem, the sample as JSON, and the site's number. When it is ready, it is sent an address.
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

const [name, json, site] = process.argv.slice(2);
const [graph] = sitesOf(JSON.parse(json) as Sample, Number(site));
process.send?.("ready");
const address = await new Promise<string>((resolve) => process.once("message", resolve));
const links = await (site === "0" ? listen(address, { onListening: (at) => process.send?.(at) }) : connect(address));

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
