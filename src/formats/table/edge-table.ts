// A table with one edge in each row.
import { InputError, counted, quote } from "../../graph/errors.js";
import type { ByteStream } from "../byte-stream.js";
import { type Collector, checkDeclared } from "../collector.js";
import { type Columns, chooseColumns, sameName, weightRank } from "../columns.js";
import { EdgeAttributes } from "../attributes.js";
import { WeightReader, isNumber } from "../numbers.js";
import { Rows } from "../rows.js";
import { applyCounts, areCounts, declareSides, readComments } from "./declarations.js";
import { type Layout, findLayout } from "./layout.js";
import { type Sample, fieldsBeforeNotes, tableDialect } from "./sample.js";

export async function readEdgeTable(
  text: ByteStream,
  sample: Sample,
  collector: Collector,
  unit: string,
): Promise<void> {
  const declared = readComments(sample.comments, collector);
  const layout = findLayout(sample, collector);
  const { counts } = layout;
  const rows = new Rows(
    text,
    tableDialect(sample.delimiter, (line, isComment) => warnOfMark(line, isComment, layout, collector)),
  );
  const table = new EdgeRows(rows, sample.delimiter, layout, declared, collector);
  collector.facts.header = layout.names !== undefined;
  if (counts?.sure) checkDeclared(counts.values[0], counts.values[counts.values.length - 1]);
  collector.follow(rows, unit);
  await rows.skipTo(layout.firstLine);

  // Whether the first row is an edge or a line of counts shows only at the end, so it is held back until then.
  const isHeld = counts && !counts.sure && !declared.isKonect && collector.options.splitBy === undefined;
  const held = isHeld && (await rows.advance()) ? rows.texts() : undefined;
  do table.addAll();
  while (await rows.refill());
  collector.leave();
  if (counts && (counts.sure || (held && areCounts(counts.values, held.length < layout.width, collector)))) {
    applyCounts(counts.values, collector);
  } else if (held) {
    collector.where = () => `${unit} ${layout.firstLine}`;
    new EdgeRows(
      new Rows(Buffer.from(held.join(sample.delimiter)), tableDialect(sample.delimiter)),
      sample.delimiter,
      layout,
      declared,
      collector,
    ).addAll();
    collector.builder.moveLastEdgeFirst();
    collector.leave();
  }
  declared.finish();
}

/** A line such as `#a b` may be a comment or an edge, so whichever it was taken for, the first one is pointed out. */
function warnOfMark(line: string, isComment: boolean, layout: Layout, collector: Collector): void {
  if (isComment && (!/^[#%][^\s#%]/.test(line) || line.trim().split(/\s+/).length !== layout.width)) return;
  const advice = isComment
    ? "was taken for a comment; put the name in quotes if it is an edge"
    : "was taken for an edge; put a space after the mark if it is a comment";
  if (!collector.warnings.some((warning) => warning.endsWith(advice))) collector.warn(`${quote(line)} ${advice}`);
}

/** Turns rows into edges, once the layout is known. */
class EdgeRows {
  readonly #rows: Rows;
  readonly #collector: Collector;
  readonly #columns: Columns;
  readonly #weights: WeightReader;
  readonly #names: readonly string[] | undefined;
  readonly #width: number;
  readonly #isSpaced: boolean;
  readonly #isKonect: boolean;
  readonly #isTwoMode: boolean;
  /** Gephi's column that says Directed or Undirected, or -1. */
  readonly #direction: number;
  readonly #batch = new Int32Array(4096);
  readonly #batchEnds = new Int32Array(4096);
  #attributes: EdgeAttributes | undefined;

  constructor(
    rows: Rows,
    delimiter: string,
    layout: Layout,
    kind: { isKonect: boolean; isTwoMode: boolean },
    collector: Collector,
  ) {
    const { names, width, body } = layout;
    const valuesOf = (column: number): string[] => body.map(({ cells }) => cells[column]).filter(Boolean);
    const isNumeric = (column: number): boolean => {
      const values = valuesOf(column).slice(0, 50);
      if (values.length === 0) return weightRank(names?.[column] ?? "") < Infinity;
      return 2 * values.filter(isNumber).length > values.length;
    };
    let columns = chooseColumns({ names, width, isNumeric }, collector);
    if (!names && !kind.isKonect) columns = checkPositions(columns, width, valuesOf, collector);
    this.#rows = rows;
    this.#collector = collector;
    this.#columns = columns;
    this.#weights = new WeightReader(collector, delimiter, valuesOf(columns.weight));
    this.#names = names;
    this.#width = width;
    this.#isSpaced = delimiter === " ";
    this.#isKonect = kind.isKonect;
    this.#isTwoMode = kind.isTwoMode;
    const type = names?.findIndex((name) => sameName(name, "type")) ?? -1;
    const types = valuesOf(type);
    this.#direction = types.length > 0 && types.every((value) => /^((un)?directed|mutual)$/i.test(value)) ? type : -1;
  }

  /** Adds the rows that are at hand. */
  addAll(): void {
    const rows = this.#rows;
    const { source, target, weight, group } = this.#columns;
    const isSimple = group < 0 && this.#direction < 0 && !this.#isTwoMode && this.#width <= this.#batch.length;
    // An error in the fast lane could not name its row, so rates, which can be at fault, stay out of it.
    const mayBatch = isSimple && !this.#collector.options.rates;
    while (rows.next()) {
      const { integers } = rows;
      const isNumbered = mayBatch && rows.count === this.#width && integers[source] >= 0 && integers[target] >= 0;
      if (isNumbered && !this.#isSpaced && weight >= 0 && integers[weight] < 0) {
        const { names } = this.#collector.builder;
        this.#weights.addField(names.integer(integers[source]), names.integer(integers[target]), rows, weight);
        continue;
      }
      this.#addRow();
      if (isNumbered && (weight < 0 || integers[weight] >= 0)) {
        while (this.#addBatch(rows.takePlainRows(this.#width, this.#batch)));
      }
    }
  }

  /** Returns whether there was anything to add. */
  #addBatch(count: number): boolean {
    const collector = this.#collector;
    const { names } = collector.builder;
    const { source, target, weight } = this.#columns;
    const width = this.#width;
    const values = this.#batch;
    const ends = this.#batchEnds;
    // Looking names up in a loop of their own lets the processor overlap its cache misses.
    for (let row = 0; row < count; row++) {
      ends[2 * row] = names.integer(values[row * width + source]);
      ends[2 * row + 1] = names.integer(values[row * width + target]);
    }
    if (weight < 0) collector.addPairs(ends, count);
    else {
      for (let row = 0; row < count; row++) {
        collector.addWeighted(ends[2 * row], ends[2 * row + 1], values[row * width + weight], 0);
      }
    }
    return count > 0;
  }

  #addRow(): void {
    const rows = this.#rows;
    const collector = this.#collector;
    const { source, target, weight, group } = this.#columns;
    const span = rows.count;
    if (this.#isSpaced && (span > 2 || rows.integers[1] < 0)) rows.count = fieldsBeforeNotes(rows);
    const notes = rows.count;
    while (rows.count > 0 && rows.isBlank(rows.count - 1)) rows.count--;
    if (rows.count === 0) return;
    if (rows.count > this.#width) this.#checkExtraFields();
    if (rows.isBlank(source) || rows.isBlank(target)) {
      // DOS programs end a file with Ctrl-Z.
      if (span === 1 && rows.text(0) === "\x1a") return;
      throw new InputError(
        span <= Math.max(source, target)
          ? `the row ${quote(rows.texts().join(" "))} has ${counted(span, "field")}, too few for a source and a target; complete or remove it`
          : `the ${rows.isBlank(source) ? "source" : "target"} is blank; fill it in or remove the row`,
      );
    }
    if (rows.integers[source] < 0 && this.#repeatsHeader()) return;
    const tail = collector.vertexAt(rows, source);
    const head = collector.vertexAt(rows, target);
    if (this.#isTwoMode) declareSides(collector, tail, head);
    if (this.#direction >= 0) collector.direct(this.#isDirected());
    if (notes === 2 && span > 2 && rows.bytes[rows.starts[2]] === 123) {
      this.#attributes ??= new EdgeAttributes(collector);
      return this.#attributes.add(
        tail,
        head,
        pythonDictionary(rows.bytes.toString("utf8", rows.starts[2], rows.ends[span - 1])),
      );
    }
    if (group >= 0) collector.group(rows.isBlank(group) ? "" : rows.text(group));
    if (weight < 0 || (this.#isKonect && weight >= span)) collector.add(tail, head);
    else this.#weights.addField(tail, head, rows, weight);
  }

  #checkExtraFields(): void {
    const rows = this.#rows;
    const ignoresWeights = !this.#collector.wantsWeights;
    if (this.#isKonect && (ignoresWeights || this.#width > 2)) return;
    if (ignoresWeights && !this.#names && rows.count === 3 && isNumber(rows.text(2))) return;
    const others = this.#names ? "the header has" : "other rows have";
    throw new InputError(
      `the row has ${rows.count} fields where ${others} ${this.#width}; give every row the same columns, and put ` +
        "quotes around a name or number that contains the delimiter",
    );
  }

  /** Files that were joined end to end have their header more than once. */
  #repeatsHeader(): boolean {
    const names = this.#names;
    if (!names) return false;
    const rows = this.#rows;
    const { source, target } = this.#columns;
    const fits = (column: number): boolean => {
      const size = rows.ends[column] - rows.starts[column];
      const name = names[column];
      const first = rows.bytes[rows.starts[column]];
      if (first === 0xef) return rows.text(column) === `\ufeff${name}`;
      return size === name.length && first === name.charCodeAt(0) && rows.text(column) === name;
    };
    if (!fits(source) || !fits(target) || rows.texts().some((cell, column) => column > 0 && cell !== names[column]))
      return false;
    this.#collector.warn("a row that repeats the header was passed over");
    return true;
  }

  #isDirected(): boolean {
    const type = this.#rows.isBlank(this.#direction) ? "directed" : this.#rows.text(this.#direction).toLowerCase();
    if (/^((un)?directed|mutual)$/.test(type)) return type === "directed";
    throw new InputError(`the type ${quote(type)} is neither Directed nor Undirected`);
  }
}

/** Without a header, columns go by position. This catches a first column of ids and a third one of times. */
function checkPositions(
  columns: Columns,
  width: number,
  valuesOf: (column: number) => string[],
  collector: Collector,
): Columns {
  const { options } = collector;
  if (options.columns) return columns;
  const countsRows = (column: number, least: number): boolean => {
    const values = valuesOf(column);
    return (
      values.length >= least &&
      Number(values[0]) <= 1 &&
      values.every((value, i) => value === String(Number(values[0]) + i))
    );
  };
  const isWhole = (column: number): boolean => valuesOf(column).every((value) => /^\d+$/.test(value));
  if (width > 2 && columns.group < 0 && countsRows(0, 3)) {
    const advice =
      "the first column counts the rows, so it may be an id and no vertex; pass --columns 2,3 or --columns 1,2, with the weight's column after them";
    if (!valuesOf(2).some(isNumber)) throw new InputError(advice);
    if (width > 3 || !isWhole(1)) collector.warn(advice);
  }
  if (columns.weight < 0 || options.weight !== undefined) return columns;
  const position = columns.weight + 1;
  const values = valuesOf(columns.weight);
  const isTime = (value: string): boolean =>
    /^([6-9]\d{8}|1\d{9})(\d{3}){0,3}(\.\d+)?$/.test(value) && !/^\d{1,3}0{7,}$/.test(value);
  const fix = `pass --weight ${position} if it is the weight, or else --unweighted`;
  if (values.length > 0 && values.every(isTime)) collector.doubt(`column ${position} looks like timestamps; ${fix}`);
  else if (options.describing && !values.some(isNumber))
    collector.warn(`column ${position} holds no numbers; problems with weights need --weight or --unweighted`);
  else {
    if (width > (columns.group < 0 ? 3 : 4))
      collector.warn(
        `of ${width} columns without a header, column ${position} was taken for the weight; --weight sets it`,
      );
    return columns;
  }
  delete collector.facts.columns?.weight;
  return { ...columns, weight: -1 };
}

/** The plain entries of `{'weight': 3, 'color': 'red'}`, which NetworkX writes after an edge. */
function pythonDictionary(text: string): Map<string, string> {
  if (!text.includes("}"))
    throw new InputError("the edge's attributes have no closing brace; the file may be truncated");
  const entries = text.matchAll(/[{,]\s*['"]([^'"]*)['"]:\s*(?:np\.\w+\(([^()]*)\)|'([^']*)'|([^,{}]*))/g);
  return new Map(Array.from(entries, ([, key, wrapped, quoted, bare]) => [key, wrapped ?? quoted ?? bare.trim()]));
}
