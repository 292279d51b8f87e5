import { UsageError, quote } from "../graph/errors.js";
import type { Dialect, Relation } from "./engine.js";

const NAME_PART = /"((?:[^"]|"")+)"|([^."][^.]*)/g;

/** A table's name is only ever quoted. A query is the user's own SQL, and stands as a subquery. */
export function relationOf(dialect: Dialect, { table, query }: { table?: string; query?: string }): Relation {
  // The line break ends a comment at the end of the query.
  if (table === undefined) return { from: `(${query?.replace(/[\s;]+$/, "")}\n) AS ew_source` };
  const matches = [...table.matchAll(NAME_PART)];
  if (table === "" || table.includes("\0") || matches.map(([part]) => part).join(".") !== table) {
    throw new UsageError(
      `${quote(table)} is not a table's name; write table or schema.table, with double quotes around a part that has a dot`,
    );
  }
  const parts = matches.map(([, quoted, plain]) => plain ?? quoted.replaceAll('""', '"'));
  return { from: parts.map((part) => dialect.quote(part)).join("."), table: parts };
}
