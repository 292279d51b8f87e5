// The paper's lemma on reweighting with approximate potentials, in whole numbers.
//
// If w + p(u) - p(v) >= -1/n^2 on every edge, rounding that up to a multiple of 1/n makes it nonnegative. A path
// gains less than 1 from the rounding, so the floor of a rounded distance, shifted back, is the true distance.
import { FRACTION_UNIT } from "../../convex/polytope.js";

/** A Point, with a coordinate for each vertex. */
export interface Potentials {
  readonly base: Float64Array;
  /** Left out when the point is whole. */
  readonly fractions?: Float64Array;
}

/** The n-ths that the fractions add to an edge's rounded weight, beyond w + base(u) - base(v). It may be negative. */
export function roundedParts(fractions: Float64Array, u: number, v: number): number {
  return Math.ceil((fractions.length * (fractions[u] - fractions[v])) / FRACTION_UNIT);
}

/** The true distance from `source` to `v`, given the rounded one as `whole + parts / n`. */
export function trueDistance(
  { base, fractions }: Potentials,
  source: number,
  v: number,
  whole: number,
  parts: number,
): number {
  const shifted = whole + base[v] - base[source];
  if (!fractions) return shifted;
  const n = fractions.length;
  const rest = parts * FRACTION_UNIT + n * (fractions[v] - fractions[source]);
  return shifted + (rest < 0 ? -1 : rest >= n * FRACTION_UNIT ? 1 : 0);
}

/**
 * Whole potentials with no slack, from a point that is feasible with slack 1/n^2. Around the circle, the fractions
 * leave a gap of at least 1/n. Once its upper end is moved to 0, no two are so far apart that the slack spans a floor.
 */
export function wholePotentials({ base, fractions }: Potentials): Float64Array {
  if (!fractions || fractions.length === 0) return base;
  const sorted = fractions.slice().sort();
  let cut = sorted[0];
  let widest = sorted[0] + FRACTION_UNIT - sorted[sorted.length - 1];
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] > widest) [cut, widest] = [sorted[i], sorted[i] - sorted[i - 1]];
  }
  return base.map((whole, v) => (fractions[v] < cut ? whole - 1 : whole));
}
