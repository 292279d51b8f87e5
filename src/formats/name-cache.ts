import { doubled } from "../graph/edge-list.js";
import { scramble } from "../graph/hash.js";

/** A slot holds a name's hash, its vertex plus one, and where its bytes start and end. */
const SLOT = 4;

/** Past this many bytes of names, further ones are not remembered. */
const MAX_POOL = 2 ** 30;

/** Remembers which vertex a run of bytes stood for, so that a name is decoded once however often it occurs. */
export class NameCache {
  #slots = new Int32Array(SLOT * 1024);
  #pool = new Uint8Array(4096);
  #poolSize = 0;
  #size = 0;
  #hash = 0;
  // A file cannot be made to collide under a seed that it does not know. The seed never affects a result.
  readonly #seed = (Math.random() * 2 ** 32) | 0;

  /** The vertex, or -1. */
  find(bytes: Uint8Array, start: number, end: number): number {
    let hash = this.#seed;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ bytes[i] ^ (hash >>> 15), 0x01000193);
    this.#hash = hash = scramble(hash) | 0;
    const slots = this.#slots;
    const pool = this.#pool;
    const mask = slots.length - SLOT;
    for (let slot = hash & mask; slots[slot + 1] !== 0; slot = (slot + SLOT) & mask) {
      if (slots[slot] !== hash || slots[slot + 3] - slots[slot + 2] !== end - start) continue;
      let i = start;
      for (let j = slots[slot + 2]; i < end && pool[j] === bytes[i]; j++) i++;
      if (i === end) return slots[slot + 1] - 1;
    }
    return -1;
  }

  /** Remembers the bytes that `find` has just missed. */
  add(bytes: Uint8Array, start: number, end: number, vertex: number): void {
    const from = this.#poolSize;
    if (from + end - start > MAX_POOL) return;
    while (from + end - start > this.#pool.length) this.#pool = doubled(this.#pool);
    for (let i = start; i < end; i++) this.#pool[this.#poolSize++] = bytes[i];
    this.#place(this.#hash, vertex + 1, from, this.#poolSize);
    if (++this.#size * 2 * SLOT <= this.#slots.length) return;
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += SLOT) {
      if (old[slot + 1] !== 0) this.#place(old[slot], old[slot + 1], old[slot + 2], old[slot + 3]);
    }
  }

  #place(hash: number, value: number, start: number, end: number): void {
    const slots = this.#slots;
    const mask = slots.length - SLOT;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0) slot = (slot + SLOT) & mask;
    slots[slot] = hash;
    slots[slot + 1] = value;
    slots[slot + 2] = start;
    slots[slot + 3] = end;
  }
}
