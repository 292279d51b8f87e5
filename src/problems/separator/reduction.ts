// Disjoint paths between two vertices as a bipartite matching.
//
// The left side has the vertices that a path may leave, and the right side those that it may enter. A neighbor of the
// source is only left, one of the target only entered, and a common neighbor is a path by itself. Any other vertex is on
// both sides, and starts out matched to itself. Each augmentation then adds one path, and a vertex cover is a separator.
import { joinEdges } from "../../graph/adjacency.js";
import { EdgeBuffer, type EdgeList, filterEdges } from "../../graph/edge-list.js";
import { LEFT, RIGHT } from "../../graph/graph-parts.js";
import { Graph } from "../../graph/graph.js";
import { Holding } from "../../graph/holding.js";
import { Names } from "../../graph/names.js";
import { Vertices } from "../../graph/vertices.js";
import type { Meter } from "../../session/meter.js";
import { Session } from "../../session/session.js";
import { type Codec, demand } from "../../wire/coder.js";
import { COVERING, type CoveredMatching } from "../matching/cover.js";
import { verticesWhere } from "./simple-graph.js";
import type { Separation } from "./types.js";

/** The bits of a vertex's entry in `near`. */
export const BY_SOURCE = RIGHT;
export const BY_TARGET = LEFT;

const SLACK_BYTES = 1000;

/** Paths by their inner vertices, and a separator with one vertex of each. The edge between the two ends is left out. */
export interface Linkage extends Separation {
  readonly paths: readonly number[][];
}

/** Ends the matching, at every site at the same message. */
export class Crawl extends Error {}

/** A session on the bipartite graph. Its messages, and the edges that they reveal, count toward the real one. */
export class Reduction extends Session {
  override readonly meter: Meter;
  /** Each vertex that is on both sides matched to itself, by edges that are public from the start. */
  readonly start: Int32Array;
  /** `speak` throws a Crawl once this is used up, or once the run has cost as much as shipping. */
  messagesLeft = Infinity;
  readonly #real: Session;
  readonly #near: Uint8Array;
  readonly #source: number;
  readonly #target: number;
  /** For each vertex here, the real one. */
  readonly #originals: Int32Array;
  /** For each real vertex, its copy on the left and on the right, or -1. */
  readonly #copies: Int32Array[];
  #pending = new EdgeBuffer();

  constructor(real: Session, source: number, target: number, near: Uint8Array) {
    const sides = near.map((bits, v) => (v === source || v === target ? 0 : (LEFT | RIGHT) & ~bits));
    const holding = new Holding(crossingGraph(real.own.list(), sides), "bipartite", false);
    const vertices = new Vertices(holding.sets);
    super(real.network, holding, { roster: real.roster, vertices, nameBytes: 0 }, undefined, {});
    this.meter = real.meter;
    this.speakers = real.speakers;
    [this.#real, this.#near, this.#source, this.#target] = [real, near, source, target];
    const [lefts, rights] = (this.#copies = [this.placement.tailVertices, this.placement.headVertices]);
    this.#originals = new Int32Array(vertices.count);
    this.start = new Int32Array(vertices.count).fill(-1);
    for (let v = 0; v < sides.length; v++) {
      if (lefts[v] >= 0) this.#originals[lefts[v]] = v;
      if (rights[v] >= 0) this.#originals[rights[v]] = v;
      if (lefts[v] < 0 || rights[v] < 0) continue;
      this.start[(this.start[lefts[v]] = rights[v])] = lefts[v];
      this.revealed.add(lefts[v], rights[v], 0, 0);
    }
  }

  override disclose(u: number, v: number): void {
    const { tailCount, count } = this.vertices;
    demand(u >= 0 && u < tailCount && v >= tailCount && v < count, "a vertex is out of range");
    this.#real.disclose(this.#originals[u], this.#originals[v]);
    this.#pending.push(u, v);
  }

  override async speak<T>(site: number, label: string, codec: Codec<T>, draft: () => T | Promise<T>): Promise<T> {
    const isCostly = this.messagesLeft < Infinity && this.meter.total("bytes") > this.roster.shipBytes + SLACK_BYTES;
    if (this.messagesLeft-- === 0 || isCostly) throw new Crawl();
    return this.#heard(await this.#real.speak(site, label, codec, draft));
  }

  override async exchange<T>(label: string, codec: Codec<T>, mine: T): Promise<T[]> {
    return this.#heard(await this.#real.exchange(label, codec, mine));
  }

  /** What a maximum matching that grew from `start`, and its cover, mean in the real graph. */
  linkage({ mates, cover }: CoveredMatching): Linkage {
    const [near, [lefts, rights]] = [this.#near, this.#copies];
    const isInner = (v: number): boolean => v !== this.#source && v !== this.#target;
    const paths: number[][] = [];
    for (const first of verticesWhere(near.length, (v) => isInner(v) && (near[v] & BY_SOURCE) !== 0)) {
      const path = [first];
      for (let v = first; lefts[v] >= 0 && mates[lefts[v]] >= 0;) path.push((v = this.#originals[mates[lefts[v]]]));
      if (near[path[path.length - 1]] & BY_TARGET) paths.push(path);
    }
    const isCovered = (copy: number): boolean => copy < 0 || cover[copy] === COVERING;
    return {
      paths,
      separator: verticesWhere(near.length, (v) => isInner(v) && isCovered(lefts[v]) && isCovered(rights[v])),
      side: verticesWhere(near.length, (v) => v === this.#source || !isCovered(lefts[v])),
    };
  }

  #heard<T>(value: T): T {
    const { tails, heads } = this.#pending.list();
    for (let e = 0; e < tails.length; e++) this.revealed.add(tails[e], heads[e], 0, 0);
    this.#pending = new EdgeBuffer();
    return value;
  }
}

/** Each edge in both directions, wherever it leads from the left side to the right. Names are the real vertices. */
function crossingGraph(edges: EdgeList, sides: Uint8Array): Graph {
  const crosses = (u: number, v: number): boolean => u !== v && (sides[u] & LEFT) !== 0 && (sides[v] & RIGHT) !== 0;
  const backward = { tails: edges.heads, heads: edges.tails, weights: null };
  const { tails, heads } = joinEdges(
    [edges, backward].map((list) => ({ ...filterEdges(list, crosses), weights: null })),
  );
  const names = new Names(new Float64Array(sides.length).map((_, v) => v));
  return new Graph({ names, tails, heads, weights: null, digits: 0, truncated: false, directed: true, sides });
}
