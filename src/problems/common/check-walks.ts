// Checks that several problems' certificates share. Like all checkers, they use nothing from the methods.
import { buildAdjacency } from "../../graph/adjacency.js";
import type { EdgeList } from "../../graph/edge-list.js";
import type { Evidence } from "../evidence.js";

/** Requires that the edges exist and follow each other, from `from` to `to`. */
export async function checkWalk(
  evidence: Evidence,
  edges: EdgeList,
  from: number,
  to: number,
  what: string,
): Promise<void> {
  let at = from;
  for (let e = 0; e < edges.tails.length; e++) {
    if (edges.tails[e] !== at)
      evidence.refute(edges.tails[e], edges.heads[e], edges.weights?.[e] ?? 0, `does not continue ${what}`);
    at = edges.heads[e];
  }
  evidence.require(at === to, `${what} does not end where it should`);
  await evidence.requireHeld(edges, what);
}

export async function checkCycle(evidence: Evidence, edges: EdgeList): Promise<void> {
  evidence.require(edges.tails.length > 0, "the cycle has no edges");
  await checkWalk(evidence, edges, edges.tails[0], edges.tails[0], "the cycle");
}

/** Marks the vertices that the edges lead to from the roots, or with "in" that lead to the roots. */
export function reachedBy(
  vertexCount: number,
  edges: EdgeList,
  direction: "out" | "in" | "both",
  roots: Iterable<number>,
): Uint8Array {
  const { offsets, ends } = buildAdjacency(vertexCount, { ...edges, weights: null }, direction);
  const reached = new Uint8Array(vertexCount);
  const stack = [...roots];
  for (const root of stack) reached[root] = 1;
  for (let u; (u = stack.pop()) !== undefined;) {
    for (let i = offsets[u]; i < offsets[u + 1]; i++) {
      if (reached[ends[i]]) continue;
      reached[ends[i]] = 1;
      stack.push(ends[i]);
    }
  }
  return reached;
}
