// Changes to a graph that can be made only once all of it has been read. Those that rename do so in place.
import type { GraphParts } from "../graph/graph-parts.js";
import { NameTable } from "../graph/name-table.js";
import type { Names } from "../graph/names.js";

/** Gives the vertex at `positions[i]` the name `labels[i]`. The labels are distinct. */
export function renamed(parts: GraphParts, labels: readonly string[], positions: Int32Array): GraphParts {
  const table = new NameTable();
  for (const label of labels) table.text(label);
  const sorted = table.sorted();
  const moves = new Int32Array(labels.length);
  for (let i = 0; i < labels.length; i++) moves[positions[i]] = sorted.positions[i];
  return moved(parts, sorted.names, moves);
}

/** Adds vertices that no edge here needs to touch. */
export function withVertices(parts: GraphParts, added: Names): GraphParts {
  const names = parts.names.union(added);
  return names === parts.names ? parts : moved(parts, names, parts.names.positionsIn(names));
}

function moved(parts: GraphParts, names: Names, moves: Int32Array): GraphParts {
  for (const ends of [parts.tails, parts.heads]) {
    for (let e = 0; e < ends.length; e++) ends[e] = moves[ends[e]];
  }
  if (!parts.sides) return { ...parts, names };
  const sides = new Uint8Array(names.size);
  parts.sides.forEach((side, vertex) => (sides[moves[vertex]] = side));
  return { ...parts, names, sides };
}

/** Turns a mixed graph into a directed one: each marked edge gets an arc back, in the same group. */
export function withReverses(
  parts: GraphParts,
  twoWay: Uint8Array,
  groups: Uint8Array,
): { parts: GraphParts; ofEdge: Uint8Array } {
  const size = parts.tails.length;
  const needsReverse = (e: number): boolean => twoWay[e] === 1 && parts.tails[e] !== parts.heads[e];
  let total = size;
  for (let e = 0; e < size; e++) if (needsReverse(e)) total++;
  const tails = new Int32Array(total);
  const heads = new Int32Array(total);
  const weights = parts.weights && new Float64Array(total);
  const ofEdge = new Uint8Array(groups.length > 0 ? total : 0);
  tails.set(parts.tails);
  heads.set(parts.heads);
  weights?.set(parts.weights ?? []);
  ofEdge.set(groups);
  for (let e = 0, next = size; e < size; e++) {
    if (!needsReverse(e)) continue;
    tails[next] = heads[e];
    heads[next] = tails[e];
    if (weights) weights[next] = weights[e];
    if (groups.length > 0) ofEdge[next] = groups[e];
    next++;
  }
  return { parts: { ...parts, tails, heads, weights, directed: true }, ofEdge };
}

/** Deals the edges out to `count` sites. Every site knows all the vertices. */
export function dealt(parts: GraphParts, count: number, siteOf: (edge: number) => number): GraphParts[] {
  const { tails, heads, weights } = parts;
  const sizes = new Int32Array(count);
  for (let e = 0; e < tails.length; e++) sizes[siteOf(e)]++;
  const sites = Array.from(sizes, (size) => ({
    ...parts,
    tails: new Int32Array(size),
    heads: new Int32Array(size),
    weights: weights && new Float64Array(size),
  }));
  for (let e = tails.length - 1; e >= 0; e--) {
    const site = sites[siteOf(e)];
    const slot = --sizes[siteOf(e)];
    site.tails[slot] = tails[e];
    site.heads[slot] = heads[e];
    if (site.weights && weights) site.weights[slot] = weights[e];
  }
  return sites;
}
