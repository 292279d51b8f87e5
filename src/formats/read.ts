import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { GraphBuilder } from "../graph/builder.js";
import { InputError } from "../graph/errors.js";
import { Graph } from "../graph/graph.js";

export interface ReadOptions {
  readonly undirected?: boolean;
  readonly weights?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (edgesRead: number) => void;
  readonly onWarning?: (message: string) => void;
}

/** Reads a site's edges from a file. */
export async function readGraph(path: string, options: ReadOptions = {}): Promise<Graph> {
  let bytes = await readFile(path, { signal: options.signal }).catch(() => {
    throw new InputError(`${path}: cannot be read; check the path`);
  });
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzipSync(bytes);
  const lines = bytes.toString().split(/\r?\n/);
  const delimiter = /[\t,]/.exec(lines[0])?.[0] ?? " ";
  const field = new RegExp(`"(?:[^"]|"")*"|[^${delimiter}]+`, "g");
  const builder = new GraphBuilder();
  if (options.undirected) builder.directed = false;
  lines.forEach((line, index) => {
    const row = line.includes('"')
      ? (line.match(field) ?? []).map((text) => text.replace(/^"|"$/g, "").replaceAll('""', '"'))
      : line.split(delimiter);
    if (line === "" || (index === 0 && row[0] === "source")) return;
    try {
      if (row.length < 2) throw new InputError("a row needs a source and a target");
      const tail = builder.names.text(row[0]);
      const head = builder.names.text(row[1]);
      if (row.length > 2 && options.weights !== false) builder.addDecimal(tail, head, row[2]);
      else builder.add(tail, head);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${path}, line ${index + 1}: ${error.message}`) : error;
    }
  });
  options.onProgress?.(builder.edgeCount);
  return new Graph(builder.finish());
}
