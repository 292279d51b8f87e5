// The most disjoint paths between two vertices, and a separator of that size.
//
// The sites name the neighbors of the two, in at most 2n bits each, and run lazy matching on the bipartite graph of
// reduction.ts, at that method's cost. If it crawls, as along a path whose edges alternate between sites, they ship the
// remaining edges. A site that holds every edge solves it alone and states the result.
//
//   neighbors   from all sites at once, two subsets: those of the source, and those of the target. Then matching's own
//   paths       from a lone site, a flag: the two are adjacent; the number of other paths; for each its length, its inner
//               vertices, each as the far end of an edge from the one before, and which is in the separator; then the
//               source's side as a subset
import { joinEdges } from "../../graph/adjacency.js";
import { bitLength } from "../../graph/arithmetic.js";
import { filterEdges } from "../../graph/edge-list.js";
import type { Session } from "../../session/session.js";
import { withEdgesShipped } from "../../session/shipping.js";
import { type Codec, type Coder, demand } from "../../wire/coder.js";
import { Naturals, codeCount } from "../../wire/numbers.js";
import { Subsets } from "../../wire/subset.js";
import { EndModel } from "../../wire/urn.js";
import { nameAll } from "../common/naming.js";
import type { Terminals } from "../common/terminals.js";
import { vertexCover } from "../matching/cover.js";
import { AlternatingForest } from "../matching/forest.js";
import { hopcroftKarp } from "../matching/hopcroft-karp.js";
import { lazyMatchingFrom } from "../matching/lazy.js";
import { sidesOf } from "../matching/sides.js";
import { BY_SOURCE, BY_TARGET, Crawl, type Linkage, Reduction } from "./reduction.js";
import { verticesWhere } from "./simple-graph.js";
import type { PairOutcome } from "./types.js";

interface Finding extends Linkage {
  readonly adjacent: boolean;
}

/** For how many messages from each site matching may run, as a multiple of log2 n. A turn takes about two. */
const PATIENCE = { auto: 2, lazy: 16 };

export async function pairConnectivity(
  session: Session,
  terminals: Terminals,
  method: "auto" | "lazy",
): Promise<PairOutcome> {
  const [s, t] = [session.vertex(terminals.source, "source"), session.vertex(terminals.target, "target")];
  const state = (): Promise<Finding> =>
    session.speak<Finding>(
      session.roster.fullest,
      "paths",
      (coder, given) => codeFinding(coder, session, s, t, given),
      () => findAlone(session, s, t),
    );
  const found =
    session.speakers.length < 2
      ? await state()
      : ((await findTogether(session, s, t, PATIENCE[method])) ?? (await withRestShipped(session, state)));
  const { source, target } = terminals;
  const separator = nameAll(session, found.separator);
  const paths = [...(found.adjacent ? [[]] : []), ...found.paths].map((path) => [
    source,
    ...nameAll(session, path),
    target,
  ]);
  return {
    answer: { source, target, value: paths.length, separator: found.adjacent ? null : separator },
    certificate: { paths, side: nameAll(session, found.side), ...(found.adjacent && { blockers: separator }) },
  };
}

/** Returns null if matching crawls. */
async function findTogether(
  session: Session,
  source: number,
  target: number,
  patience: number,
): Promise<Finding | null> {
  const n = session.vertexCount;
  const ends = [
    [source, BY_SOURCE],
    [target, BY_TARGET],
  ];
  const codec: Codec<Uint8Array> = (coder, given) => {
    const near = new Uint8Array(n);
    for (const [end, bit] of ends) {
      for (const v of new Subsets().code(coder, n, given && verticesWhere(n, (u) => (given[u] & bit) !== 0))) {
        near[v] |= bit;
        session.disclose(end, v);
      }
    }
    return near;
  };
  const all = await session.exchange("neighbors", codec, ownNeighbors(session, source, target));
  const near = all.reduce((union, next) => union.map((bits, v) => bits | next[v]));
  const reduction = new Reduction(session, source, target, near);
  if (session.roster.shippable) reduction.messagesLeft = patience * (bitLength(n) + 1) * session.speakers.length;
  try {
    const matching = await lazyMatchingFrom(reduction, reduction.start);
    return { adjacent: (near[target] & BY_SOURCE) !== 0, ...reduction.linkage(matching) };
  } catch (error) {
    if (error instanceof Crawl) return null;
    throw error;
  }
}

/** Ships the edges that have not been revealed. */
function withRestShipped(session: Session, finish: () => Promise<Finding>): Promise<Finding> {
  const { own, revealed, site, roster } = session;
  const rest = { ...filterEdges(own.list(), (u, v) => !revealed.has(u, v)), weights: null };
  own.replace(site === roster.fullest ? joinEdges([rest, revealed.edges.list()]) : rest);
  return withEdgesShipped(session, false, finish);
}

function findAlone(session: Session, source: number, target: number): Finding {
  const near = ownNeighbors(session, source, target);
  const reduction = new Reduction(session, source, target, near);
  const { near: roots, direction } = sidesOf(reduction);
  const layers = [reduction.revealed.adjacency(direction), reduction.own.adjacency(direction)];
  const forest = new AlternatingForest(reduction.start, roots);
  hopcroftKarp(forest.mates, roots, layers[0], layers[1]);
  forest.maximize(layers);
  return {
    adjacent: (near[target] & BY_SOURCE) !== 0,
    ...reduction.linkage({ mates: forest.mates, cover: vertexCover(forest) }),
  };
}

/** By vertex, whether an edge here joins it to the source, and to the target. */
function ownNeighbors({ own, vertexCount }: Session, source: number, target: number): Uint8Array {
  const near = new Uint8Array(vertexCount);
  const { tails, heads } = own.list();
  const bitOf = (v: number): number => (v === source ? BY_SOURCE : v === target ? BY_TARGET : 0);
  for (let e = 0; e < tails.length; e++) {
    if (tails[e] === heads[e]) continue;
    near[heads[e]] |= bitOf(tails[e]);
    near[tails[e]] |= bitOf(heads[e]);
  }
  return near;
}

function codeFinding(coder: Coder, session: Session, source: number, target: number, given?: Finding): Finding {
  const n = session.vertexCount;
  const adjacent = coder.flag(given?.adjacent);
  const disclose = (u: number, v: number): void => void (session.revealed.has(u, v) || session.disclose(u, v));
  if (adjacent) disclose(source, target);
  const count = codeCount(coder, n - 2, given?.paths.length);
  const steps = new EndModel(n);
  steps.plan(
    coder,
    given?.paths.flatMap((path) => [source, ...path.slice(0, -1)]),
    given?.paths.flat(),
  );
  const lengths = new Naturals();
  const blocking = new Set(given?.separator);
  const separator = new Int32Array(count);
  const paths: number[][] = [];
  for (let i = 0, room = n - 2; i < count; i++) {
    const known = given?.paths[i];
    const length = 1 + lengths.code(coder, known && known.length - 1);
    demand((room -= length) >= 0, "its paths overlap");
    const path: number[] = [];
    for (let u = source; path.length < length; path.push(u)) {
      const v = steps.code(coder, u, known?.[path.length]);
      disclose(u, v);
      u = v;
    }
    disclose(path[length - 1], target);
    separator[i] =
      path[
        coder.uniform(
          length,
          known?.findIndex((v) => blocking.has(v)),
        )
      ];
    paths.push(path);
  }
  return {
    adjacent,
    paths,
    separator: separator.sort(),
    side: Int32Array.from(new Subsets().code(coder, n, given?.side)),
  };
}
