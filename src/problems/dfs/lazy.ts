// Depth-first search by the lazy method.
//
// The witness is a depth-first forest of the public graph. An edge violates it if its tail is left for good before its
// head is found. On its turn a site with such an edge searches again: each vertex takes its old children first, then
// other public edges, then the site's own, which it reveals. So most of the forest survives, and all of it up to the
// first violation. Two sites reveal 1 to 1.6 edges a vertex on ordinary graphs. If the guard trips, the relay finishes:
// O(n sqrt(k)) edges for k sites in all. Under `auto`, a search that crawls ships the private edges if that is cheaper.
//
// A message is one flag for whether the site has a violating edge. If it has, readers replay its search, and wherever
// a vertex has no public edge left to follow the message has:
//   step?   whether the site has an edge to an unvisited vertex, and if it has:
//   head    a direction, and how many unvisited vertices lie between the head and the vertex (or its last such head)
import { type Adjacency, buildAdjacency, emptyAdjacency, joinEdges } from "../../graph/adjacency.js";
import type { Session } from "../../session/session.js";
import { takeTurns } from "../../session/turns.js";
import { type Coder, demand } from "../../wire/coder.js";
import { Flags } from "../../wire/numbers.js";
import { Guard } from "../common/guard.js";
import type { WayOut } from "../common/way-out.js";
import { Steps, Walk } from "./walk.js";

export function depthFirst(session: Session, source: number | undefined, wayOut?: WayOut): Promise<Walk> {
  const bare = new Walk(emptyAdjacency(session.vertexCount), source);
  while (bare.advance() >= 0) bare.retreat();
  return repair(session, source, bare, wayOut);
}

/** Goes on from a depth-first forest of the public graph. */
async function repair(session: Session, source: number | undefined, forest: Walk, wayOut?: WayOut): Promise<Walk> {
  const { revealed, speakers, vertexCount: n } = session;
  const guard = new Guard(session);
  const steps = new Steps(session);

  const codec = (coder: Coder, violated?: boolean): boolean => {
    if (!coder.flag(violated)) return false;
    forest = searchAgain(coder, new Walk(publicEdges(session, forest), source), forest, steps);
    return true;
  };
  const settled = await takeTurns(session, async (site) => {
    if (guard.trips() || wayOut?.isDue((n - forest.size) * speakers.length)) return "stop";
    const before = revealed.size;
    if (!(await session.speak(site, "search", codec, () => isViolated(forest, session.own.adjacency("out")))))
      return "pass";
    demand(revealed.size > before, "a turn reveals nothing new");
    return "settled";
  });
  if (settled) return forest;
  if (wayOut?.isCheaperThan(n * speakers.length)) {
    return wayOut.take(
      (u, v) => !revealed.has(u, v),
      () => repair(session, source, forest),
    );
  }
  session.stage("relay");
  const { relay } = await import("./relay.js");
  return relay(session, new Walk(publicEdges(session, forest), source), steps);
}

function isViolated({ places, limits }: Walk, { offsets, ends }: Adjacency): boolean {
  const n = places.length;
  for (let u = 0; u < n; u++) {
    if (places[u] === n) continue;
    for (let i = offsets[u]; i < offsets[u + 1]; i++) if (places[ends[i]] >= limits[u]) return true;
  }
  return false;
}

/** The public edges by tail, with each vertex's children first and in their order. */
function publicEdges({ vertexCount, revealed }: Session, { order, size, parents }: Walk): Adjacency {
  const heads = order.subarray(0, size).filter((v) => parents[v] >= 0);
  const branches = { tails: heads.map((v) => parents[v]), heads, weights: null };
  return buildAdjacency(vertexCount, joinEdges([branches, revealed.edges.list()]), "out");
}

function searchAgain(coder: Coder, walk: Walk, old: Walk, steps: Steps): Walk {
  const n = walk.places.length;
  const flags = new Flags(16, 0.5);
  steps.restart();
  for (let u, stepped = false; (u = walk.advance()) >= 0;) {
    const v = coder.writing ? steps.choose(walk, u) : -1;
    // A step is likelier from a vertex that has taken one, that has moved, that is a leaf, or that is left earlier now.
    const context: number =
      (steps.hasLeft(u) ? 1 : 0) +
      (stepped || walk.parents[u] !== old.parents[u] ? 2 : 0) +
      (walk.places[u] + 1 === walk.size ? 4 : 0) +
      (old.places[u] === n || walk.size < old.limits[u] ? 8 : 0);
    stepped = flags.code(coder, context, v >= 0);
    if (stepped) steps.take(coder, walk, u, v);
    else walk.retreat();
  }
  return walk;
}
