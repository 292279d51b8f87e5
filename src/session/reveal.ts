// The plain ways to reveal edges, for protocols that have nothing cheaper.
import { sortEdges } from "../graph/adjacency.js";
import type { EdgeList } from "../graph/edge-list.js";
import type { Codec } from "../wire/coder.js";
import { EdgeBatches } from "../wire/edge-batch.js";
import type { Session } from "./session.js";

export interface Edge {
  readonly tail: number;
  readonly head: number;
  readonly weight: number;
}

/** One edge or none, at a fixed width: two vertices and, if the problem has them, a weight in [-W, W]. */
export function edgeCodec(session: Session): Codec<Edge | null> {
  const { tailCount, count } = session.vertices;
  const firstHead = session.shape === "bipartite" ? tailCount : 0;
  const { largest, negative } = session.weights;
  const least = negative ? -largest : 0;
  return (coder, edge) => {
    if (!coder.flag(edge !== null)) return null;
    const tail = coder.uniform(tailCount, edge?.tail);
    const head = firstHead + coder.uniform(count - firstHead, edge ? edge.head - firstHead : 0);
    const weight = least + coder.uniform(largest - least + 1, edge ? edge.weight - least : 0);
    session.disclose(tail, head, weight);
    return { tail, head, weight };
  };
}

/**
 * Up to `most` edges in any order, which arrive sorted. The codec learns as it goes, so `exchange` needs a fresh one
 * for every call of it: see `freshBatchCodec`.
 */
export function batchCodec(session: Session, most: number): Codec<EdgeList> {
  const model = new EdgeBatches(session.layout);
  return (coder, edges) => {
    const coded = model.code(
      coder,
      most,
      edges && sortEdges(session.vertexCount, edges, session.shape === "undirected"),
    );
    for (let e = 0; e < coded.tails.length; e++) session.disclose(coded.tails[e], coded.heads[e], coded.weights?.[e]);
    return coded;
  };
}

/** Like `batchCodec`, with no memory from one message to the next. */
export function freshBatchCodec(session: Session, most: number): Codec<EdgeList> {
  return (coder, edges) => batchCodec(session, most)(coder, edges);
}
