import { describe } from "../../src/formats/describe.js";
import { readSource } from "../../src/formats/read.js";
import { toNumber } from "../../src/graph/decimal.js";

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A graph's edges in order, as "tail>head" or "tail>head:weight". */
export function edgesOf({ parts: { names, tails, heads, weights, digits } }) {
  return Array.from(
    tails as Int32Array,
    (tail, e) => `${names.at(tail)}>${names.at(heads[e])}${weights ? `:${toNumber(weights[e], digits)}` : ""}`,
  );
}

export function namesOf({ parts: { names } }) {
  return Array.from({ length: names.size }, (_, vertex) => names.at(vertex));
}

/** Reads content as if it were the file `name`, arriving in pieces of `pieceSize` bytes. */
export async function read(content, { name = "edges.txt", pieceSize = 2 ** 16, ...options } = {} as never) {
  const reading = await readSource(name, { onWarning() {}, ...options }, inPieces(Buffer.from(content), pieceSize));
  return {
    ...reading,
    directed: reading.graph.parts.directed,
    get edges() {
      return edgesOf(reading.graph);
    },
    get names() {
      return namesOf(reading.graph);
    },
    get info() {
      return describe(reading);
    },
  };
}
