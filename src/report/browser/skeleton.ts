// A spanning forest that shows the answer. Laid out by all its edges, a large graph is a ball in which nothing can be
// seen. Laid out by this forest, the marked edges are short and each group is in one place.
import { DisjointSets } from "../../graph/disjoint-sets.js";
import type { Drawing } from "../drawing.js";

export interface Tie {
  readonly source: number;
  readonly target: number;
}

export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Edges within a group come first, and among those the marked ones. */
export function skeletonOf({ names, edges: { tails, heads }, markedEdges, groups }: Drawing): Tie[] {
  const sets = new DisjointSets(names.length);
  const ties: Tie[] = [];
  const tie = (source: number, target: number): void =>
    void (sets.join(source, target) && ties.push({ source, target }));
  const order = [...markedEdges, ...tails.keys()];
  for (const e of order) if (groups[tails[e]] === groups[heads[e]]) tie(tails[e], heads[e]);
  for (const e of order) tie(tails[e], heads[e]);
  return ties;
}

/**
 * Places without crossings for the forces to start from. Each tree fills a disk, in which a subtree has a wedge as wide
 * as it is large. The disks lie on a spiral, the largest in the middle. A vertex takes about `gap` squared of area.
 */
export function unfold(vertexCount: number, ties: readonly Tie[], gap: number): { x: number; y: number }[] {
  const neighbors = Array.from({ length: vertexCount }, (): number[] => []);
  for (const { source, target } of ties) {
    neighbors[source].push(target);
    neighbors[target].push(source);
  }
  const parents = new Int32Array(vertexCount);
  const sizes = new Int32Array(vertexCount);
  /** A tree's vertices by distance from `root`. It sets their parents and the sizes of their subtrees. */
  const hang = (root: number): number[] => {
    const tree = [root];
    parents[root] = -1;
    for (const v of tree) {
      sizes[v] = 1;
      for (const child of neighbors[v].filter((other) => other !== parents[v])) {
        parents[child] = v;
        tree.push(child);
      }
    }
    for (const v of tree.slice(1).reverse()) sizes[parents[v]] += sizes[v];
    return tree;
  };
  const trees: number[][] = [];
  for (let v = 0; v < vertexCount; v++) {
    if (sizes[v] > 0) continue;
    const tree = hang(v);
    trees.push(hang(tree.findLast((middle) => 2 * sizes[middle] > tree.length) ?? v));
  }

  const places = neighbors.map(() => ({ x: 0, y: 0 }));
  /** Where the unused part of a vertex's wedge starts, in turns. */
  const free = new Float64Array(vertexCount);
  const radiusFor = (count: number): number => gap * Math.sqrt(count / Math.PI);
  let placed = 0;
  for (const [i, tree] of trees.sort((a, b) => b.length - a.length).entries()) {
    const away = placed === 0 ? 0 : radiusFor(placed) + radiusFor(tree.length);
    tree.forEach((v, rank) => {
      if (rank > 0) {
        free[v] = free[parents[v]];
        free[parents[v]] += sizes[v] / tree.length;
      }
      const angle = 2 * Math.PI * (free[v] + sizes[v] / tree.length / 2) + i;
      places[v].x = away * Math.cos(i * GOLDEN_ANGLE) + radiusFor(rank) * Math.cos(angle);
      places[v].y = away * Math.sin(i * GOLDEN_ANGLE) + radiusFor(rank) * Math.sin(angle);
    });
    placed += tree.length;
  }
  return places;
}
