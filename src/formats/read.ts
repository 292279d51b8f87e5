import { fileURLToPath } from "node:url";
import { InputError, UsageError, checkOptionNames, printable } from "../graph/errors.js";
import { Graph } from "../graph/graph.js";
import { ByteStream, fileChunks } from "./byte-stream.js";
import { Collector, type Facts, type Groups } from "./collector.js";
import { decompress, refuseForeign } from "./compression.js";
import { binaryFormat, extensionOf, textFormat } from "./detect.js";
import { decodeText } from "./encoding.js";
import { type Format, READ_OPTIONS, type ReadOptions, type Request, checkOptions } from "./options.js";
import { readTable } from "./table/table.js";

export type { ReadOptions } from "./options.js";

/** @internal A graph, and how its file was read. */
export interface Reading {
  readonly graph: Graph;
  readonly facts: Facts;
  readonly warnings: readonly string[];
  /** With `splitBy`, the site of each edge. */
  readonly groups: Groups | undefined;
}

type TextReader = (text: ByteStream, collector: Collector) => Promise<void>;

/** The readers of text other than tables. Each is loaded on first use. */
const TEXT_READERS: Partial<Record<Format, () => Promise<TextReader>>> = {
  "matrix-market": async () => (await import("./numbered/matrix-market.js")).readMatrixMarket,
  dimacs: async () => (await import("./numbered/dimacs.js")).readDimacs,
  metis: async () => (await import("./numbered/metis.js")).readMetis,
  pajek: async () => (await import("./numbered/pajek.js")).readPajek,
  graphml: async () => (await import("./nested/graphml.js")).readGraphml,
  gexf: async () => (await import("./nested/gexf.js")).readGexf,
  gml: async () => (await import("./nested/gml.js")).readGml,
  dot: async () => (await import("./nested/dot.js")).readDot,
  json: async () => (await import("./nested/json.js")).readJson,
  jsonl: async () => (await import("./nested/json.js")).readJson,
};

/**
 * Reads a site's edges from a file, or from standard input for `-`. Content and extension decide the format.
 * A fault in the file gives an `InputError` that names the line, the cause and the fix.
 *
 * @example const graph = await readGraph("flights.csv.gz", { columns: ["from", "to", "km"] });
 */
export async function readGraph(path: string | URL, options: ReadOptions = {}): Promise<Graph> {
  if (typeof path !== "string" && !(path instanceof URL)) throw new UsageError("readGraph takes the path of a file");
  checkOptionNames("readGraph", options, READ_OPTIONS);
  return (await readSource(typeof path === "string" ? path : fileURLToPath(path), options)).graph;
}

/** @internal Like `readGraph`, and tells how. With `chunks`, the path only gives the name and the extension. */
export function readSource(path: string, request: Request = {}, chunks?: AsyncIterable<Buffer>): Promise<Reading> {
  return collect(path, request, chunks, async (bytes, collector) => {
    const { facts } = collector;
    const extension = extensionOf(path);
    const binary =
      request.format === "xlsx" || request.format === "parquet" ? request.format : binaryFormat(await bytes.peek(5));
    facts.format = binary;
    if (binary === "xlsx") return (await import("./binary/xlsx.js")).readXlsx(await bytes.takeAll(), collector);
    if (binary === "parquet") {
      const isOnDisk = !chunks && path !== "-" && !facts.compression;
      return (await import("./binary/parquet.js")).readParquet(bytes, isOnDisk ? path : undefined, collector);
    }
    const text = await decodeText(bytes, collector);
    facts.format = request.format ?? textFormat((await text.peek(2 ** 16)).toString(), extension);
    const reader = facts.format && (await TEXT_READERS[facts.format]?.());
    return reader ? reader(text, collector) : readTable(text, collector, extension === "csv" ? "," : undefined);
  });
}

/**
 * Opens and decompresses a file, lets `read` fill a collector from it, and gives errors the file's name and line.
 * @internal
 */
export async function collect(
  path: string,
  request: Request,
  chunks: AsyncIterable<Buffer> | undefined,
  read: (bytes: ByteStream, collector: Collector) => Promise<void>,
): Promise<Reading> {
  checkOptions(request);
  request.signal?.throwIfAborted();
  const name = path === "-" ? "standard input" : printable(path);
  const collector = new Collector(request);
  let fileSize = 0;
  const raw = new ByteStream(chunks ?? fileChunks(path, request.signal, (size) => (fileSize = size)));
  let bytes = raw;
  try {
    const plain = await decompress(raw);
    collector.facts.compression = plain.compression;
    bytes = new ByteStream(watched(plain.bytes, collector, plain.compression ? 0 : fileSize));
    await refuseForeign(bytes);
    await read(bytes, collector);
    collector.leave();
    const { parts, groups } = collector.finish();
    request.onProgress?.(parts.tails.length);
    const warn = request.onWarning ?? ((message: string) => process.emitWarning(message));
    for (const warning of collector.warnings) warn(`${name}: ${warning}`);
    return { graph: new Graph(parts), facts: collector.facts, warnings: collector.warnings, groups };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const place = collector.where();
    throw new InputError(`${name}${place ? `, ${place}` : ""}: ${error.message}`, { cause: error.cause });
  } finally {
    await bytes.close();
    // A pipe may be in the middle of a read that never ends, so closing it is not waited for.
    raw.close().catch(() => undefined);
    if (path === "-" && !chunks) process.stdin.destroy();
  }
}

/** Reports progress. Where the total size is known, the first edges tell how much room all will need. */
async function* watched(bytes: ByteStream, collector: Collector, totalSize: number): AsyncGenerator<Buffer> {
  const { builder } = collector;
  let passed = 0;
  for await (const chunk of bytes) {
    collector.pause();
    if (totalSize > 0 && builder.edgeCount > 2 ** 16) {
      builder.reserve((1.25 * builder.edgeCount * totalSize) / passed);
      totalSize = 0;
    }
    passed += chunk.length;
    yield chunk;
  }
}
