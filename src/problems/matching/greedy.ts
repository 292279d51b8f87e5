import type { Adjacency } from "../../graph/adjacency.js";
import { type Sides, anchorOf } from "./sides.js";

/**
 * Pairs free vertices so that the pairs are cheap to name: each takes the first free neighbor after its anchor.
 * Vertices with few neighbors choose first, since one left over would cost a whole augmenting path.
 */
export function pairNearest(mates: Int32Array, sides: Sides, { offsets, ends }: Adjacency): void {
  const { near, far, bipartite } = sides;
  const span = far.end - far.start;

  function pair(u: number): void {
    const anchor = anchorOf(sides, u);
    let best = -1;
    let bestDistance = span;
    for (let i = offsets[u], end = offsets[u + 1]; i < end; i++) {
      const v = ends[i];
      const distance = v >= anchor ? v - anchor : bipartite ? v - anchor + span : anchor - v;
      if (distance >= bestDistance || mates[v] >= 0 || v === u) continue;
      best = v;
      bestDistance = distance;
    }
    if (best >= 0) mates[(mates[u] = best)] = u;
  }

  const meanDegree = ends.length / (near.end - near.start);
  for (let most = 1; most <= meanDegree / 2; most *= 2) {
    for (let u = near.start; u < near.end; u++) if (mates[u] < 0 && offsets[u + 1] - offsets[u] <= most) pair(u);
  }
  for (let u = near.start; u < near.end; u++) if (mates[u] < 0) pair(u);
}
