import { basename } from "node:path";
import { InputError } from "../graph/errors.js";
import type { Format } from "./options.js";

/** In lower case, and without a `.gz` or `.zst` after it. */
export function extensionOf(path: string): string {
  return (
    /\.([^.]*)$/.exec(
      basename(path)
        .toLowerCase()
        .replace(/\.(gz|gzip|zst|zstd)$/, ""),
    )?.[1] ?? ""
  );
}

const BY_EXTENSION = new Map<string, Format>([
  ["graphml", "graphml"],
  ["gexf", "gexf"],
  ["gml", "gml"],
  ["dot", "dot"],
  ["gv", "dot"],
  ["json", "json"],
  ["jsonl", "jsonl"],
  ["ndjson", "jsonl"],
  ["metis", "metis"],
  ["paj", "pajek"],
  ["gr", "dimacs"],
  ["col", "dimacs"],
  ["clq", "dimacs"],
  ["max", "dimacs"],
]);

export function binaryFormat(start: Buffer): Format | undefined {
  const magic = start.toString("latin1", 0, 5);
  if (magic.startsWith("PK\x03\x04")) return "xlsx";
  return magic.startsWith("PAR1") && !/^PAR1[\t -~]/.test(magic) ? "parquet" : undefined;
}

/** Content decides where it can, and the extension where it cannot. Undefined stands for some kind of table. */
export function textFormat(start: string, extension: string): Format | undefined {
  const text = start.trimStart();
  if (text.startsWith("version https://git-lfs"))
    throw new InputError("this is a Git LFS pointer; run `git lfs pull` to get the file");
  if (/^<(!doctype html|html)/i.test(text)) throw new InputError("this is a web page; download the graph's own file");
  if (text.startsWith("```")) throw new InputError("the file starts with a Markdown code fence; remove the ``` lines");
  if (/^%%?\s*MatrixMarket/i.test(text)) return "matrix-market";
  if (/^<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf)[\s>])/.test(text))
    return /<(\w+:)?gexf[\s>]/.test(text) ? "gexf" : "graphml";
  if (/^(\{\s*("[^"]*"\s*:|\}\s*$)|\[\s*([[{\]]|("[^"]*"|[\d.-]+)\s*,[^\r\n]*\]\s*(\[|$)))/.test(text)) {
    return BY_EXTENSION.get(extension) === "jsonl" ? "jsonl" : "json";
  }
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== "" && !/^(#|%|\/\/)/.test(line));
  const first = lines[0] ?? "";
  if (/^\*(network|vertices)(\s|$)/i.test(first)) return "pajek";
  const problem = lines.find((line) => !line.startsWith("c")) ?? "";
  if (/^p\s+[a-z]+\s+\d+\s+\d+/i.test(problem)) return "dimacs";
  const code = lines.slice(0, 500).join("\n");
  const afterComments = code.replace(/^(\/\*[^]*?\*\/\s*)+/, "");
  if (/^(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[^\s{["]+)?\s*(\/\/.*\s*)?\{/i.test(afterComments)) return "dot";
  if (/^(\w+\s+("[^"]*"|[\d.]+)\s+){0,20}graph\s*\[/i.test(code)) return "gml";
  const isNumbers = /^\d+(\s+\d+){1,3}$/.test(first);
  if (isNumbers && (extension === "graph" || (!/^%\s*(a?sym|bip)\s/.test(text) && isRagged(lines)))) return "metis";
  const format = BY_EXTENSION.get(extension);
  // Plain edge lists also go by the extensions of DIMACS.
  return format === "dimacs" && /^\d/.test(first) ? undefined : format;
}

/** Whether lines of whole numbers differ in length as lists of neighbors do, and as a damaged list of edges does not. */
function isRagged(lines: readonly string[]): boolean {
  const body = lines.slice(1, 200);
  if (body.some((line) => /[^\d\s]/.test(line))) return false;
  const widths = new Set(body.map((line) => line.split(/\s+/).length));
  return widths.size >= 3 && Math.max(...widths) > 3;
}
