// Shortest paths with negative weights, as in the paper: find potentials, and run Dijkstra on the reweighted graph.
import type { Session } from "../../session/session.js";
import { untilNothingIsFetched } from "../common/refetch.js";
import { dijkstra, revealReach } from "./dijkstra.js";
import { approachTo } from "./outcome.js";
import type { Feasibility, Finding } from "./types.js";

/** Finds feasible potentials or a negative cycle among the vertices where `scope` is 0. It is Infinity elsewhere. */
export type PotentialFinder = (session: Session, scope: Float64Array) => Promise<Feasibility>;

/**
 * Unless `anyCycle` is set, a negative cycle counts only if the source reaches it. When one turns up that the public
 * graph does not lead to, the sites work out what the source reaches and look again within that.
 */
export async function pathsByPotentials(
  session: Session,
  source: number,
  find: PotentialFinder,
  anyCycle: boolean,
): Promise<Finding> {
  let found = await find(session, new Float64Array(session.vertexCount));
  if ("cycle" in found && !anyCycle && !approachTo(session, source, found.cycle)) {
    session.stage("reachability");
    const reached = await untilNothingIsFetched(
      session,
      () => revealReach(session, source),
      (labels) => ({ rule: "order", labels }),
    );
    found = await find(
      session,
      reached.map((flag) => (flag === 1 ? 0 : Infinity)),
    );
  }
  if ("cycle" in found) return found;
  const { potentials } = found;
  session.stage("dijkstra");
  return untilNothingIsFetched(
    session,
    () => dijkstra(session, source, potentials),
    ({ distances }) => ({ rule: "potential", labels: distances }),
  );
}
