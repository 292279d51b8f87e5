// The checkers' own search for a light cut. It merges nodes by Nagamochi and Ibaraki's ordering and by two tests of
// Padberg and Rinaldi, and uses none of the methods' flows.
import { type Adjacency, buildAdjacency, sortEdges } from "../../graph/adjacency.js";
import { DisjointSets } from "../../graph/disjoint-sets.js";
import { EdgeBuffer, type EdgeList } from "../../graph/edge-list.js";
import { VertexHeap } from "../../graph/heap.js";

/** The search stops after handling this many edges, and 20 times the graph's. */
const MOST_WORK = 3e7;

/** The weight of some cut that is lighter than `bound`, null if there is none, or undefined if it could not tell in time. */
export function findLighterCut(vertexCount: number, edges: EdgeList, bound: number): number | null | undefined {
  let allowance = MOST_WORK + 20 * edges.tails.length;
  let sets = new DisjointSets(vertexCount);
  for (let count = vertexCount; bound > 0;) {
    [count, edges] = shrink(count, edges, sets);
    if (count < 2) break;
    if ((allowance -= edges.tails.length + count) < 0) return undefined;
    const graph = buildAdjacency(count, edges, "both");
    const degrees = new Float64Array(count);
    for (let v = 0; v < count; v++) {
      for (let i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) degrees[v] += graph.weights[i];
      if (degrees[v] < bound) return degrees[v];
    }
    sets = new DisjointSets(count);
    const order = joinByOrder(graph, bound, sets);
    joinByShortPaths(graph, order, bound, sets);
    joinByMajority(graph, order, degrees, sets);
  }
  return null;
}

/** One node for each set, and one edge for each pair of them. */
function shrink(count: number, { tails, heads, weights }: EdgeList, sets: DisjointSets): [number, EdgeList] {
  const numbers = new Int32Array(count);
  let next = 0;
  for (let v = 0; v < count; v++) numbers[v] = sets.leader(v) === v ? next++ : numbers[sets.leader(v)];
  const renumbered = { tails: tails.map((v) => numbers[v]), heads: heads.map((v) => numbers[v]), weights };
  const sorted = sortEdges(next, renumbered, true);
  const merged = new EdgeBuffer();
  for (let e = 0, last = -1; e < tails.length; e++) {
    const u = sorted.tails[e];
    const v = sorted.heads[e];
    if (u === v) continue;
    if (last < 0 || merged.tails[last] !== u || merged.heads[last] !== v) last = merged.push(u, v);
    merged.weights[last] += sorted.weights ? sorted.weights[e] : 1;
  }
  return [next, merged.list()];
}

/**
 * Takes the nodes in the order of their attachment to those already taken. The two ends of an edge that brings an
 * attachment up to the bound are that well connected, and the last node always has such an edge.
 */
function joinByOrder({ offsets, ends, weights }: Adjacency, bound: number, sets: DisjointSets): Int32Array {
  const count = offsets.length - 1;
  const order = new Int32Array(count);
  const attachments = new Float64Array(count);
  const taken = new Uint8Array(count);
  const heap = new VertexHeap(count);
  for (let v = 0; v < count; v++) heap.lower(v, 0);
  for (let place = 0; place < count; place++) {
    const u = (order[place] = heap.pop());
    taken[u] = 1;
    for (let i = offsets[u]; i < offsets[u + 1]; i++) {
      const v = ends[i];
      if (taken[v]) continue;
      if ((attachments[v] += weights[i]) >= bound) sets.join(u, v);
      heap.lower(v, -attachments[v]);
    }
  }
  return order;
}

/** Grows a core by each node whose paths of one or two edges into it reach the bound. */
function joinByShortPaths(graph: Adjacency, order: Int32Array, bound: number, sets: DisjointSets): void {
  const { offsets, ends, weights } = graph;
  const toCore = new Float64Array(order.length);
  for (const u of order) {
    let flow = u === order[0] ? bound : 0;
    for (let i = offsets[u]; i < offsets[u + 1]; i++) flow += Math.min(weights[i], toCore[ends[i]]);
    if (flow < bound) continue;
    sets.join(order[0], u);
    toCore[u] = Infinity;
    for (let i = offsets[u]; i < offsets[u + 1]; i++) toCore[ends[i]] += weights[i];
  }
}

/** A lone node with half its weight toward one set can move to that set's side of any cut, and the cut gets no heavier. */
function joinByMajority(graph: Adjacency, order: Int32Array, degrees: Float64Array, sets: DisjointSets): void {
  const { offsets, ends, weights } = graph;
  const joined = new Uint8Array(order.length);
  for (const v of order) if (sets.leader(v) !== v) joined[v] = joined[sets.leader(v)] = 1;
  const toward = new Float64Array(order.length);
  for (const u of order) {
    if (joined[u]) continue;
    let target = -1;
    for (let i = offsets[u]; i < offsets[u + 1]; i++) {
      const set = sets.leader(ends[i]);
      if (2 * (toward[set] += weights[i]) >= degrees[u]) target = set;
    }
    for (let i = offsets[u]; i < offsets[u + 1]; i++) toward[sets.leader(ends[i])] = 0;
    if (target < 0) continue;
    sets.join(u, target);
    joined[u] = joined[target] = 1;
  }
}
