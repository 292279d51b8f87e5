// The DIMACS challenge formats: shortest paths (.gr), coloring and cliques (.col), maximum flow (.max), assignment.
import { InputError, quote } from "../../graph/errors.js";
import type { ByteStream } from "../byte-stream.js";
import { type Collector, checkCount, checkDeclared } from "../collector.js";
import { WeightReader } from "../numbers.js";
import { Rows } from "../rows.js";
import { indexAt, numberedVertex, wholeAt } from "./fields.js";

const ARC = 97;
const EDGE = 101;

export async function readDimacs(text: ByteStream, collector: Collector): Promise<void> {
  const { builder, facts, options } = collector;
  const rows = new Rows(text, { delimiter: " ", quotes: "none", commentMarks: "c#%" });
  collector.follow(rows);
  let found = await rows.advance();
  while (found && rows.text(0) === "c") found = await rows.advance();
  if (!found || rows.text(0) !== "p" || rows.count < 2)
    throw new InputError('expected a problem line like "p sp 6 7" before any edge');
  const problem = (facts.variant = rows.text(1).toLowerCase());
  if (!/^(sp|max|min|asn|edges?|col|clq|mat|cut|tw|td|ds)$/.test(problem)) {
    throw new InputError(`the DIMACS problem ${quote(problem)} is not a graph that edgewise reads`);
  }
  const size = wholeAt(rows, 2, "the number of vertices");
  const declared = wholeAt(rows, 3, "the number of edges");
  checkDeclared(size, declared);
  const needsWeight = /^(sp|max|min|asn)$/.test(problem);
  builder.directed = needsWeight;

  // An arc of a minimum-cost flow problem has a lower bound, a capacity and a cost.
  let weightField = 3;
  if (problem === "min" && collector.wantsWeights) {
    weightField = options.weight === "capacity" ? 4 : 5;
    facts.columns = { weight: weightField === 4 ? "capacity" : "cost" };
    if (options.weight !== facts.columns.weight)
      collector.doubt("arcs have a capacity and a cost; pass --weight capacity or --weight cost");
  }
  const weights = new WeightReader(collector);
  await rows.each(() => {
    if (rows.count === 0) return;
    const kind = rows.ends[0] - rows.starts[0] === 1 ? rows.bytes[rows.starts[0]] : 0;
    // The PACE challenges leave out the letter.
    const first = kind === ARC || kind === EDGE ? 1 : rows.integers[0] >= 0 && !needsWeight ? 0 : -1;
    if (first < 0) return readOtherLine(rows, size, collector);
    const tail = numberedVertex(collector, rows, first, size);
    const head = numberedVertex(collector, rows, first + 1, size);
    collector.direct(kind === ARC);
    if (collector.wantsWeights && (needsWeight || rows.count > 3)) weights.addField(tail, head, rows, weightField);
    else collector.add(tail, head);
  });
  collector.leave();
  // Some coloring benchmarks count each edge from both ends but list it once. A cut at exactly half is unlikely.
  if (!needsWeight && declared > 0 && 2 * builder.edgeCount === declared) {
    collector.warn(
      `declares ${declared} edges and lists half as many, as files do that count both directions; check that it is whole`,
    );
  } else checkCount(builder.edgeCount, declared, "edge");
  collector.declareRange(1, size);
}

function readOtherLine(rows: Rows, size: number, { facts }: Collector): void {
  const kind = rows.text(0);
  if (kind === "n" && facts.variant === "max") {
    const role = rows.count === 3 ? rows.text(2) : "";
    if (role !== "s" && role !== "t")
      throw new InputError('expected "n VERTEX s" for the source or "n VERTEX t" for the sink');
    const end = role === "s" ? "source" : "target";
    if (facts[end] !== undefined)
      throw new InputError(`a second ${role === "s" ? "source" : "sink"} is declared; keep one`);
    facts[end] = String(indexAt(rows, 1, size));
  } else if (!/^[cndvx]$/.test(kind)) {
    throw new InputError(`a line cannot start with ${quote(kind)} here; expected a, e, n or c`);
  }
}
