// Fields of the formats that number their vertices from 1 to a declared count.
import { InputError, grouped, quote } from "../../graph/errors.js";
import type { Collector } from "../collector.js";
import type { Rows } from "../rows.js";

/** A field that must be a whole number. `what` names it in an error. */
export function wholeAt(rows: Rows, field: number, what: string): number {
  if (field >= rows.count)
    throw new InputError(`the line ends before ${what}; complete it, or check that the file is whole`);
  if (rows.integers[field] >= 0) return rows.integers[field];
  const text = rows.text(field);
  if (/^\+?\d+$/.test(text)) return Number(text);
  throw new InputError(`expected ${what}, a whole number, but found ${quote(text)}`);
}

/** A field that must be a number from 1 to `count`. */
export function indexAt(rows: Rows, field: number, count: number): number {
  const index = wholeAt(rows, field, "a vertex");
  if (index >= 1 && index <= count) return index;
  throw new InputError(`vertex ${index} is outside the declared range, 1 to ${grouped(count)}`);
}

export function numberedVertex(collector: Collector, rows: Rows, field: number, count: number): number {
  return collector.builder.names.integer(indexAt(rows, field, count));
}
