// JSON from tokens. Unlike JSON.parse, it keeps every number as it was written, so long ids and decimals stay exact.
import { InputError, quote } from "../../graph/errors.js";
import { type Parser, checkDepth, unexpected } from "./tokens.js";

export const JSON_TOKEN = /(\/\/[^\r\n]*)|"[^"\\]*(?:\\[^][^"\\]*)*"|[{}[\]:,]|[\w.+-]+/y;

/** Python also writes NaN and Infinity. */
const LITERAL = /^(-?\d+(\.\d+)?([eE][+-]?\d+)?|true|false|null|NaN|-?Infinity)$/;

/** More members than this in one node or edge are dropped. */
const MOST_MEMBERS = 4096;

/** A scalar is its token, so a string still has its quotes. */
export type Json = string | Json[] | Map<string, Json>;

export function opens(token: string): boolean {
  return token === "{" || token === "[";
}

export function scalar(token: string): string {
  if (token[0] === '"' || LITERAL.test(token)) return token;
  throw unexpected(token, "a JSON value");
}

/** A scalar as text, in which null is blank. */
export function textOf(token: string): string {
  if (token[0] !== '"') return token === "null" ? "" : token;
  if (!token.includes("\\")) return token.slice(1, -1);
  try {
    return JSON.parse(token) as string;
  } catch {
    throw new InputError(`the string ${quote(token)} is not valid JSON`);
  }
}

/** After an opening bracket or a member: the first token of the next member, or undefined after the closing bracket. */
export function* nextMember(closer: string, isFirst: boolean): Parser<string | undefined> {
  const token = yield;
  if (token === closer) return undefined;
  if (isFirst) return token;
  if (token !== ",") throw unexpected(token, `"," or "${closer}"`);
  return yield;
}

/** Reads `"key":`, given its first token. */
export function* parseKey(token: string): Parser<string> {
  if (token[0] !== '"') throw unexpected(token, "a key in double quotes");
  const colon = yield;
  if (colon !== ":") throw unexpected(colon, '":"');
  return textOf(token);
}

/** Reads a whole value, given its first token. */
export function* parseValue(first: string, depth: number): Parser<Json> {
  if (!opens(first)) return scalar(first);
  checkDepth(depth);
  const closer = first === "[" ? "]" : "}";
  const value: Json = first === "[" ? [] : new Map<string, Json>();
  // This loop sees most of a file's tokens, so it does without the helpers above, which cost a generator each.
  let token = yield;
  while (token !== closer) {
    let key = "";
    if (value instanceof Map) {
      if (token[0] !== '"') throw unexpected(token, "a key in double quotes");
      key = textOf(token);
      if ((token = yield) !== ":") throw unexpected(token, '":"');
      token = yield;
    }
    const member = opens(token) ? yield* parseValue(token, depth + 1) : scalar(token);
    if (value instanceof Map) {
      if (value.size < MOST_MEMBERS) value.set(key, member);
    } else if (value.length < MOST_MEMBERS) value.push(member);
    token = yield;
    if (token === ",") token = yield;
    else if (token !== closer) throw unexpected(token, `"," or "${closer}"`);
  }
  return value;
}
