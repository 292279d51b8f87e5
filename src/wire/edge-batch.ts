// Any list of edges: sorted by tail, with the gaps between heads coded. For m edges on n vertices that is about
// log2(n^2 / m) + 1.5 bits an edge, and less when neighbors have nearby names.
import { EdgeBuffer, type EdgeList } from "../graph/edge-list.js";
import { type Coder, demand } from "./coder.js";
import { Gaps, Integers, codeCount } from "./numbers.js";

/** What every site knows about a batch before it is sent. */
export interface BatchLayout {
  readonly vertexCount: number;
  /** Tails are below this: the vertex count, or the size of the left side. */
  readonly tailCount: number;
  /** Whether no head is below its tail, as in undirected and bipartite batches. */
  readonly ascending: boolean;
  readonly weighted: boolean;
}

export class EdgeBatches {
  readonly #layout: BatchLayout;
  readonly #tailGaps = new Gaps();
  readonly #degrees = [new Gaps(), new Gaps()];
  readonly #firstGaps = new Gaps();
  readonly #gaps = [new Gaps(), new Gaps()];
  readonly #weights: Integers;

  /** `weightDepth` is how many leading bits of a weight are learned. */
  constructor(layout: BatchLayout, weightDepth = 3) {
    this.#layout = layout;
    this.#weights = new Integers(layout.weighted ? weightDepth : 0);
  }

  /**
   * Codes at most `most` edges, sorted by tail and then head. Repeats are allowed. Memory grows with the edges
   * decoded and not with the count claimed.
   */
  code(coder: Coder, most: number, edges?: EdgeList): EdgeList {
    const { tailCount, ascending, weighted } = this.#layout;
    const count = codeCount(coder, most, edges?.tails.length);
    const read = new EdgeBuffer();
    for (let start = 0, next = 0; start < count;) {
      const left = count - start;
      const tail = next + this.#tailGaps.code(coder, (tailCount - next) / left, edges && edges.tails[start] - next);
      demand(tail < tailCount, "a vertex is out of range");
      next = tail + 1;

      // The heads below the tail, then the rest. Each run goes outward from the tail.
      let middle = start;
      let end = start;
      for (; edges && end < count && edges.tails[end] === tail; end++) if (edges.heads[end] < tail) middle++;
      const mean = left / (tailCount - tail);
      const below = ascending ? 0 : this.#degrees[0].code(coder, mean / 2, middle - start);
      const least = below === 0 ? 1 : 0;
      const above = least + this.#degrees[1].code(coder, ascending ? mean : mean / 2, edges && end - middle - least);
      demand(below + above <= left, "a batch has more edges than it declares");
      this.#run(coder, tail, -1, below, edges, middle - 1, read);
      if (!edges) read.heads.subarray(start, start + below).reverse();
      this.#run(coder, tail, 1, above, edges, middle, read);

      end = start + below + above;
      for (let e = start; weighted && e < end; e++) {
        const weight = this.#weights.code(coder, edges?.weights?.[e]);
        if (!edges) read.weights[e] = weight;
      }
      start = end;
    }
    return edges ?? { ...read.list(), weights: weighted ? read.list().weights : null };
  }

  #run(
    coder: Coder,
    tail: number,
    step: number,
    length: number,
    edges: EdgeList | undefined,
    first: number,
    read: EdgeBuffer,
  ): void {
    const { vertexCount, tailCount } = this.#layout;
    let head = step < 0 ? tail - 1 : tailCount < vertexCount ? tailCount : tail;
    let model = this.#firstGaps;
    for (let i = 0; i < length; i++) {
      const room = step < 0 ? head : vertexCount - 1 - head;
      const guess = Math.max(room, 0) / (length - i + 1);
      const gap = model.code(coder, guess, edges && step * (edges.heads[first + step * i] - head));
      demand(gap <= room, "a vertex is out of range");
      head += step * gap;
      if (!edges) read.push(tail, head);
      // Small gaps come in clusters.
      model = this.#gaps[4 * gap < guess ? 1 : 0];
    }
  }
}
