/** A sparse matrix A that grows by rows. Row i is at `starts[i]` up to `starts[i + 1]`. */
export class SparseRows {
  readonly starts = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];

  constructor(readonly dimension: number) {}

  get count(): number {
    return this.starts.length - 1;
  }

  push(indices: readonly number[], values: readonly number[]): void {
    for (let k = 0; k < indices.length; k++) {
      this.indices.push(indices[k]);
      this.values.push(values[k]);
    }
    this.starts.push(this.indices.length);
  }

  length(row: number): number {
    return this.starts[row + 1] - this.starts[row];
  }

  dot(row: number, vector: Float64Array): number {
    const { starts, indices, values } = this;
    let sum = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) sum += values[k] * vector[indices[k]];
    return sum;
  }

  /** Adds a multiple of a row to a vector. */
  addTo(vector: Float64Array, row: number, factor: number): void {
    const { starts, indices, values } = this;
    for (let k = starts[row]; k < starts[row + 1]; k++) vector[indices[k]] += factor * values[k];
  }

  /** A row that has most coordinates, such as a bound on their sum, or -1. The solvers treat it as a rank-one term. */
  wideRow(among: readonly number[]): number {
    return among.find((row) => this.length(row) > Math.max(4, this.dimension / 2)) ?? -1;
  }
}

/** Solves the Newton systems (A' D A) x = r, for the rows of A that it was made for. */
export interface NormalSolver {
  /** `scales` is the diagonal of D, by row. */
  factor(scales: Float64Array): void;
  solve(right: Float64Array): Float64Array;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** A pivot below this share of its first value is rounding noise, and is raised to it. */
export const LEAST_PIVOT = 1e-14;
