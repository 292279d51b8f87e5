// Feasible potentials from a central witness, at any size: what the lazy method turns to when it is led astray.
//
// In a box, the public graph has a greatest and a least feasible potential, each one shortest-path run away. Their
// midpoint, rounded down, is feasible too. It moves only half as far as a corner when an edge cuts it off, so a chain
// of edges that each improve slightly on the last gets no hold on it. A turn reveals a matching of violated edges.
import { buildAdjacency } from "../../graph/adjacency.js";
import { type EdgeBuffer, type EdgeList, filterEdges } from "../../graph/edge-list.js";
import { batchCodec } from "../../session/reveal.js";
import type { Session } from "../../session/session.js";
import { takeTurns } from "../../session/turns.js";
import { demand } from "../../wire/coder.js";
import { worstMatching } from "../common/worst-matching.js";
import { PathTree } from "./relaxation.js";
import type { Feasibility } from "./types.js";

/** `scope` has 0 for the vertices to consider and Infinity for the rest. No edge may lead out of it. */
export async function midpointPotentials(session: Session, scope: Float64Array): Promise<Feasibility> {
  const { vertexCount: n, revealed, own } = session;
  session.stage("central potentials");
  const greatest = new PathTree(scope.slice(), true);
  const negatedLeast = new PathTree(scope.slice(), true);
  const potentials = scope.slice();
  const codec = batchCodec(session, n);

  function update(start: number): EdgeBuffer | null {
    const known = filterEdges(revealed.edges.list(), (u) => scope[u] === 0);
    const { tails, heads } = revealed.edges.list(start);
    const found = greatest.relax([buildAdjacency(n, known, "out")], tails);
    if (found) return found;
    negatedLeast.relax([buildAdjacency(n, known, "in")], heads);
    for (let v = 0; v < n; v++)
      if (scope[v] === 0) potentials[v] = Math.floor((greatest.distances[v] - negatedLeast.distances[v]) / 2);
    return null;
  }

  async function draft(): Promise<EdgeList> {
    await own.fetch(() => ({ rule: "potential", labels: potentials }));
    return worstMatching(n, own.list(), (u, v, weight) =>
      scope[u] === 0 ? potentials[v] - potentials[u] - weight : 0,
    );
  }

  let cycle = update(0);
  await takeTurns(session, async (site) => {
    if (cycle) return "stop";
    const before = revealed.size;
    if ((await session.speak(site, "violated edges", codec, draft)).tails.length === 0) return "pass";
    demand(revealed.size > before, "a turn reveals nothing new");
    cycle = update(before);
    return "partial";
  });
  return cycle ? { cycle } : { potentials: { base: potentials } };
}
