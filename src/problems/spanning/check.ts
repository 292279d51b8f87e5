import { DisjointSets } from "../../graph/disjoint-sets.js";
import type { EdgeList, WeightedEdges } from "../../graph/edge-list.js";
import type { Evidence } from "../evidence.js";
import type { ComponentsOutcome, SpanningTreeOutcome, TreeSettings } from "./types.js";

/** No edge leaves a component, so none could be larger, and the forest shows that none could be smaller. */
export async function checkComponents({ answer, certificate }: ComponentsOutcome, evidence: Evidence): Promise<void> {
  const labels = evidence.partition(answer.components, "the list of components");
  await evidence.requireNoViolation({ rule: "cover", labels }, "joins two components");
  const forest = evidence.edges(evidence.object(certificate, "the certificate").edges, "the forest").list();
  requireForest(evidence, forest);
  forest.tails.forEach((u, e) => {
    if (labels[u] !== labels[forest.heads[e]]) evidence.refute(u, forest.heads[e], 0, "joins two components");
  });
  evidence.require(
    forest.tails.length === evidence.vertexCount - answer.components.length,
    "the forest does not hold every component together",
  );
  await evidence.requireHeld(forest, "the forest");
}

/**
 * Takes the tree apart into single vertices and puts it together again, each part by its best tree edge. If no edge of
 * the graph ever offers a part a better way out, every tree edge is the best across a cut. It takes log2 n scans at most.
 */
export async function checkSpanningTree(
  { answer }: SpanningTreeOutcome,
  evidence: Evidence,
  { maximum = false }: TreeSettings,
): Promise<void> {
  const n = evidence.vertexCount;
  const tree = evidence.edges(answer.edges, "the tree").list();
  requireForest(evidence, tree);
  const total = tree.weights.reduce((sum, weight) => sum + weight, 0);
  evidence.require(evidence.units(answer.weight) === total, "the weight is not the sum of the tree's edges");
  await evidence.requireHeld(tree, "the tree");

  const sign = maximum ? -1 : 1;
  const sets = new DisjointSets(n);
  for (let joined = 0; joined < n - 1;) {
    const labels = new Float64Array(n).map((_, v) => sets.leader(v));
    const { exits, costs } = bestExits(tree, labels, sign);
    for (const { tails, heads, weights } of await evidence.extremeViolators({
      rule: "cover",
      labels,
      heaviest: maximum,
    })) {
      for (let e = 0; weights && e < tails.length; e++) {
        const a = labels[tails[e]];
        const b = labels[heads[e]];
        if (a === b || (sign * weights[e] >= costs[a] && sign * weights[e] >= costs[b])) continue;
        const better = `would make the tree ${maximum ? "heavier" : "lighter"}`;
        const reason = exits[a] < 0 || exits[b] < 0 ? "joins two trees of the forest" : better;
        evidence.refute(tails[e], heads[e], weights[e], reason);
      }
    }
    if (joined === tree.tails.length) return;
    for (const e of exits) if (e >= 0 && sets.join(tree.tails[e], tree.heads[e])) joined++;
  }
}

/** By label: the first of the best tree edges that leave that part and its cost, or -1 and Infinity. */
function bestExits(
  { tails, heads, weights }: WeightedEdges,
  labels: Float64Array,
  sign: number,
): { exits: Int32Array; costs: Float64Array } {
  const exits = new Int32Array(labels.length).fill(-1);
  const costs = new Float64Array(labels.length).fill(Infinity);
  for (const [near, far] of [
    [tails, heads],
    [heads, tails],
  ]) {
    for (let e = 0; e < tails.length; e++) {
      const part = labels[near[e]];
      const cost = sign * weights[e];
      if (part === labels[far[e]] || cost > costs[part] || (cost === costs[part] && e > exits[part])) continue;
      exits[part] = e;
      costs[part] = cost;
    }
  }
  return { exits, costs };
}

function requireForest(evidence: Evidence, { tails, heads, weights }: EdgeList): void {
  const sets = new DisjointSets(evidence.vertexCount);
  for (let e = 0; e < tails.length; e++) {
    if (!sets.join(tails[e], heads[e])) evidence.refute(tails[e], heads[e], weights?.[e] ?? 0, "closes a cycle");
  }
}
