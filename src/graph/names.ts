import type { Hash } from "./hash.js";

/** The number that a name spells, if it is the usual spelling of a whole number of at most 15 digits; else -1. */
export function integerName(name: string): number {
  const { length } = name;
  if (length === 0 || length > 15 || (length > 1 && name.charCodeAt(0) === 48)) return -1;
  let value = 0;
  for (let i = 0; i < length; i++) {
    const digit = name.charCodeAt(i) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/**
 * A set of vertex names in the order that all sites share: integer names by value, then the others by UTF-16 code
 * unit. A vertex is its position in that order.
 */
export class Names {
  readonly size: number;
  #stringIndex: Map<string, number> | undefined;

  /** Both lists are sorted and free of repeats. */
  constructor(
    readonly integers: Float64Array = new Float64Array(0),
    readonly strings: readonly string[] = [],
  ) {
    this.size = integers.length + strings.length;
  }

  at(vertex: number): string {
    const { integers } = this;
    return vertex < integers.length ? String(integers[vertex]) : this.strings[vertex - integers.length];
  }

  /** The position of a name, or -1. */
  indexOf(name: string): number {
    const value = integerName(name);
    if (value >= 0) return this.indexOfInteger(value);
    if (!this.#stringIndex) {
      this.#stringIndex = new Map();
      for (let i = 0; i < this.strings.length; i++) this.#stringIndex.set(this.strings[i], this.integers.length + i);
    }
    return this.#stringIndex.get(name) ?? -1;
  }

  indexOfInteger(value: number): number {
    const { integers } = this;
    const last = integers.length - 1;
    if (last < 0 || value < integers[0] || value > integers[last]) return -1;
    // Distinct integers differ by at least one, which pins the position at once when few are missing.
    let low = Math.max(0, last - (integers[last] - value));
    let high = Math.min(last, value - integers[0]);
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (integers[middle] < value) low = middle + 1;
      else high = middle;
    }
    return integers[low] === value ? low : -1;
  }

  /** The names at the positions that pass a test. */
  filter(keep: (vertex: number) => boolean): Names {
    const offset = this.integers.length;
    return new Names(
      this.integers.filter((_, i) => keep(i)),
      this.strings.filter((_, i) => keep(offset + i)),
    );
  }

  /** For each name here, its position in another set, or -1. */
  positionsIn(other: Names): Int32Array {
    const positions = new Int32Array(this.size);
    locate(this.integers, other.integers, positions, 0);
    locate(this.strings, other.strings, positions.subarray(this.integers.length), other.integers.length);
    return positions;
  }

  without(other: Names): Names {
    const positions = this.positionsIn(other);
    return this.filter((vertex) => positions[vertex] < 0);
  }

  union(other: Names): Names {
    const added = other.without(this);
    if (added.size === 0) return this;
    const integers = new Float64Array(this.integers.length + added.integers.length);
    integers.set(this.integers);
    integers.set(added.integers, this.integers.length);
    return new Names(integers.sort(), this.strings.concat(added.strings).sort());
  }

  addTo(hash: Hash): Hash {
    hash.word(this.integers.length).word(this.strings.length);
    for (const value of this.integers) hash.integer(value);
    for (const name of this.strings) hash.text(name);
    return hash;
  }
}

function locate<T>(items: ArrayLike<T>, among: ArrayLike<T>, positions: Int32Array, offset: number): void {
  for (let i = 0, j = 0; i < items.length; i++) {
    while (j < among.length && among[j] < items[i]) j++;
    positions[i] = j < among.length && among[j] === items[i] ? offset + j : -1;
  }
}
