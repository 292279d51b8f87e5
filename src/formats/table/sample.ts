// The top of a table, read ahead to find out how the whole of it is written.
import { InputError } from "../../graph/errors.js";
import type { ByteStream } from "../byte-stream.js";
import { findEnds } from "../columns.js";
import { MAX_LINE_LENGTH } from "../limits.js";
import { isNumber } from "../numbers.js";
import { type Dialect, Rows } from "../rows.js";

export interface SampleRow {
  readonly line: number;
  /** Without the empty ones at the end. */
  readonly cells: readonly string[];
  /** How many cells there are, empty ones included. */
  readonly span: number;
}

export interface Sample {
  readonly delimiter: string;
  /** The rows that are not empty. */
  readonly rows: readonly SampleRow[];
  /** The comment lines above the first row. */
  readonly comments: readonly string[];
}

/** In order of preference. */
const DELIMITERS = ["\t", ";", ",", "|", " "];
const SAMPLE_ROWS = 400;
const TRIAL_ROWS = 40;

/** Whole lines from the start of the text: 64 KiB, or more if comments or long lines fill that. */
export async function peekLines(text: ByteStream): Promise<Buffer> {
  for (let size = 2 ** 16; ; size *= 8) {
    const start = await text.peek(size);
    if (start.length < size || size >= MAX_LINE_LENGTH) return start;
    const lines = start.subarray(0, Math.max(start.lastIndexOf("\n"), start.lastIndexOf("\r")) + 1);
    if ((lines.toString("latin1").match(/^[^#%\r\n]/gm)?.length ?? 0) >= 3) return lines;
  }
}

/**
 * A line that starts with # or % is a comment. But where a delimiter is spelled out, `#tag,other` is a row: it has the
 * delimiter, and no space after the mark.
 */
export function tableDialect(delimiter: string, onMarked?: (line: string, isComment: boolean) => void): Dialect {
  const isComment = (line: string): boolean => {
    const verdict =
      delimiter === " " || !line.includes(delimiter) || /^(#+|%+)\s/.test(line.replaceAll(delimiter, "x"));
    onMarked?.(line, verdict);
    return verdict;
  };
  return { delimiter, quotes: "csv", commentMarks: "#%", isComment };
}

/** Samples with the given delimiter, or else with the one that gives the most regular table. */
export function takeSample(start: Buffer, skip: number, delimiter?: string, preferred?: string): Sample {
  const hint = /^"?sep=(.)"?[,;\t]*(?:[\r\n]|$)/i.exec(start.toString("latin1", 0, 80))?.[1];
  if (hint !== undefined) skip = Math.max(skip, 1);
  const lines = withoutLines(start, skip);
  return sampleWith(lines, skip, delimiter ?? hint ?? chooseDelimiter(lines, preferred), SAMPLE_ROWS);
}

function withoutLines(start: Buffer, count: number): Buffer {
  let at = 0;
  for (; count > 0 && at < start.length; at++) {
    if (start[at] === 10 || (start[at] === 13 && start[at + 1] !== 10)) count--;
  }
  return start.subarray(at);
}

function sampleWith(lines: Buffer, skipped: number, delimiter: string, most: number): Sample {
  const found: SampleRow[] = [];
  const comments: string[] = [];
  const rows = new Rows(
    lines,
    tableDialect(delimiter, (line, isComment) => isComment && found.length === 0 && comments.push(line)),
  );
  try {
    while (found.length < most && rows.next()) {
      const cells = rows.texts();
      cells.length = delimiter === " " ? fieldsBeforeNotes(rows) : cells.findLastIndex((cell) => cell !== "") + 1;
      if (cells.length > 0) found.push({ line: skipped + rows.line, cells, span: rows.count });
    }
  } catch (error) {
    // The sample ends at a fault. If this is the right delimiter, the real read will meet it and report it.
    if (!(error instanceof InputError)) throw error;
  }
  return { delimiter, rows: found, comments };
}

/** In a space-separated row, how many fields come before a `# comment` or NetworkX's `{'weight': 3}`. */
export function fieldsBeforeNotes(rows: Rows): number {
  for (let field = 0; field < rows.count; field++) {
    if (rows.integers[field] >= 0 || rows.isQuoted(field)) continue;
    const first = rows.bytes[rows.starts[field]];
    if (first === 35 && (field !== 1 || rows.ends[field] - rows.starts[field] === 1)) return field;
    if (first === 123 && field === 2) return field;
  }
  return rows.count;
}

/** The most common value. Of two that are as common, the earlier wins. */
export function mode(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best), [0, 0])[0];
}

function chooseDelimiter(lines: Buffer, preferred: string | undefined): string {
  // NetworkX's edge lists end in a dictionary, which has commas of its own.
  if (/^[^\s,;]+ [^\s,;]+ \{['}]/m.test(lines.toString("latin1", 0, 4096))) return " ";
  const trials = DELIMITERS.map((delimiter) => sampleWith(lines, 0, delimiter, TRIAL_ROWS));
  const spaced = trials[trials.length - 1];
  const total = Math.max(1, ...trials.map(({ rows }) => rows.length));
  const scores = trials.map(({ delimiter, rows }) => {
    const widths = rows.map(({ span, cells }) => (delimiter === " " ? cells.length : span));
    const width = mode(widths.filter((size) => size > 1));
    const regular = widths.filter((size) => size === width).length / total;
    const divided = widths.filter((size) => size > 1).length / total;
    const hasHeader = rows.slice(0, 20).some(({ cells }) => cells.length <= 1000 && findEnds(cells)?.certain);
    // Spaces also occur inside names, so they need to do clearly better than a delimiter that is spelled out.
    const handicap = delimiter === " " ? (preferred === "," ? 1 : 0.3) : 0;
    const isPadding = /\s/.test(delimiter) && rows.every(({ cells }) => cells.length < 2 || /[,;]$/.test(cells[0]));
    if (divided === 0 || (isPadding && rows.length > 1)) return -Infinity;
    return regular + divided + (hasHeader && divided > 0.5 ? 1.5 : 0) - handicap;
  });
  const top = Math.max(...scores);
  if (top === -Infinity) return preferred ?? ",";
  const best = trials[scores.indexOf(top)];
  return isReallySpaced(best, spaced, preferred) ? " " : best.delimiter;
}

/** Catches lists that mix tabs with spaces or align with several tabs, and `a b 1,5` with its decimal comma. */
function isReallySpaced(best: Sample, spaced: Sample, preferred: string | undefined): boolean {
  const rows = spaced.rows.slice(spaced.rows.length > 1 ? 1 : 0);
  const width = rows[0]?.cells.length ?? 0;
  if (width < 2 || rows.some(({ cells }) => cells.length !== width)) return false;
  if (best.delimiter === ",") {
    const isEdge = (cells: readonly string[]): boolean => !(cells[0] + cells[1]).includes(",") && isNumber(cells[2]);
    return preferred !== "," && width === 3 && rows.every(({ cells }) => isEdge(cells));
  }
  if (best.delimiter !== "\t") return false;
  const isWhole = (cell: string): boolean => /^\d+$/.test(cell);
  return (
    rows.every(({ cells }) => isWhole(cells[0]) && isWhole(cells[1])) &&
    best.rows
      .slice(-rows.length)
      .some(({ cells }) => isWhole(cells[0].split(" ")[0]) && !(isWhole(cells[0]) && isWhole(cells[1] ?? "")))
  );
}
