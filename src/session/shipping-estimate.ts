import { sortEdges } from "../graph/adjacency.js";
import { bitLength, log2 } from "../graph/arithmetic.js";
import { EdgeBuffer } from "../graph/edge-list.js";
import type { GraphParts } from "../graph/graph-parts.js";
import { Graph } from "../graph/graph.js";
import { scramble } from "../graph/hash.js";
import type { Holding } from "../graph/holding.js";
import { Coder } from "../wire/coder.js";
import { type BatchLayout, EdgeBatches } from "../wire/edge-batch.js";

/** About how many edges are really encoded for an estimate. */
const SAMPLE = 12_000;

/** The model for shipped edges. They are many, so it can afford to learn weights in detail. */
export function shippingModel(layout: BatchLayout): EdgeBatches {
  return new EdgeBatches(layout, 10);
}

/** About how many bytes shipping a site's edges would take: it encodes all edges of a sample of the vertices. */
export function estimateShipping(holding: Holding): number {
  const { edges, summary, shape, weighted } = holding;
  const { edgeCount, names, largest } = summary;
  if (edgeCount === 0) return 0;
  const sampled = edges instanceof Graph ? sampleBits(edges.parts, shape === "undirected", weighted) : undefined;
  const guessed = Math.max(log2((names.size * names.size) / edgeCount), 0) + 1.5 + (weighted ? bitLength(largest) : 0);
  return Math.ceil(((sampled ?? guessed) * edgeCount * (holding.doubled ? 2 : 1)) / 8);
}

/** Bits per edge, or undefined if the sample missed nearly all edges. */
function sampleBits(
  { names, tails, heads, weights }: GraphParts,
  ascending: boolean,
  weighted: boolean,
): number | undefined {
  const n = names.size;
  // Runs of consecutive tails are kept together, so that the gaps between tails are typical too.
  const runBits = Math.max(bitLength(n) - 10, 0);
  const threshold = 2 ** 32 * Math.max(SAMPLE / tails.length, Math.min(8 / n, 1), 2 ** -8);
  const kept = new Uint8Array((n >> runBits) + 1).map((_, run) => (scramble(run + 1) < threshold ? 1 : 0));
  const sample = new EdgeBuffer();
  for (let e = 0; e < tails.length; e++) {
    const tail = ascending && heads[e] < tails[e] ? heads[e] : tails[e];
    if (kept[tail >> runBits]) sample.push(tails[e], heads[e], weights ? weights[e] : 1);
  }
  if (sample.size < Math.min(tails.length, SAMPLE / 100)) return undefined;
  const coder = new Coder();
  const model = shippingModel({ vertexCount: n, tailCount: n, ascending, weighted });
  model.code(coder, sample.size, sortEdges(n, sample.list(), ascending));
  return coder.bits / sample.size;
}
