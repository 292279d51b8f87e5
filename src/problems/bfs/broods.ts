// What one site adds to one level: some parents in the level above, each with its children.
import type { Adjacency } from "../../graph/adjacency.js";
import { type Coder, demand } from "../../wire/coder.js";
import { Flags, Gaps, Integers } from "../../wire/numbers.js";
import { Subsets } from "../../wire/subset.js";
import type { LevelTree } from "./level-tree.js";

interface Broods {
  /** The parents, as ascending positions in their level. */
  readonly places: readonly number[];
  /** How many children each has. */
  readonly sizes: readonly number[];
  /** Brood after brood, each ascending. */
  readonly children: Int32Array;
}

/** A parent waits until no other has more than this many times its children. */
const PATIENCE = 1.25;

/** Finds this site's broods. Large ones are cheap to name, so the children are covered greedily by few parents. */
export class BroodFinder {
  readonly #own: Adjacency;
  readonly #tree: LevelTree;
  /** By vertex: the last count that saw it, or Infinity while it is in a brood. */
  readonly #seen: Float64Array;
  readonly #found: Int32Array;
  #counts = 0;

  constructor(own: Adjacency, tree: LevelTree) {
    this.#own = own;
    this.#tree = tree;
    this.#seen = new Float64Array(tree.levels.length);
    this.#found = new Int32Array(tree.levels.length);
  }

  /** Every vertex that an own edge lifts to `level`, from further down or from outside the tree. Null if none. */
  find(level: number): Broods | null {
    const frontier = this.#tree.verticesAt(level - 1);
    const found = this.#found;
    const taken: [place: number, start: number, end: number][] = [];
    let total = 0;
    // A bound only falls, so a parent whose bound is under the bar needs no new count.
    const bounds = Array.from(frontier, (u) => this.#gather(u, level, 0));
    let waiting = [...bounds.keys()].filter((place) => bounds[place] > 0);
    while (waiting.length > 0) {
      const bar = waiting.reduce((most, place) => Math.max(most, bounds[place]), 0) / PATIENCE;
      waiting = waiting.filter((place) => {
        if (bounds[place] >= bar) bounds[place] = this.#gather(frontier[place], level, total);
        if (bounds[place] < bar) return bounds[place] > 0;
        const end = total + bounds[place];
        taken.push([place, total, end]);
        while (total < end) this.#seen[found[total++]] = Infinity;
        return false;
      });
    }
    if (total === 0) return null;

    taken.sort((a, b) => a[0] - b[0]);
    const children = new Int32Array(total);
    let size = 0;
    for (const [, start, end] of taken) {
      if (end - start > 1) found.subarray(start, end).sort();
      for (let i = start; i < end; i++) this.#seen[(children[size++] = found[i])] = 0;
    }
    return { places: taken.map(([place]) => place), sizes: taken.map(([, start, end]) => end - start), children };
  }

  /** Lists the children that `u` could still have, from `start` on, and counts them. */
  #gather(u: number, level: number, start: number): number {
    const { offsets, ends } = this.#own;
    const { levels } = this.#tree;
    const seen = this.#seen;
    const stamp = ++this.#counts;
    let end = start;
    for (let i = offsets[u]; i < offsets[u + 1]; i++) {
      const v = ends[i];
      if ((levels[v] >= 0 && levels[v] <= level) || seen[v] >= stamp) continue;
      seen[v] = stamp;
      this.#found[end++] = v;
    }
    return end - start;
  }
}

/** In a brood of at most this size, a child with a name near its parent's is coded by the difference. */
const SMALL_BROOD = 3;
const NEARNESS = 32;

export class BroodCodec {
  readonly #tree: LevelTree;
  readonly #places = new Subsets();
  readonly #extras = new Gaps();
  readonly #sizes = new Gaps();
  readonly #gaps = new Gaps();
  readonly #isNear = new Flags(1, 0.5);
  readonly #offsets = new Integers(7);

  constructor(tree: LevelTree) {
    this.#tree = tree;
  }

  /** Codes broods and adds them to the tree, which must have nothing below `level`. */
  code(coder: Coder, level: number, broods?: Broods): void {
    const tree = this.#tree;
    const frontier = tree.verticesAt(level - 1);
    const places = frontier.length === 1 ? [0] : this.#places.code(coder, frontier.length, broods?.places);
    // Each parent has one child, and a share of the extra ones.
    let extra = this.#extras.code(coder, places.length, broods && broods.children.length - places.length);
    demand(places.length > 0 && places.length + extra <= tree.unreached.total, "a level has an impossible size");
    for (let i = 0, next = 0; i < places.length; i++) {
      const left = places.length - i;
      const share =
        left === 1 || extra === 0 ? extra : this.#sizes.code(coder, extra / left, broods && broods.sizes[i] - 1);
      demand(share <= extra, "a level has more vertices than it declares");
      extra -= share;
      this.#codeBrood(coder, frontier[places[i]], share + 1, broods?.children, next);
      next += share + 1;
    }
  }

  #codeBrood(coder: Coder, parent: number, size: number, given: Int32Array | undefined, start: number): void {
    const tree = this.#tree;
    const { unreached, levels } = tree;
    // How many unreached vertices come before the last child.
    let passed = 0;
    for (let i = 0; i < size; i++) {
      let v = given ? given[start + i] : parent;
      if (size <= SMALL_BROOD && this.#isNear.code(coder, 0, NEARNESS * Math.abs(v - parent) < levels.length)) {
        v = parent + this.#offsets.code(coder, v - parent);
        demand(levels[v] === -1, "a child is in the tree already");
        passed = unreached.before(v);
      } else {
        const left = size - i;
        const slack = unreached.total - passed - left;
        const gap = given && unreached.before(v) - passed;
        demand(slack >= 0, "a child is out of range");
        const coded =
          left === 1 || slack === 0 ? coder.uniform(slack + 1, gap) : this.#gaps.code(coder, slack / (left + 1), gap);
        demand(coded <= slack, "a child is out of range");
        v = unreached.find((passed += coded));
      }
      tree.add(v, parent);
    }
  }
}
