// There are too many cuts to try, so a sample passes on a selection of them. A sparsifier that dropped nothing is
// compared with the graph pair by pair.
import { type Adjacency, buildAdjacency, joinEdges } from "../../graph/adjacency.js";
import type { EdgeList } from "../../graph/edge-list.js";
import { quote } from "../../graph/errors.js";
import { scramble } from "../../graph/hash.js";
import { requireCapacities } from "../cuts/check.js";
import type { Evidence } from "../evidence.js";
import type { SparsifyOutcome, SparsifySettings } from "./types.js";

/** Sums of very many weights can pass the exact range, and then differ by their rounding. */
const ROUNDING = 1e-9;

export async function checkSparsifier(
  { answer }: SparsifyOutcome,
  evidence: Evidence,
  { epsilon }: SparsifySettings,
): Promise<void> {
  const guarantee = evidence.object(answer.guarantee, "the guarantee");
  evidence.require(guarantee.epsilon === epsilon, `the guarantee is not for epsilon ${epsilon}`);
  const edges = evidence.edges(answer.edges, "the sparsifier").list();
  edges.weights.forEach((weight, e) => {
    if (weight <= 0) evidence.refute(edges.tails[e], edges.heads[e], weight, "must weigh more than zero");
  });
  const lists = await evidence.allEdges();
  requireCapacities(evidence, lists);
  const held = lists.length === 1 ? lists[0] : joinEdges(lists);
  const sparse = buildAdjacency(evidence.vertexCount, edges, "both");
  const exact = guarantee.probabilistic === false;
  if (exact || evidence.complete)
    comparePairs(evidence, sparse, buildAdjacency(evidence.vertexCount, held, "both"), exact);
  if (!evidence.complete)
    evidence.caveats.add("without every site's edges, a cut can be found too light but not too heavy");
  if (exact) return;

  const compare = (claimed: Float64Array, actual: Float64Array, describe: (index: number) => string): void =>
    actual.forEach((weight, i) => {
      const slack = (epsilon + ROUNDING) * weight;
      if (claimed[i] >= weight - slack && (claimed[i] <= weight + slack || !evidence.complete)) return;
      evidence.require(false, `${describe(i)} is off by more than epsilon; sample again with another --seed`);
    });
  const { vertexCount: n } = evidence;
  compare(weighVertices(n, edges), weighVertices(n, held), (v) => `the cut around ${quote(evidence.name(v))}`);
  const { sides, components } = chooseCuts(sparse);
  compare(weighSides(sides, edges), weighSides(sides, held), () => "a cut");
  held.tails.forEach((u, e) => {
    const weight = held.weights?.[e] ?? 0;
    if (weight > 0 && components[u] !== components[held.heads[e]])
      evidence.refute(u, held.heads[e], weight, "joins two components of the sparsifier");
  });
  evidence.caveats.add(
    "the guarantee is probabilistic; only the cuts around single vertices and 32 others were weighed",
  );
}

/** Requires that the sparsifier joins only pairs that the graph joins and, if `exact`, with the same weight. */
function comparePairs(evidence: Evidence, sparse: Adjacency, graph: Adjacency, exact: boolean): void {
  const claimed = new Float64Array(evidence.vertexCount);
  const actual = new Float64Array(evidence.vertexCount);
  const both = [[sparse, claimed] as const, [graph, actual] as const];
  for (let u = 0; u < evidence.vertexCount; u++) {
    for (const [{ offsets, ends, weights }, sums] of both)
      for (let i = offsets[u]; i < offsets[u + 1]; i++) if (ends[i] !== u) sums[ends[i]] += weights[i];
    for (const [{ offsets, ends }] of both) {
      for (let i = offsets[u]; i < offsets[u + 1]; i++) {
        const v = ends[i];
        if (evidence.complete && claimed[v] > 0 && actual[v] === 0)
          evidence.refute(u, v, claimed[v], "is in the sparsifier, but no site holds it");
        if (exact && (evidence.complete ? claimed[v] !== actual[v] : claimed[v] < actual[v]))
          evidence.refute(u, v, actual[v], "has another weight in a sparsifier that claims to be exact");
        claimed[v] = actual[v] = 0;
      }
    }
  }
}

/**
 * 32 cuts, as one bit each for every vertex: 24 ever longer starts of a breadth-first order, which tend to follow the
 * graph's clusters, and 8 arbitrary halves. The search also labels each vertex with its component.
 */
function chooseCuts({ offsets, ends }: Adjacency): { sides: Int32Array; components: Int32Array } {
  const n = offsets.length - 1;
  const order = new Int32Array(n);
  const components = new Int32Array(n).fill(-1);
  for (let root = 0, head = 0, tail = 0; root < n; root++) {
    if (components[root] < 0) components[(order[tail++] = root)] = root;
    for (; head < tail; head++) {
      for (let i = offsets[order[head]]; i < offsets[order[head] + 1]; i++)
        if (components[ends[i]] < 0) components[(order[tail++] = ends[i])] = root;
    }
  }
  const sides = new Int32Array(n);
  order.forEach((v, place) => (sides[v] = (scramble(v) << 24) | (2 ** Math.floor((25 * place) / n) - 1)));
  return { sides, components };
}

function weighVertices(vertexCount: number, { tails, heads, weights }: EdgeList): Float64Array {
  const sums = new Float64Array(vertexCount);
  for (let e = 0; weights && e < tails.length; e++) {
    if (tails[e] === heads[e]) continue;
    sums[tails[e]] += weights[e];
    sums[heads[e]] += weights[e];
  }
  return sums;
}

function weighSides(sides: Int32Array, { tails, heads, weights }: EdgeList): Float64Array {
  const sums = new Float64Array(32);
  for (let e = 0; weights && e < tails.length; e++) {
    for (let bits = sides[tails[e]] ^ sides[heads[e]]; bits !== 0; bits &= bits - 1)
      sums[Math.clz32(bits & -bits)] += weights[e];
  }
  return sums;
}
