// Compresses sorted strings. Each is the length of the prefix that it shares with the last one, then its other bytes.
import { ByteMixer } from "./byte-mixer.js";
import { Coder, demand } from "./coder.js";
import { Flags, codeCount } from "./numbers.js";
import { SymbolTable } from "./symbol-table.js";

/** No UTF-8 text has this byte, so it can end a string. */
const END = 0xff;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/**
 * How bytes are predicted. `mixed` is the smallest on words. The others are many times quicker: `columns` goes by a
 * byte's position, which suits UUIDs and hashes, and `pairs` by the two bytes before it.
 */
export type TextStyle = "mixed" | "columns" | "pairs";

interface ByteModel {
  /** `history` is the last four bytes. `above` is the last string's byte here, plus 256 at the first that differs. */
  code(coder: Coder, history: number, position: number, above: number, byte: number): number;
}

const PAIR_BITS = 14;

function byteModel(style: TextStyle, count: number): ByteModel {
  if (style === "mixed") return new ByteMixer(count);
  const byColumn = style === "columns";
  const table = new SymbolTable(256 + (byColumn ? 256 : 2 ** PAIR_BITS));
  return {
    code(coder, history, position, above, byte) {
      if (above >= 256) return table.code(coder, above - 256, byte);
      const context = byColumn ? Math.min(position, 255) : Math.imul(history & 0xffff, 0x9e3779b1) >>> (32 - PAIR_BITS);
      return table.code(coder, 256 + context, byte);
    },
  };
}

export class SortedTextModel {
  readonly #bytes: ByteModel;
  readonly #shares = new Flags(32 * 32);
  readonly #mostLength: number;
  #previous: Uint8Array;
  #current: Uint8Array;
  #previousLength = 0;
  #previousShared = 0;

  /** `count` is about how many strings will pass through, and none is longer than `mostLength`. */
  constructor(count: number, mostLength: number, style: TextStyle = "mixed") {
    this.#bytes = byteModel(style, count);
    this.#mostLength = mostLength;
    this.#previous = new Uint8Array(3 * mostLength + 1);
    this.#current = new Uint8Array(3 * mostLength + 1);
  }

  /** Trains on strings that writer and reader both have. */
  learn(strings: readonly string[]): void {
    const scratch = new Coder();
    for (const text of strings) this.code(scratch, text);
    this.#previousLength = 0;
  }

  code(coder: Coder, text?: string): string {
    const previous = this.#previous;
    const current = this.#current;
    let shared = 0;
    if (text !== undefined) {
      current[encoder.encodeInto(text, current).written] = END;
      while (shared < this.#previousLength && previous[shared] === current[shared]) shared++;
    }
    const short = this.#shares.tree(coder, 32 * Math.min(this.#previousShared, 31), 5, Math.min(shared, 31));
    shared = short < 31 ? short : 31 + codeCount(coder, current.length, Math.max(shared - 31, 0));
    demand(shared <= this.#previousLength, "a name shares more than the one before it has");

    let length = 0;
    let history = 0;
    for (; length < shared; length++) history = (history << 8) | (current[length] = previous[length]);
    for (; ; length++) {
      demand(length < current.length, "a name is too long");
      // The first new byte must pass the one above it, and later ones often repeat it.
      const above = (length < this.#previousLength ? previous[length] : END) + (length === shared ? 256 : 0);
      const byte = this.#bytes.code(coder, history, length, above, current[length]);
      if (byte === END) break;
      current[length] = byte;
      history = (history << 8) | byte;
    }
    this.#previous = current;
    this.#current = previous;
    this.#previousLength = length;
    this.#previousShared = shared;
    return text ?? this.#decode(current.subarray(0, length));
  }

  #decode(bytes: Uint8Array): string {
    let text: string | undefined;
    try {
      text = decoder.decode(bytes);
    } catch {
      // Refused below.
    }
    demand(text !== undefined && text.length <= this.#mostLength, "a name is not UTF-8, or is too long");
    return text;
  }
}
