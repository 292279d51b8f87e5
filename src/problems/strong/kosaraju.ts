// Kosaraju's algorithm between sites (the paper's appendix on directed cycle detection).
//
// Two depth-first searches, the second over reversed edges in order of decreasing finish time. At each vertex the
// sites speak in order: a site names unvisited neighbors one at a time, each searched before the next, and then says
// "done". At most n - 1 edges and n "done"s from each site per search: O(n log n) bits.
import type { Adjacency } from "../../graph/adjacency.js";
import { edgeCodec } from "../../session/reveal.js";
import type { Session } from "../../session/session.js";
import { type Codec, demand } from "../../wire/coder.js";
import type { Ranks } from "./lazy.js";

/** With `untilCycle` it looks for a self-loop first, which the paper rules out, and stops if there is one. */
export async function kosaraju(session: Session, untilCycle: boolean): Promise<Ranks> {
  const n = session.vertexCount;
  const ranks = new Float64Array(n);
  if (untilCycle && (await revealLoop(session))) return ranks;

  const finished = new Int32Array(n);
  let place = n;
  await search(session, "out", ranks.keys(), (v) => (finished[--place] = v));
  await search(session, "in", finished, (v, tree) => (ranks[v] = tree));
  return ranks;
}

/** The paper's depth-first search from the `roots` in order. Edges that were public before it are followed for free. */
async function search(
  session: Session,
  direction: "out" | "in",
  roots: Iterable<number>,
  finish: (vertex: number, tree: number) => void,
): Promise<void> {
  const n = session.vertexCount;
  const speakers = session.speakers.toSorted((a, b) => a - b);
  const visited = new Uint8Array(n);
  const nextKnown = unvisitedNeighbors(session.revealed.adjacency(direction), visited);
  const nextOwn = unvisitedNeighbors(session.own.adjacency(direction), visited);
  // The search path, and for each vertex on it how many sites are done with it.
  const path = new Int32Array(n);
  const done = new Uint8Array(n);
  let u = 0;

  const neighborCodec: Codec<number> = (coder, given = 0) => {
    if (!coder.flag(given >= 0)) return -1;
    const v = coder.uniform(n, given);
    demand(!visited[v], "it leads to a visited vertex");
    if (direction === "out") session.disclose(u, v);
    else session.disclose(v, u);
    return v;
  };

  let tree = 0;
  for (const root of roots) {
    if (visited[root]) continue;
    visited[root] = 1;
    path[0] = root;
    done[0] = 0;
    for (let depth = 0; depth >= 0;) {
      u = path[depth];
      let v = nextKnown(u);
      while (v < 0 && done[depth] < speakers.length) {
        v = await session.speak(speakers[done[depth]], "next neighbor", neighborCodec, () => nextOwn(u));
        if (v < 0) done[depth]++;
      }
      if (v < 0) {
        finish(u, tree);
        depth--;
      } else {
        visited[v] = 1;
        path[++depth] = v;
        done[depth] = 0;
      }
    }
    tree++;
  }
}

/** Gives a vertex's next unvisited neighbor, or -1. Each edge is looked at once. */
function unvisitedNeighbors({ offsets, ends }: Adjacency, visited: Uint8Array): (vertex: number) => number {
  const cursors = offsets.slice();
  return (u) => {
    while (cursors[u] < offsets[u + 1] && visited[ends[cursors[u]]]) cursors[u]++;
    return cursors[u] < offsets[u + 1] ? ends[cursors[u]] : -1;
  };
}

async function revealLoop(session: Session): Promise<boolean> {
  const { tails, heads } = session.own.list();
  const vertex = tails.find((tail, e) => tail === heads[e]);
  const loop = vertex === undefined ? null : { tail: vertex, head: vertex, weight: 0 };
  return (await session.exchange("self-loop", edgeCodec(session), loop)).some(
    (edge) => edge && edge.tail === edge.head,
  );
}
