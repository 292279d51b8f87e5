import { GraphBuilder } from "./builder.js";
import { InputError } from "./errors.js";
import type { GraphParts } from "./graph-parts.js";

/** A vertex name. Numbers stand for their usual spelling, so `7` is `"7"` and not `"007"`. */
export type VertexName = string | number | bigint;

/** A weight. A number stands for the decimal that it prints as, so `0.1` is exactly a tenth. */
export type Weight = number | bigint | string;

export type EdgeRow = readonly [VertexName, VertexName, Weight?] | readonly (VertexName | Weight)[];

export interface GraphOptions {
  /** Vertices to include even if no edge touches them. */
  readonly vertices?: Iterable<VertexName>;
  /** Makes each edge lead both ways in directed problems. */
  readonly undirected?: boolean;
}

/** One site's edges, in typed arrays. It never changes once built. */
export class Graph {
  /** @internal */
  readonly parts: GraphParts;

  /** @internal */
  constructor(parts: GraphParts) {
    this.parts = parts;
  }

  /**
   * Builds a graph from rows of `[tail, head]` or `[tail, head, weight]`.
   *
   * @example Graph.from([["a", "b", 0.5], ["b", "c", -2]])
   */
  static from(rows: Iterable<EdgeRow>, options: GraphOptions = {}): Graph {
    const builder = new GraphBuilder();
    if (options.undirected) builder.directed = false;
    for (const name of options.vertices ?? []) builder.names.text(String(name));
    for (const row of rows) {
      if (row.length < 2) throw new InputError(`edge ${builder.edgeCount + 1}: expected [tail, head]`);
      const tail = builder.names.text(String(row[0]));
      const head = builder.names.text(String(row[1]));
      if (row[2] === undefined) builder.add(tail, head);
      else builder.addDecimal(tail, head, String(row[2]));
    }
    return new Graph(builder.finish());
  }

  get vertexCount(): number {
    return this.parts.names.size;
  }

  get edgeCount(): number {
    return this.parts.tails.length;
  }
}
