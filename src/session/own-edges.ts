import { type Adjacency, type Direction, buildAdjacency, joinEdges } from "../graph/adjacency.js";
import type { EdgeList } from "../graph/edge-list.js";
import type { EdgeSource } from "../graph/edge-source.js";
import { Graph } from "../graph/graph.js";
import type { Placement } from "../graph/holding.js";
import type { Witness } from "../graph/witness.js";

/**
 * This site's edges under the shared numbering and unit. If they are in a database, only those fetched so far are
 * here, and a protocol must call `fetch` before it concludes that no edge of this site violates a witness.
 */
export class OwnEdges {
  readonly #placement: Placement;
  readonly #vertexCount: number;
  #source: EdgeSource | undefined;
  #list: EdgeList | undefined;
  #adjacencies: Partial<Record<Direction, Adjacency>> = {};

  constructor(placement: Placement, vertexCount: number) {
    this.#placement = placement;
    this.#vertexCount = vertexCount;
    const { edges, weighted } = placement.holding;
    if (edges instanceof Graph) return;
    this.#source = edges;
    this.#list = { tails: new Int32Array(0), heads: new Int32Array(0), weights: weighted ? new Float64Array(0) : null };
  }

  /** Whether some edges may still be in a database. */
  get partial(): boolean {
    return this.#source !== undefined;
  }

  /** The edges in memory, with weights if the problem has them. It may be a fresh copy: do not call it in a loop. */
  list(): EdgeList {
    if (this.#list) return this.#list;
    const stored = this.#stored();
    return this.#placement.holding.doubled ? withReverses(stored) : stored;
  }

  /** The edges in memory by vertex. It is built once, and again after edges are fetched. */
  adjacency(direction: Direction): Adjacency {
    if (!this.#list && this.#placement.holding.doubled) direction = "both";
    return (this.#adjacencies[direction] ??= buildAdjacency(
      this.#vertexCount,
      this.#list ?? this.#stored(),
      direction,
    ));
  }

  /** Fetches some edges that violate a witness, and says whether there were any. It is false at once for a graph. */
  async fetch(witness: () => Witness): Promise<boolean> {
    if (!this.#source) return false;
    const found = await this.#placement.violators(this.#source, witness());
    if (found.tails.length > 0) this.#set(joinEdges([this.list(), found]));
    return found.tails.length > 0;
  }

  /** Brings every edge into memory, for a method that cannot work from witnesses. */
  async loadAll(): Promise<void> {
    if (!this.#source) return;
    const stored = this.#placement.place((await this.#source.load()).parts);
    this.replace(this.#placement.holding.doubled ? withReverses(stored) : stored);
  }

  /** Makes these the site's edges for the rest of the run. */
  replace(edges: EdgeList): void {
    this.#source = undefined;
    this.#set(edges);
  }

  #set(edges: EdgeList): void {
    this.#list = edges;
    this.#adjacencies = {};
  }

  #stored(): EdgeList {
    return this.#placement.place((this.#placement.holding.edges as Graph).parts);
  }
}

function withReverses(edges: EdgeList): EdgeList {
  return joinEdges([edges, { tails: edges.heads, heads: edges.tails, weights: edges.weights }]);
}
