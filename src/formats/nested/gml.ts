// GML: nested lists of keys and values. Vertices go by their labels, as in NetworkX.
import { InputError, counted, quote } from "../../graph/errors.js";
import { EdgeAttributes } from "../attributes.js";
import type { ByteStream } from "../byte-stream.js";
import type { Collector } from "../collector.js";
import { END, type Parser, checkDepth, parseTokens, unexpected } from "./tokens.js";

const TOKEN = /(#[^\r\n]*)|"[^"]*"|[[\]]|[^\s"[\]]+/y;

/** HTML's names for the characters from U+00C0 to U+00FF, which GML uses to stay in ASCII. */
const LATIN_LETTERS = `Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve
Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring
aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash
ugrave uacute ucirc uuml yacute thorn yuml`;

const ENTITIES = new Map([
  ...Object.entries({ amp: "&", quot: '"', apos: "'", lt: "<", gt: ">" }),
  ...LATIN_LETTERS.split(/\s/).map((name, i) => [name, String.fromCharCode(0xc0 + i)] as const),
]);

export function readGml(text: ByteStream, collector: Collector): Promise<void> {
  return parseTokens(text, TOKEN, parseFile(collector), collector);
}

function* parseFile(collector: Collector): Parser {
  let graphs = 0;
  for (let key; (key = yield) !== END;) {
    const value: string = yield;
    if (!opensList(key, value)) continue;
    if (key.toLowerCase() !== "graph") yield* parseList(1);
    else if (graphs++ === 0) yield* parseGraph(collector);
    else throw new InputError("a second graph starts here; save each in a file of its own");
  }
  if (graphs === 0) throw new InputError('there is no "graph [" in this file');
}

function* parseGraph(collector: Collector): Parser {
  const { builder } = collector;
  const attributes = new EdgeAttributes(collector);
  const nodes = new Set<number>();
  let directed = (builder.directed = false);
  for (let key; (key = yield) !== "]";) {
    if (key === END) throw unexpected(key, 'a key or "]"');
    const value: string = yield;
    const kind = key.toLowerCase();
    if (!opensList(key, value)) {
      if (kind === "directed") builder.directed = directed = /^(1|true)$/i.test(unquoted(value));
      continue;
    }
    const entries = yield* parseList(2);
    const take = (name: string): number => {
      const id = entries.get(name);
      if (id === undefined) throw new InputError(`the ${kind} has no ${name}; add it`);
      entries.delete(name);
      return collector.vertex(id);
    };
    if (kind === "node") {
      const vertex = take("id");
      if (nodes.size === nodes.add(vertex).size) throw new InputError("a second node has this id; give each its own");
      collector.label(vertex, entries.get("label") ?? entries.get("name") ?? "", true);
    } else if (kind === "edge") {
      const tail = take("source");
      const head = take("target");
      // Gephi declares the direction edge by edge.
      collector.direct(entries.has("directed") ? entries.get("directed") === "1" : directed);
      entries.delete("directed");
      attributes.add(tail, head, entries);
    }
  }
  const missing = builder.names.size - nodes.size;
  if (nodes.size > 0 && missing > 0)
    throw new InputError(`edges use ${counted(missing, "id")} that no node has; add the nodes`);
}

/** Reads up to the closing bracket, and returns the plain values. Lists inside are dropped. */
function* parseList(depth: number): Parser<Map<string, string>> {
  checkDepth(depth);
  const entries = new Map<string, string>();
  for (let key; (key = yield) !== "]";) {
    if (key === END) throw unexpected(key, 'a key or "]"');
    const value: string = yield;
    if (opensList(key, value)) yield* parseList(depth + 1);
    else if (entries.size < 4096) entries.set(key, unquoted(value));
  }
  return entries;
}

/** Checks a key and its value. */
function opensList(key: string, value: string): boolean {
  if (!/^[\p{L}_]/u.test(key)) throw unexpected(key, "a key");
  if (value === END || value === "]") throw unexpected(value, `a value for ${quote(key)}`);
  return value === "[";
}

function unquoted(token: string): string {
  if (token[0] !== '"') return token;
  return token.slice(1, -1).replace(/&(#\d{1,7}|#x[\da-f]{1,6}|[a-z]{2,6});/gi, (whole, name: string) => {
    const code = Number(`0${name.slice(1)}`);
    return name[0] !== "#" ? (ENTITIES.get(name) ?? whole) : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}
