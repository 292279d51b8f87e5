// Solves A' D A x = r by conjugate gradients, for graphs too large to factor. Near a polytope's faces the scales D
// span many orders of magnitude, so the preconditioner solves exactly on a heaviest spanning forest of the two-term
// rows, and keeps only the diagonal of the others.
import { buildAdjacency } from "../graph/adjacency.js";
import { DisjointSets } from "../graph/disjoint-sets.js";
import { EdgeBuffer } from "../graph/edge-list.js";
import { LEAST_PIVOT, type NormalSolver, type SparseRows, dot } from "./sparse-rows.js";

/** A Newton step need not be exact. This bounds the squared error, in the norm in which a step of 1 is large. */
const TOLERANCE = 1e-3;

/** About how many row products one solve may take. It bounds the time on large graphs, at some loss of centrality. */
const WORK = 1e7;
const LEAST_STEPS = 25;

export class ConjugateGradients implements NormalSolver {
  readonly #rows: SparseRows;
  readonly #active: readonly number[];
  #scales: Float64Array = new Float64Array(0);
  /** The forest, parents first: each coordinate's parent or -1, its pivot, and its entry of L. */
  readonly #order: Int32Array;
  readonly #parents: Int32Array;
  readonly #pivots: Float64Array;
  readonly #shares: Float64Array;

  constructor(rows: SparseRows, active: readonly number[]) {
    const n = rows.dimension;
    this.#rows = rows;
    this.#active = active;
    this.#order = new Int32Array(n);
    this.#parents = new Int32Array(n);
    this.#pivots = new Float64Array(n);
    this.#shares = new Float64Array(n);
  }

  factor(scales: Float64Array): void {
    const rows = this.#rows;
    const { dimension: n, starts, indices, values } = rows;
    this.#scales = scales;
    const pivots = this.#pivots.fill(0);
    const wide = rows.wideRow(this.#active);
    for (const row of this.#active) {
      for (let k = starts[row]; row !== wide && k < starts[row + 1]; k++)
        pivots[indices[k]] += scales[row] * values[k] * values[k];
    }
    const sets = new DisjointSets(n);
    const forest = new EdgeBuffer();
    for (const row of this.#active.filter((row) => rows.length(row) === 2).sort((a, b) => scales[b] - scales[a])) {
      const k = starts[row];
      if (sets.join(indices[k], indices[k + 1]))
        forest.push(indices[k], indices[k + 1], scales[row] * values[k] * values[k + 1]);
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
      product.fill(0);
      for (const row of this.#active) rows.addTo(product, row, this.#scales[row] * rows.dot(row, direction));
      const length = size / dot(direction, product);
      for (let v = 0; v < n; v++) {
        x[v] += length * direction[v];
        residual[v] -= length * product[v];
      }
    }
    return x;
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
    for (const v of order) x[v] = x[v] / this.#pivots[v] - (parents[v] >= 0 ? shares[v] * x[parents[v]] : 0);
  }
}
