// Parquet, one row group at a time and only the columns that are needed.
import { type FileHandle, open, stat } from "node:fs/promises";
import { type AsyncBuffer, type SchemaElement, parquetMetadataAsync, parquetRead, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { singleToDecimal } from "../../graph/decimal.js";
import { EXACT_RANGE } from "../../graph/limits.js";
import { InputError, grouped, printable, quote } from "../../graph/errors.js";
import type { ByteStream } from "../byte-stream.js";
import { type Collector, checkCount, checkDeclared } from "../collector.js";
import { chooseColumns } from "../columns.js";
import { MAX_ROW_GROUP } from "../limits.js";
import { WeightReader } from "../numbers.js";
import { checkPages } from "./parquet-pages.js";

/** Reads from `path` where that is a plain file, since Parquet keeps its index at the end. */
export async function readParquet(bytes: ByteStream, path: string | undefined, collector: Collector): Promise<void> {
  const status = path === undefined ? undefined : await stat(path);
  if (path === undefined || !status?.isFile()) {
    const all = await bytes.takeAll();
    const slice = (start: number, end?: number): ArrayBuffer => new Uint8Array(all.subarray(start, end)).buffer;
    return readGroups({ byteLength: all.length, slice }, collector);
  }
  const handle = await open(path);
  try {
    await readGroups(onDisk(handle, status.size), collector);
  } finally {
    await handle.close();
  }
}

function onDisk(handle: FileHandle, size: number): AsyncBuffer {
  return {
    byteLength: size,
    async slice(start, end = size) {
      if (!(start >= 0 && start <= end && end <= size)) throw new Error("it points past its own end");
      const bytes = new Uint8Array(end - start);
      await handle.read(bytes, 0, bytes.length, start);
      return bytes.buffer;
    },
  };
}

/** Whatever the decoder throws is the file's fault. */
async function decoding<Result>(step: () => Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = printable(String(error instanceof Error ? error.message : error).slice(0, 100));
    throw new InputError(`the Parquet file is truncated, damaged or encrypted (${cause}); write or copy it again`);
  }
}

async function readGroups(file: AsyncBuffer, collector: Collector): Promise<void> {
  const { metadata, schema, sizes } = await decoding(async () => {
    const metadata = await parquetMetadataAsync(file);
    const schema = parquetSchema(metadata).children.map(({ element }) => element);
    if (schema.some(({ name }) => typeof name !== "string")) throw new Error("a column has no name");
    return { metadata, schema, sizes: metadata.row_groups.map((group) => Number(group.num_rows)) };
  });
  const declared = Number(metadata.num_rows);
  checkDeclared(0, declared);
  const names = schema.map(({ name }) => name);
  const isNumeric = (column: number): boolean => holdsNumbers(schema[column]);
  const { source, target, weight, group } = chooseColumns({ names, width: names.length, isNumeric }, collector);
  const wanted = [source, target, weight, group].map((column) => names[column]);
  const nested = [source, target, weight, group].find((column) => schema[column]?.num_children);
  if (nested !== undefined) {
    throw new InputError(`the column ${quote(names[nested])} holds lists or structs; choose others with --columns`);
  }
  const weights = new WeightReader(collector, "\t");
  const isSingle = schema[weight]?.type === "FLOAT";
  const place = { line: 0 };

  for (const [index, size] of sizes.entries()) {
    collector.leave();
    collector.pause();
    if (!(size >= 0 && size <= MAX_ROW_GROUP)) {
      throw new InputError(`a row group is past the limit of ${grouped(MAX_ROW_GROUP)} rows; write smaller groups`);
    }
    const pages = new Map(
      wanted.filter((name) => name !== undefined).map((name) => [name, [] as ArrayLike<unknown>[]]),
    );
    await decoding(async () => {
      for (const { meta_data: chunk } of metadata.row_groups[index].columns) {
        if (chunk && pages.has(chunk.path_in_schema[0])) await checkPages(file, chunk, size);
      }
      await parquetRead({
        file,
        metadata,
        compressors,
        columns: [...pages.keys()],
        rowStart: place.line,
        rowEnd: place.line + size,
        onChunk: ({ columnName, columnData }) => pages.get(columnName)?.push(columnData),
      });
    });
    const [nextTail, nextHead, nextWeight, nextGroup] = wanted.map((name) => cursor(pages.get(name) ?? []));
    collector.follow(place, "row");
    for (let row = 0; row < size; row++) {
      place.line++;
      const tail = vertexOf(nextTail(), collector);
      const head = vertexOf(nextHead(), collector);
      if (group >= 0) collector.group(textOf(nextGroup()));
      if (weight < 0) {
        collector.add(tail, head);
        continue;
      }
      const value = nextWeight();
      if (isWhole(value)) collector.addWeighted(tail, head, Number(value), 0);
      else if (typeof value === "number")
        collector.addDecimal(tail, head, isSingle ? singleToDecimal(value) : String(value));
      else weights.addText(tail, head, textOf(value));
    }
  }
  collector.leave();
  checkCount(place.line, declared, "row");
}

function holdsNumbers({ type, converted_type: converted, logical_type: logical }: SchemaElement): boolean {
  const meaning = logical?.type ?? converted ?? "";
  return (
    /^(DECIMAL|FLOAT16)$/.test(meaning) ||
    (/^(INT32|INT64|FLOAT|DOUBLE)$/.test(type ?? "") && !/DATE|TIME/.test(meaning))
  );
}

/** Hands out a column's values one at a time. */
function cursor(pages: readonly ArrayLike<unknown>[]): () => unknown {
  let page = 0;
  let at = 0;
  return () => {
    for (; page < pages.length; page++, at = 0) if (at < pages[page].length) return pages[page][at++];
    throw new InputError("a column has fewer values than the file declares, so the file is damaged");
  };
}

function isWhole(value: unknown): value is number | bigint {
  return (typeof value === "bigint" || Number.isInteger(value)) && Math.abs(Number(value)) < EXACT_RANGE;
}

function vertexOf(value: unknown, collector: Collector): number {
  return isWhole(value) && value >= 0
    ? collector.builder.names.integer(Math.abs(Number(value)))
    : collector.vertex(textOf(value));
}

function textOf(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value === "string") {
    // The decoder puts this mark in place of bytes that are no UTF-8, which could make two names one.
    if (value.includes("\ufffd"))
      throw new InputError(`${quote(value)} is not valid text; cast the column to a string`);
    return value;
  }
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") return String(value);
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  throw new InputError("a value is a list or a struct; choose columns of text or numbers with --columns");
}
