// METIS: line i lists the neighbors of vertex i, so each edge is written twice.
import { InputError } from "../../graph/errors.js";
import { scramble } from "../../graph/hash.js";
import type { ByteStream } from "../byte-stream.js";
import { type Collector, checkCount, checkDeclared } from "../collector.js";
import { WeightReader } from "../numbers.js";
import { Rows } from "../rows.js";
import { indexAt, wholeAt } from "./fields.js";

const OTHER_FORMAT = "if this is a plain edge list, pass --format edgelist";

export async function readMetis(text: ByteStream, collector: Collector): Promise<void> {
  const { builder } = collector;
  const rows = new Rows(text, { delimiter: " ", quotes: "none", commentMarks: "%" });
  collector.follow(rows);
  if (!(await rows.advance())) throw new InputError("expected a first line with the numbers of vertices and edges");
  const size = wholeAt(rows, 0, "the number of vertices");
  const declared = wholeAt(rows, 1, "the number of edges");
  checkDeclared(size, declared);
  const flags = rows.count > 2 ? rows.text(2).padStart(3, "0") : "000";
  if (!/^[01]{3}$/.test(flags))
    throw new InputError(`the third number of a METIS header has only the digits 0 and 1; ${OTHER_FORMAT}`);
  const vertexWeights =
    flags[1] === "0" ? 0 : rows.count > 3 ? wholeAt(rows, 3, "the number of vertex weights") || 1 : 1;
  const firstField = Number(flags[0]) + vertexWeights;
  const step = flags[2] === "1" ? 2 : 1;
  builder.directed = false;

  const weights = new WeightReader(collector);
  let vertex = 0;
  /** Each edge adds its hash from one end and subtracts it from the other. */
  let balance = 0;
  let loops = 0;
  let backward = 0;
  await rows.each(() => {
    if (vertex === size) {
      if (rows.count === 0) return;
      throw new InputError(`there are more lines than the ${size} declared vertices; ${OTHER_FORMAT}`);
    }
    vertex++;
    if (rows.count < firstField || (rows.count - firstField) % step !== 0) {
      throw new InputError(
        "the line lacks a weight that the header announces; the file is truncated, or the header is wrong",
      );
    }
    for (let field = firstField; field < rows.count; field += step) {
      const other = indexAt(rows, field, size);
      const weight =
        step === 1 ? 0 : rows.integers[field + 1] >= 0 ? rows.integers[field + 1] : Number(rows.text(field + 1));
      const hash = scramble(scramble(scramble(Math.min(vertex, other)) + Math.max(vertex, other)) + weight);
      balance = (balance + Math.sign(other - vertex) * hash) | 0;
      if (other < vertex) {
        backward++;
        continue;
      }
      if (other === vertex) loops++;
      const tail = builder.names.integer(vertex);
      const head = builder.names.integer(other);
      if (step === 2 && collector.wantsWeights) weights.addField(tail, head, rows, field + 1);
      else collector.add(tail, head);
    }
  });
  collector.leave();
  if (backward === 0 && balance !== 0 && builder.edgeCount === declared) {
    collector.warn("edges are listed by only one of their ends, which is not how METIS writes them");
    balance = 0;
  }
  // Editors strip the empty lines of isolated vertices from the end, which is harmless if all edges are there.
  if (builder.edgeCount < declared || firstField > 0 || balance !== 0) checkCount(vertex, size, "vertex", "vertices");
  if (balance !== 0)
    throw new InputError(`some edge is not listed alike by both of its ends, as METIS requires; ${OTHER_FORMAT}`);
  // Writers differ on whether a self-loop counts as one edge, half of one or none.
  if (declared > builder.edgeCount || declared < builder.edgeCount - loops)
    checkCount(builder.edgeCount, declared, "edge");
  collector.declareRange(1, size);
}
