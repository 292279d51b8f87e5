import { toNumber } from "../../graph/decimal.js";
import { EdgeBuffer } from "../../graph/edge-list.js";
import type { Session } from "../../session/session.js";
import { demand } from "../../wire/coder.js";
import { nameEdges } from "../common/naming.js";
import { findPath, reversed } from "../common/search.js";
import { wholePotentials } from "./reweighting.js";
import type {
  Distances,
  Feasibility,
  Finding,
  NegativeCycle,
  NegativeCycleOutcome,
  PathSettings,
  ShortestPathsOutcome,
} from "./types.js";

function nameWalk(session: Session, walk: EdgeBuffer): NegativeCycle {
  const edges = walk.list();
  return {
    edges: nameEdges(session, edges),
    weight: toNumber(
      edges.weights.reduce((sum, weight) => sum + weight, 0),
      session.weights.digits,
    ),
  };
}

/** A path of public edges from the source to a cycle, or null. */
export function approachTo(session: Session, source: number, cycle: EdgeBuffer): EdgeBuffer | null {
  const onCycle = new Set(cycle.list().tails);
  return onCycle.has(source)
    ? new EdgeBuffer()
    : findPath([session.revealed.adjacency("out")], [source], (v) => onCycle.has(v));
}

export function negativeCycleOutcome(session: Session, found: Feasibility): NegativeCycleOutcome {
  if ("cycle" in found) return { answer: { negativeCycle: nameWalk(session, found.cycle) }, certificate: null };
  const { vertices, weights } = session;
  const potentials = Array.from(wholePotentials(found.potentials), (p, v): [string, number] => [
    vertices.name(v),
    toNumber(p, weights.digits),
  ]);
  return { answer: { negativeCycle: null }, certificate: { potentials } };
}

export function shortestPathsOutcome(
  session: Session,
  found: Finding,
  { source, target, anyCycle }: PathSettings,
): ShortestPathsOutcome {
  const { vertices, weights } = session;
  if ("cycle" in found) {
    const approach = anyCycle ? null : approachTo(session, vertices.indexOf(source), found.cycle);
    return {
      answer: {
        source,
        negativeCycle: nameWalk(session, found.cycle),
        distances: null,
        ...(target !== undefined && { target, path: null }),
      },
      certificate: approach && { path: nameEdges(session, approach.list()) },
    };
  }
  const distances: [string, number, string | null][] = [];
  found.distances.forEach((distance, v) => {
    const parent = found.parents[v];
    if (distance < Infinity)
      distances.push([vertices.name(v), toNumber(distance, weights.digits), parent < 0 ? null : vertices.name(parent)]);
  });
  const route = target !== undefined && { target, path: pathTo(session, found, vertices.indexOf(target)) };
  return { answer: { source, negativeCycle: null, distances, ...route }, certificate: null };
}

function pathTo(session: Session, { distances, parents }: Distances, target: number): NegativeCycle | null {
  if (distances[target] === Infinity) return null;
  const path = new EdgeBuffer();
  for (let v = target; parents[v] >= 0; v = parents[v]) {
    demand(path.push(parents[v], v, distances[v] - distances[parents[v]]) < parents.length, "its parents form a loop");
  }
  return nameWalk(session, reversed(path));
}
