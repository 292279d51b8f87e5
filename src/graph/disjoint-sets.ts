/** A partition of 0 to size - 1 whose parts can be joined (union-find). The lowest member leads its part. */
export class DisjointSets {
  readonly #leaders: Int32Array;

  constructor(size: number) {
    this.#leaders = new Int32Array(size).map((_, member) => member);
  }

  leader(member: number): number {
    const leaders = this.#leaders;
    while (leaders[member] !== member) member = leaders[member] = leaders[leaders[member]];
    return member;
  }

  /** Returns whether the two were apart. */
  join(first: number, second: number): boolean {
    const a = this.leader(first);
    const b = this.leader(second);
    this.#leaders[Math.max(a, b)] = Math.min(a, b);
    return a !== b;
  }
}
