import { joinEdges, sortEdges } from "../../graph/adjacency.js";
import type { EdgeList } from "../../graph/edge-list.js";
import { quote } from "../../graph/errors.js";
import type { Evidence } from "../evidence.js";
import { findLighterCut } from "./check-bound.js";
import type {
  CutShares,
  EdgeConnectivityOutcome,
  EdgeConnectivitySettings,
  MinCutOutcome,
  MinCutSettings,
  NamedCut,
} from "./types.js";

/** The shares prove the cut's value. That no cut is lighter takes every site's edges, and flows through them. */
export async function checkMinCut(
  { answer, certificate }: MinCutOutcome,
  evidence: Evidence,
  { epsilon = 0 }: MinCutSettings,
): Promise<void> {
  const lists = await evidence.allEdges();
  requireCapacities(evidence, lists);
  const value = requireCut(evidence, lists, answer, certificate);
  requireNoneLighter(
    evidence,
    lists,
    Math.ceil(value / (1 + epsilon)),
    epsilon > 0 ? " by more than epsilon allows" : "",
  );
}

/** Either the forests are well enough connected by themselves, or the cut is too small. */
export async function checkEdgeConnectivity(
  { answer, certificate }: EdgeConnectivityOutcome,
  evidence: Evidence,
  { atLeast }: EdgeConnectivitySettings,
): Promise<void> {
  evidence.require(answer.atLeast === atLeast, `the answer is not to the question of ${atLeast} edges`);
  evidence.require(answer.holds === (answer.cut === null), "the answer must have a cut exactly if it is no");
  if (answer.cut !== null) {
    const lists = await evidence.allEdges();
    const value = requireCut(evidence, lists, evidence.object(answer.cut, "the cut"), certificate);
    evidence.require(value < atLeast, `the cut has no fewer edges than ${atLeast}`);
    return requireNoneLighter(evidence, lists, value, "");
  }
  evidence.require(evidence.vertexCount >= 2, "a graph needs two vertices to have a cut");
  const { tails, heads } = evidence.edges(evidence.object(certificate, "the certificate").edges, "the forests").list();
  const forests = { tails, heads, weights: null };
  await evidence.requireHeld(forests, "the forests");
  if (evidence.complete) requireCopies(evidence, forests, joinEdges(await evidence.allEdges()));
  const lighter = findLighterCut(evidence.vertexCount, forests, atLeast);
  evidence.require(lighter === null, `the forests have a cut of only ${lighter} edges`);
}

export function requireCapacities(evidence: Evidence, lists: readonly EdgeList[]): void {
  for (const { tails, heads, weights } of lists) {
    const e = weights?.findIndex((weight) => weight < 0) ?? -1;
    if (weights && e >= 0) evidence.refute(tails[e], heads[e], weights[e], "has a negative capacity");
  }
}

/** Requires that the cut has its value, as far as the edges here show. Returns that value in units. */
function requireCut(
  evidence: Evidence,
  lists: readonly EdgeList[],
  cut: NamedCut,
  certificate: Partial<CutShares>,
): number {
  const inside = new Uint8Array(evidence.vertexCount);
  for (const name of evidence.list(cut.side, "the side")) {
    const vertex = evidence.vertex(name);
    evidence.require(inside[vertex]++ === 0, `the side lists ${quote(name)} twice`);
  }
  evidence.require(inside.includes(0) && inside.includes(1), "the side is empty or holds every vertex");

  const value = evidence.units(cut.value);
  const stated = evidence.list(evidence.object(certificate, "the certificate").shares, "the list of shares");
  const shares = stated.map((share) => evidence.units(share));
  const sum = (parts: readonly number[]): number => parts.reduce((total, part) => total + part, 0);
  evidence.require(
    shares.every((share) => share >= 0) && sum(shares) === value,
    "the shares do not add up to the value",
  );

  const crossing = lists.map(({ tails, heads, weights }) =>
    tails.reduce((total, u, e) => (inside[u] === inside[heads[e]] ? total : total + (weights ? weights[e] : 1)), 0),
  );
  if (evidence.complete) {
    evidence.require(sum(crossing) === value, "the edges that leave the side do not add up to the value");
    return value;
  }
  for (const part of crossing.filter((weight) => weight > 0 || evidence.live)) {
    evidence.require(shares.includes(part), "a site's edges that leave the side add up to none of the shares");
    shares.splice(shares.indexOf(part), 1);
  }
  return value;
}

function requireNoneLighter(evidence: Evidence, lists: readonly EdgeList[], bound: number, margin: string): void {
  if (bound === 0 || evidence.live) return;
  if (!evidence.complete) {
    evidence.caveats.add("the cut is an upper bound; that none is lighter can be checked only with every site's edges");
    return;
  }
  const lighter = findLighterCut(evidence.vertexCount, joinEdges(lists), bound);
  evidence.require(lighter === null, `another cut is lighter${margin}`);
}

/** Requires that an edge is listed no more often than it is held. */
function requireCopies(evidence: Evidence, claimed: EdgeList, held: EdgeList): void {
  const [wanted, stock] = [claimed, held].map((edges) => sortEdges(evidence.vertexCount, edges, true));
  for (let e = 0, next = 0; e < wanted.tails.length; e++, next++) {
    const u = wanted.tails[e];
    const v = wanted.heads[e];
    while (next < stock.tails.length && (stock.tails[next] - u || stock.heads[next] - v) < 0) next++;
    if (stock.tails[next] !== u || stock.heads[next] !== v)
      evidence.refute(u, v, 0, "is in the forests more often than the sites hold it");
  }
}
