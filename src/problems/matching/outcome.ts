import type { Session } from "../../session/session.js";
import { type Pair, nameGroups, namesWhere } from "../common/naming.js";
import { COVERING, type CoveredMatching } from "./cover.js";
import type { BipartiteOutcome, MatchingAnswer, MatchingOutcome, MatchingSettings } from "./types.js";

function answerOf({ vertices }: Session, mates: Int32Array, { perfect }: MatchingSettings): MatchingAnswer {
  const pairs: Pair[] = [];
  for (let v = 0; v < mates.length; v++) if (mates[v] > v) pairs.push([vertices.name(v), vertices.name(mates[v])]);
  return { ...(perfect && { perfect: 2 * pairs.length === mates.length }), size: pairs.length, pairs };
}

export function matchingOutcome(
  session: Session,
  { mates, cover }: CoveredMatching,
  settings: MatchingSettings,
): MatchingOutcome {
  const sizes = new Int32Array(cover.length);
  for (const label of cover) if (label !== COVERING) sizes[label]++;
  const oddSets = nameGroups(
    session,
    cover.map((label) => (label !== COVERING && sizes[label] > 1 ? label : -1)),
  );
  const barrier = namesWhere(session, (v) => cover[v] === COVERING);
  return { answer: answerOf(session, mates, settings), certificate: { barrier, oddSets } };
}

export function bipartiteOutcome(
  session: Session,
  { mates, cover }: CoveredMatching,
  settings: MatchingSettings,
): BipartiteOutcome {
  const { tailCount } = session.vertices;
  const left = namesWhere(session, (v) => cover[v] === COVERING && v < tailCount);
  const right = namesWhere(session, (v) => cover[v] === COVERING && v >= tailCount);
  return { answer: answerOf(session, mates, settings), certificate: { left, right } };
}
