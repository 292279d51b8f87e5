// Shortest paths and negative cycles by the lazy method.
//
// The witness is the distances in the public graph, from the source or, without one, from a virtual vertex with a free
// edge to every other. On its turn a site finds the distances in the public graph plus its own edges, and reveals the
// own edges of a tree that achieves them, or a negative cycle.
import { buildAdjacency } from "../../graph/adjacency.js";
import { EdgeBuffer, type EdgeList, filterEdges } from "../../graph/edge-list.js";
import { batchCodec } from "../../session/reveal.js";
import type { Session } from "../../session/session.js";
import { type Turn, takeTurns } from "../../session/turns.js";
import { type Codec, type Coder, demand } from "../../wire/coder.js";
import { growCheapTree } from "../common/cheap-tree.js";
import { Guard } from "../common/guard.js";
import { findPath } from "../common/search.js";
import { PathTree, startingLabels } from "./relaxation.js";
import { type Branches, TreeCodec } from "./tree-codec.js";
import type { Finding } from "./types.js";

type Move = Branches | EdgeList | null;

/** Returns null if the guard tripped. The public graph then keeps what was revealed. */
export async function lazyPaths(session: Session, source: number | undefined): Promise<Finding | null> {
  const paths = new LazyPaths(session, source);
  const finished = !paths.cycle && (await takeTurns(session, (site) => paths.turn(site)));
  if (paths.cycle) return { cycle: paths.cycle };
  return finished ? { distances: paths.tree.distances, parents: paths.tree.parents } : null;
}

class LazyPaths {
  readonly tree: PathTree;
  cycle: EdgeBuffer | null;
  readonly #session: Session;
  readonly #source: number | undefined;
  readonly #guard: Guard;
  readonly #treeCodec: TreeCodec;
  readonly #cycleCodec: Codec<EdgeList>;
  /** Distances in the public graph plus the own edges, as of this site's last turn, and that graph's size then. */
  readonly #mine: PathTree;
  #knownCount = 0;

  constructor(session: Session, source: number | undefined) {
    const { vertexCount: n, weights, revealed } = session;
    this.#session = session;
    this.#source = source;
    this.#guard = new Guard(session);
    this.#treeCodec = new TreeCodec(session);
    this.#cycleCodec = batchCodec(session, 2 * n);
    this.tree = new PathTree(startingLabels(n, source), weights.negative);
    this.cycle = this.tree.relax([revealed.adjacency("out")], revealed.edges.list().tails);
    this.#mine = new PathTree(new Float64Array(n).fill(Infinity), weights.negative);
    this.#mine.ties = new EdgeBuffer();
    this.#mine.mostTies = 2 * n + 2 ** 19;
  }

  async turn(site: number): Promise<Turn> {
    if (this.#guard.trips()) return "stop";
    const { revealed } = this.#session;
    const before = revealed.size;
    const move = await this.#session.speak<Move>(
      site,
      "tree edges",
      (coder, given) => this.#code(coder, given),
      () => this.#draft(),
    );
    if (move === null) return "pass";
    demand(revealed.size > before, "a turn reveals nothing new");
    this.cycle = this.tree.relax([revealed.adjacency("out")], revealed.edges.list(before).tails);
    return this.cycle ? "stop" : "settled";
  }

  async #draft(): Promise<Move> {
    const { own, revealed } = this.#session;
    const mine = this.#mine;
    const { distances } = this.tree;

    // Only vertices whose labels fell, and tails of new public edges, need another look.
    let seeds = [...revealed.edges.list(this.#knownCount).tails];
    this.#knownCount = revealed.size;
    for (let v = 0; v < distances.length; v++) {
      if (distances[v] >= mine.distances[v]) continue;
      mine.distances[v] = distances[v];
      seeds.push(v);
    }
    for (;;) {
      const cycle = mine.relax([revealed.adjacency("out"), own.adjacency("out")], seeds);
      if (cycle) return this.#withApproach(cycle);
      if (!(await own.fetch(() => ({ rule: "potential", labels: mine.distances })))) return this.#branches();
      seeds = [...distances.keys()];
    }
  }

  /** The private edges of a cycle and of a path to it from what the source is known to reach. */
  #withApproach(cycle: EdgeBuffer): EdgeList {
    const { own, revealed, vertexCount } = this.#session;
    const { distances } = this.tree;
    const { tails } = cycle.list();
    if (this.#source !== undefined && tails.every((v) => distances[v] === Infinity)) {
      const onCycle = new Uint8Array(vertexCount);
      for (const v of tails) onCycle[v] = 1;
      const reached = [...distances.keys()].filter((v) => distances[v] < Infinity);
      cycle.pushAll(
        (
          findPath([revealed.adjacency("out"), own.adjacency("out")], reached, (v) => onCycle[v] === 1) as EdgeBuffer
        ).list(),
      );
    }
    return filterEdges(cycle.list(), (u, v, weight) => !revealed.has(u, v, weight));
  }

  /** Own edges that bring the public distances down to this site's, or null if they are level. */
  #branches(): Branches | null {
    const { revealed, vertexCount: n } = this.#session;
    const { distances, parents, parentWeights } = this.#mine;
    const candidates = this.#mine.ties as EdgeBuffer;
    this.#mine.ties = new EdgeBuffer();
    const wanted = new Uint8Array(n);
    const roots: number[] = [];
    for (let v = 0; v < n; v++) {
      if (distances[v] < this.tree.distances[v]) {
        wanted[v] = 1;
        candidates.push(parents[v], v, parentWeights[v]);
      } else if (distances[v] < Infinity) {
        roots.push(v);
      }
    }
    if (!wanted.includes(1)) return null;

    const isTight = (u: number, v: number, weight: number): boolean =>
      wanted[v] === 1 && distances[u] + weight === distances[v];
    const [free, costly] = [revealed.edges, candidates].map((edges) =>
      buildAdjacency(n, filterEdges(edges.list(), isTight), "out"),
    );
    const grown = growCheapTree({
      free,
      costly,
      wanted,
      roots,
      appeal: (v) => costly.offsets[v + 1] - costly.offsets[v],
    });
    const weights = new Float64Array(n);
    for (let v = 0; v < n; v++) if (grown.entries[v] >= 0) weights[v] = costly.weights[grown.entries[v]];
    return { parents: grown.parents, weights };
  }

  #code(coder: Coder, move: Move | undefined): Move {
    if (!coder.flag(move !== null)) return null;
    if (coder.flag(!!move && "tails" in move)) return this.#cycleCodec(coder, move as EdgeList | undefined);
    return this.#treeCodec.code(coder, this.tree, move as Branches | undefined);
  }
}
