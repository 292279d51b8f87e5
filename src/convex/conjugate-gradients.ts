// Solves A' D A x = r by conjugate gradients, for graphs too large to factor. Near a polytope's faces the scales D
// span many orders of magnitude, so the preconditioner solves exactly on a heaviest spanning forest of the two-term
// rows, and keeps only the diagonal of the others.
import { buildAdjacency } from "../graph/adjacency.js";
import { DisjointSets } from "../graph/disjoint-sets.js";
import { EdgeBuffer } from "../graph/edge-list.js";
import { LEAST_PIVOT, type NormalSolver, type SparseRows, dot } from "./sparse-rows.js";

/** A Newton step need not be exact. This bounds its error, in the norm in which a step of 1 is large. */
const TOLERANCE = 1e-2;

/** About how many row products one solve may take. It bounds the time on large graphs, at some loss of centrality. */
const WORK = 1e7;
const LEAST_STEPS = 25;

export class ConjugateGradients implements NormalSolver {
  readonly #rows: SparseRows;
  /** The rows of one or two terms, and the longer ones. */
  readonly #short: readonly number[];
  readonly #long: readonly number[];
  /** The short rows' part of the matrix: its diagonal, and for each row of two terms its entry off the diagonal. */
  readonly #diagonal: Float64Array;
  #pairs = new EdgeBuffer().list();
  #scales: Float64Array = new Float64Array(0);
  /** The forest, parents first: each coordinate's parent or -1, its pivot, and its entry of L. */
  readonly #order: Int32Array;
  readonly #parents: Int32Array;
  readonly #pivots: Float64Array;
  readonly #shares: Float64Array;

  constructor(rows: SparseRows, active: readonly number[]) {
    const n = rows.dimension;
    this.#rows = rows;
    this.#short = active.filter((row) => rows.length(row) <= 2);
    this.#long = active.filter((row) => rows.length(row) > 2);
    this.#diagonal = new Float64Array(n);
    this.#order = new Int32Array(n);
    this.#parents = new Int32Array(n);
    this.#pivots = new Float64Array(n);
    this.#shares = new Float64Array(n);
  }

  factor(scales: Float64Array): void {
    const rows = this.#rows;
    const { dimension: n, starts, indices, values } = rows;
    this.#scales = scales;
    const diagonal = this.#diagonal.fill(0);
    const addSquares = (sums: Float64Array, row: number): void => {
      for (let k = starts[row]; k < starts[row + 1]; k++) sums[indices[k]] += scales[row] * values[k] * values[k];
    };
    const pairs = new EdgeBuffer();
    for (const row of this.#short) {
      const k = starts[row];
      addSquares(diagonal, row);
      if (rows.length(row) === 2) pairs.push(indices[k], indices[k + 1], scales[row] * values[k] * values[k + 1]);
    }
    const pivots = this.#pivots;
    pivots.set(diagonal);
    const wide = rows.wideRow(this.#long);
    for (const row of this.#long) if (row !== wide) addSquares(pivots, row);

    const { tails, heads, weights: entries } = (this.#pairs = pairs.list());
    const sets = new DisjointSets(n);
    const forest = new EdgeBuffer();
    for (const e of Array.from(tails.keys()).sort((a, b) => Math.abs(entries[b]) - Math.abs(entries[a]))) {
      if (sets.join(tails[e], heads[e])) forest.push(tails[e], heads[e], entries[e]);
    }

    const { offsets, ends, weights } = buildAdjacency(n, forest.list(), "both");
    const order = this.#order;
    const parents = this.#parents.fill(-2);
    const shares = this.#shares;
    for (let root = 0, size = 0, next = 0; root < n; root++) {
      if (parents[root] === -2) parents[(order[size++] = root)] = -1;
      for (; next < size; next++) {
        for (let u = order[next], i = offsets[u]; i < offsets[u + 1]; i++) {
          if (parents[ends[i]] !== -2) continue;
          parents[(order[size++] = ends[i])] = u;
          shares[ends[i]] = weights[i];
        }
      }
    }
    const floors = pivots.map((pivot) => LEAST_PIVOT * pivot);
    for (let position = n - 1; position >= 0; position--) {
      const v = order[position];
      pivots[v] = Math.max(pivots[v], floors[v]);
      if (parents[v] < 0) continue;
      pivots[parents[v]] -= (shares[v] * shares[v]) / pivots[v];
      shares[v] /= pivots[v];
    }
  }

  solve(right: Float64Array): Float64Array {
    const rows = this.#rows;
    const n = rows.dimension;
    const x = new Float64Array(n);
    const residual = right.slice();
    const product = new Float64Array(n);
    const guess = new Float64Array(n);
    const direction = new Float64Array(n);
    let previous = Infinity;
    for (let step = 0; step < Math.max(LEAST_STEPS, WORK / rows.count); step++) {
      this.#precondition(residual, guess);
      const size = dot(residual, guess);
      if (!(size > TOLERANCE * TOLERANCE)) break;
      for (let v = 0; v < n; v++) direction[v] = guess[v] + (size / previous) * direction[v];
      previous = size;
      this.#multiply(direction, product);
      const length = size / dot(direction, product);
      for (let v = 0; v < n; v++) {
        x[v] += length * direction[v];
        residual[v] -= length * product[v];
      }
    }
    return x;
  }

  #multiply(x: Float64Array, product: Float64Array): void {
    const diagonal = this.#diagonal;
    const { tails, heads, weights } = this.#pairs;
    for (let v = 0; v < x.length; v++) product[v] = diagonal[v] * x[v];
    for (let e = 0; e < tails.length; e++) {
      product[tails[e]] += weights[e] * x[heads[e]];
      product[heads[e]] += weights[e] * x[tails[e]];
    }
    for (const row of this.#long) this.#rows.addTo(product, row, this.#scales[row] * this.#rows.dot(row, x));
  }

  #precondition(right: Float64Array, x: Float64Array): void {
    const order = this.#order;
    const parents = this.#parents;
    const shares = this.#shares;
    x.set(right);
    for (let position = order.length - 1; position >= 0; position--) {
      const v = order[position];
      if (parents[v] >= 0) x[parents[v]] -= shares[v] * x[v];
    }
    const pivots = this.#pivots;
    for (let position = 0; position < order.length; position++) {
      const v = order[position];
      x[v] = x[v] / pivots[v] - (parents[v] >= 0 ? shares[v] * x[parents[v]] : 0);
    }
  }
}
