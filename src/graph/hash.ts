/** Scrambles 32 bits, one to one. */
export function scramble(value: number): number {
  let mixed = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

/** A 64-bit hash of a sequence of values. It catches accidents, and is no defense against a forger. */
export class Hash {
  #low = 0x243f6a88;
  #high = 0x13198a2e;

  /** Adds the low 32 bits of a whole number. */
  word(value: number): this {
    const low = Math.imul(this.#low ^ value, 0x9e3779b1);
    const high = Math.imul(this.#high + ((low << 13) | (low >>> 19)), 0x85ebca77);
    this.#high = (high << 17) | (high >>> 15);
    this.#low = (low + this.#high) | 0;
    return this;
  }

  /** Adds a whole number below 2^53 in size. */
  integer(value: number): this {
    return this.word(value | 0).word(Math.floor(value / 0x1_0000_0000));
  }

  text(value: string): this {
    this.word(value.length);
    for (let i = 0; i < value.length; i++) this.word(value.charCodeAt(i));
    return this;
  }

  /** The hash so far, as two unsigned words. */
  digest(): [number, number] {
    const first = scramble(this.#low ^ scramble(this.#high));
    return [first, scramble(this.#high + first)];
  }
}
