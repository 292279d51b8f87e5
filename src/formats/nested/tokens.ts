// Feeds the tokens of a stream to a parser that is written as a generator: each `yield` asks for the next token.
import { InputError, quote } from "../../graph/errors.js";
import type { ByteStream } from "../byte-stream.js";
import type { Collector } from "../collector.js";
import { MAX_DEPTH, MAX_LINE_LENGTH, megabytes } from "../limits.js";

export type Parser<Result = void> = Generator<void, Result, string>;

/** The token after the last. */
export const END = "";

/** A token that ends this close to the end of the text at hand might go on, as `1` does in `1e-5`. */
const LOOKAHEAD = 4;

/** `pattern` is sticky, and matches one token or else, in its first group, one comment. Space is skipped before it. */
export async function parseTokens(
  text: ByteStream,
  pattern: RegExp,
  parser: Parser,
  collector: Collector,
): Promise<void> {
  const decoder = new TextDecoder();
  let window = "";
  let at = 0;
  let linesBefore = 0;
  collector.where = () => `line ${linesBefore + countLines(window, at) + 1}`;
  parser.next();
  for (let ended = false; !ended;) {
    if (window.length - at > MAX_LINE_LENGTH) throw tooLong();
    const chunk = await text.takeAtLeast(Math.max(1, window.length - at - 2 ** 16));
    ended = chunk.length === 0;
    linesBefore += countLines(window, at);
    window = window.slice(at) + decoder.decode(chunk, { stream: true });
    const safe = ended ? window.length : window.length - LOOKAHEAD;
    for (at = 0; ;) {
      while (at < safe && isSpace(window.charCodeAt(at))) at++;
      if (at >= safe) break;
      const match = matchAt(pattern, window, at);
      if (!match && ended) throw unreadable(window.slice(at, at + 30));
      if (!match || pattern.lastIndex > safe) break;
      if (match[1] === undefined) parser.next(match[0]);
      at += match[0].length;
    }
  }
  parser.next(END);
  collector.leave();
}

function isSpace(code: number): boolean {
  return code <= 32 || code === 0xa0 || code === 0xfeff;
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  try {
    return pattern.exec(text);
  } catch {
    throw tooLong(); // Millions of escapes in one string exhaust the matcher's stack.
  }
}

function countLines(text: string, end: number): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf("\n", at + 1)) >= 0 && at < end;) count++;
  for (let at = -1; (at = text.indexOf("\r", at + 1)) >= 0 && at < end;) if (text[at + 1] !== "\n") count++;
  return count;
}

function tooLong(): InputError {
  return new InputError(
    `no token ends within the limit of ${megabytes(MAX_LINE_LENGTH)}; look for a stray character or quote`,
  );
}

function unreadable(text: string): InputError {
  const isOpen = /^("|<|\/\*)/.test(text);
  return new InputError(
    isOpen ? `${quote(text)} is never closed; the file may be truncated` : `cannot read ${quote(text)}; correct it`,
  );
}

export function unexpected(token: string, expected: string): InputError {
  if (token === END) return new InputError(`the file ends where ${expected} should follow, so it is truncated`);
  return new InputError(`expected ${expected}, but found ${quote(token)}`);
}

export function checkDepth(depth: number): void {
  if (depth > MAX_DEPTH) throw new InputError(`brackets nest deeper than the limit of ${MAX_DEPTH}`);
}
