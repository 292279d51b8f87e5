// Several contexts predict each bit of a byte, and a small learned mixer weighs their opinions.
import { bitLength, exp, ln } from "../graph/arithmetic.js";
import type { Coder } from "./coder.js";

const INPUTS = 6;
const RESOLUTION = 4096;
/** The mixer's sums are clamped to this many units of log-odds. */
const SPAN = 10;
const LEARNING_RATE = 0.02;

export class ByteMixer {
  readonly #logOdds = Float64Array.from({ length: RESOLUTION }, (_, i) => ln((i + 0.5) / (RESOLUTION - i - 0.5)));
  readonly #chances = Float64Array.from({ length: RESOLUTION + 1 }, (_, i) => {
    return 1 / (1 + exp(SPAN - (2 * SPAN * i) / RESOLUTION));
  });
  /** Pairs of the chance of a 1, in 16 bits offset by a half, and the number of bits seen. Contexts are hashed in. */
  readonly #counters: Int16Array;
  readonly #shift: number;
  readonly #mixer = new Float64Array(4 * INPUTS).fill(0.3);
  readonly #contexts = new Int32Array(INPUTS);
  readonly #slots = new Int32Array(INPUTS);
  readonly #opinions = new Float64Array(INPUTS);

  /** `count` is about how many strings will pass through. */
  constructor(count: number) {
    const tableBits = Math.min(22, bitLength(count) + 9);
    this.#counters = new Int16Array(2 << tableBits);
    this.#shift = 32 - tableBits;
  }

  code(coder: Coder, history: number, position: number, above: number, byte: number): number {
    const contexts = this.#contexts;
    contexts[0] = above >> 8;
    contexts[1] = history & 0xff;
    contexts[2] = history & 0xffff;
    contexts[3] = history;
    contexts[4] = above;
    contexts[5] = 2 * Math.min(position, 255) + (above >> 8);
    for (let i = 0; i < INPUTS; i++) contexts[i] = Math.imul(contexts[i] + 1, 0x2c9277b5) + Math.imul(i, 0x5f356495);
    let node = 1;
    for (let bit = 7; bit >= 0; bit--) {
      const row = INPUTS * (2 * (above >> 8) + (bit < 4 ? 1 : 0));
      node = 2 * node + this.#codeBit(coder, node, row, (byte >> bit) & 1);
    }
    return node - 256;
  }

  #codeBit(coder: Coder, node: number, row: number, bit: number): number {
    const counters = this.#counters;
    const mixer = this.#mixer;
    const opinions = this.#opinions;
    const slots = this.#slots;
    let sum = 0;
    for (let i = 0; i < INPUTS; i++) {
      const slot = (slots[i] = 2 * (Math.imul(this.#contexts[i] ^ node, 0x9e3779b1) >>> this.#shift));
      // A context seen only a few times is trusted less.
      const seen = counters[slot + 1];
      opinions[i] = (this.#logOdds[(counters[slot] + 32768) >> 4] * seen) / (seen + 1.5);
      sum += mixer[row + i] * opinions[i];
    }
    const chance = this.#chances[Math.round(((Math.min(Math.max(sum, -SPAN), SPAN) + SPAN) * RESOLUTION) / (2 * SPAN))];
    bit = coder.chance(chance, bit === 1) ? 1 : 0;
    for (let i = 0; i < INPUTS; i++) {
      const slot = slots[i];
      mixer[row + i] += LEARNING_RATE * (bit - chance) * opinions[i];
      counters[slot] += Math.trunc(((bit ? 32767 : -32768) - counters[slot]) / (counters[slot + 1] + 1.5));
      if (counters[slot + 1] < 255) counters[slot + 1]++;
    }
    return bit;
  }
}
