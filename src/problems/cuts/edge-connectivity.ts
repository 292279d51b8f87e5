import { sortEdges } from "../../graph/adjacency.js";
import type { Session } from "../../session/session.js";
import { namePairs } from "../common/naming.js";
import { growForests } from "./forests.js";
import { marksOf } from "./quotient.js";
import type { EdgeConnectivityOutcome } from "./types.js";
import { weighCuts } from "./weighing.js";

export async function decideEdgeConnectivity(session: Session, atLeast: number): Promise<EdgeConnectivityOutcome> {
  const found = await growForests(session, atLeast);
  if ("side" in found) {
    const [cut, certificate] = await weighCuts(session, [marksOf(session.vertexCount, found.side)]);
    return { answer: { atLeast, holds: false, cut }, certificate };
  }
  const edges = namePairs(session, sortEdges(session.vertexCount, found));
  return { answer: { atLeast, holds: true, cut: null }, certificate: { edges } };
}
