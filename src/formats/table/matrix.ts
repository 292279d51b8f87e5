// Dense matrices: what their zeros mean, and the labeled matrices that spreadsheets, pandas and R write.
import { parseDecimal } from "../../graph/decimal.js";
import { InputError, counted, quote } from "../../graph/errors.js";
import { LEFT, RIGHT } from "../../graph/graph-parts.js";
import type { ByteStream } from "../byte-stream.js";
import type { Collector } from "../collector.js";
import { WeightReader, isNumber } from "../numbers.js";
import { Rows } from "../rows.js";
import { type Sample, type SampleRow, tableDialect } from "./sample.js";

/** What people put in a cell for "no edge". */
const GAP = /^(|[-–—.x]|n\/?a|nan|null|none|\+?inf(inity)?|∞)$/i;

/** Adds the cells of a dense matrix, in which a zero is no edge unless the user says otherwise. */
export class DenseCells {
  #zeros = 0;
  #hasWeights = false;

  constructor(readonly collector: Collector) {
    collector.beforeFinish(() => {
      if (this.#zeros === 0 || !this.#hasWeights || collector.options.zeros || !collector.wantsWeights) return;
      collector.warn(
        `the matrix has ${counted(this.#zeros, "zero")}, taken for no edge; pass --zeros edge or --zeros none`,
      );
    });
  }

  /** Adds the edge, if the plain number `text` makes one. */
  add(tail: number, head: number, text: string): void {
    const { collector } = this;
    const value = parseDecimal(text);
    if (!value) throw new InputError(`the entry ${quote(text)} is not a number`);
    if (value.units === 0 && !value.truncated && collector.options.zeros !== "edge") {
      if (tail !== head) this.#zeros++;
      return;
    }
    this.#hasWeights ||= Math.abs(value.units) !== 1 || value.digits > 0;
    if (collector.wantsWeights) collector.addDecimal(tail, head, text);
    else collector.add(tail, head);
  }
}

/** The row of column labels, if the rows below it repeat those labels and hold numbers. */
export function matrixHeader({ rows }: Sample): SampleRow | undefined {
  const index = rows.findIndex(({ cells }) => cells.filter(Boolean).length > 1);
  const header = rows[index];
  const body = rows.slice(index + 1);
  if (!header || body.length === 0) return undefined;
  const hasCorner = body.every(({ span }) => span <= header.span);
  const labels = header.cells.slice(hasCorner ? 1 : 0).map((cell) => cell.normalize());
  const unused = new Set(labels);
  if (labels.length < 2 || unused.size < labels.length) return undefined;
  if (!body.every(({ cells }) => unused.delete(cells[0].normalize()))) return undefined;
  if (!body.slice(0, 5).every(({ cells }) => cells.slice(1, 200).every((cell) => GAP.test(cell) || isNumber(cell))))
    return undefined;
  // Rows of edges repeat one another's numbers by chance, so numbers are labels only beside a corner that is no vertex.
  const corner = hasCorner ? header.cells[0] : "0";
  if (labels.some(isNumber) && corner !== "" && (isNumber(corner) || labels.length <= 3)) return undefined;
  // A frame with an index and numbered columns is more likely a list of edges than a matrix, unless it is square.
  if (labels.length <= 3 && unused.size > 0) return undefined;
  return header;
}

/** Rows and columns with the same labels are one set of vertices. Otherwise they are the two sides. */
export async function readMatrix(text: ByteStream, sample: Sample, collector: Collector, unit: string): Promise<void> {
  const header = matrixHeader(sample) ?? sample.rows.find(({ cells }) => cells.length > 1);
  if (!header) throw new InputError("a matrix needs a first row of column labels");
  const body = sample.rows.filter(({ line }) => line > header.line);
  const isBare = collector.options.header === false;
  const hasCorner = !isBare && body.every(({ cells }) => cells.length <= header.cells.length);
  const labels = isBare ? header.cells.map((_, i) => String(i + 1)) : header.cells.slice(hasCorner ? 1 : 0);
  if (collector.options.format !== "matrix" && /^0,1(,2)?$/.test(labels.join())) {
    collector.warn("this was read as a matrix; if it is a list of edges with an index, pass --columns 2,3");
  }
  const offset = isBare ? 0 : 1;
  const rows = new Rows(text, tableDialect(sample.delimiter));
  const weights = new WeightReader(
    collector,
    sample.delimiter,
    body.slice(0, 20).flatMap(({ cells }) => cells.slice(offset, 200)),
  );
  const cells = new DenseCells(collector);
  collector.where = () => `${unit} ${header.line}`;
  const columns = labels.map((label) => collector.vertex(label));
  if (new Set(columns).size < columns.length) throw new InputError("two columns have the same label");
  const seen = new Set<number>();
  const skipsZeros = collector.options.zeros !== "edge";
  collector.follow(rows, unit);
  await rows.skipTo(header.line + offset);
  await rows.each(() => {
    const span = rows.count;
    while (rows.count > 0 && rows.isBlank(rows.count - 1)) rows.count--;
    if (rows.count === 0) return;
    if (span < columns.length + offset || rows.count > columns.length + offset) {
      throw new InputError(`the row has ${counted(span - offset, "cell")} for ${counted(columns.length, "column")}`);
    }
    const tail = isBare ? collector.vertex(String(seen.size + 1)) : collector.vertexAt(rows, 0);
    if (seen.size === seen.add(tail).size) throw new InputError(`a second row is labeled ${quote(rows.text(0))}`);
    for (let field = offset; field < rows.count; field++) {
      const cell = rows.integers[field] === 0 && skipsZeros ? "0" : rows.text(field);
      if (!GAP.test(cell)) cells.add(tail, columns[field - offset], cell === "0" ? cell : weights.plain(cell));
    }
  });
  collector.leave();
  const shared = columns.filter((vertex) => seen.has(vertex)).length;
  if (shared === columns.length && shared === seen.size) return;
  if (collector.options.format !== "matrix") {
    throw new InputError(
      `the matrix has ${counted(columns.length, "column")} and ${counted(seen.size, "row")}, not all with the same ` +
        "labels; it is truncated, or else pass --format matrix to read rows and columns as two sides",
    );
  }
  for (const vertex of seen) collector.builder.declareSide(vertex, LEFT);
  for (const vertex of columns) collector.builder.declareSide(vertex, RIGHT);
}
