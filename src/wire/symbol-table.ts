import type { Coder } from "./coder.js";

/** Counts are halved when a context's total reaches this. */
const MOST_TOTAL = 2 ** 16 - 1;

/** What one sighting of a byte counts for, against 1 for all bytes not yet seen. */
const STEP = 2;

/** Bytes in contexts, each coded in one step by how often it has followed that context. It is quick, and learns slowly. */
export class SymbolTable {
  /** For each context, the bytes seen and their counts. Frequent ones drift to the front. */
  readonly #symbols: Uint8Array;
  readonly #counts: Uint16Array;
  readonly #lengths: Uint16Array;
  readonly #totals: Uint32Array;

  constructor(contexts: number) {
    this.#symbols = new Uint8Array(256 * contexts);
    this.#counts = new Uint16Array(256 * contexts);
    this.#lengths = new Uint16Array(contexts);
    this.#totals = new Uint32Array(contexts);
  }

  code(coder: Coder, context: number, byte: number): number {
    const symbols = this.#symbols;
    const counts = this.#counts;
    const first = 256 * context;
    const end = first + this.#lengths[context];
    const total = this.#totals[context];
    let at = first;
    let start = 0;
    if (coder.writing) for (; at < end && symbols[at] !== byte; at++) start += counts[at];
    else for (const point = coder.peek(total + 1); at < end && start + counts[at] <= point; at++) start += counts[at];

    if (at < end) {
      coder.take(start, counts[at], total + 1);
      byte = symbols[at];
    } else {
      coder.take(total, 1, total + 1);
      byte = coder.uniform(256, coder.writing ? byte : 0);
      // Only a faulty writer spells out a byte that is known, and so could overfill the list.
      if (end === first + 256) return byte;
      symbols[at] = byte;
      this.#lengths[context]++;
    }
    counts[at] += STEP;
    this.#totals[context] += STEP;
    if (at > first && counts[at] > counts[at - 1]) {
      const count = counts[at];
      symbols[at] = symbols[at - 1];
      counts[at] = counts[at - 1];
      symbols[at - 1] = byte;
      counts[at - 1] = count;
    }
    if (total + 2 * STEP > MOST_TOTAL) this.#halve(context);
    return byte;
  }

  #halve(context: number): void {
    let total = 0;
    for (let at = 256 * context, end = at + this.#lengths[context]; at < end; at++)
      total += this.#counts[at] = (this.#counts[at] + 1) >> 1;
    this.#totals[context] = total;
  }
}
