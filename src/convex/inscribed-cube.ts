// The largest cube inside a polytope, by the simplex method in exact arithmetic. Floating point can fail to find an
// interior point that exists, so this is what decides that a user's polytope is empty.
import { integerRow, magnitude, pointOf } from "./integers.js";
import { type Box, type Point, type Row, boxRows } from "./polytope.js";

interface Cube {
  readonly center: Point;
  /** Half of its side, as a fraction with a positive denominator. It is negative if the polytope is empty. */
  readonly radius: readonly [bigint, bigint];
}

/**
 * Maximizes r subject to a x + r |a| <= b for every row, where |a| is the sum of the coefficients' sizes, which must
 * not be 0. With x = lower + z and r = q - shift for a large enough shift, z = 0 and q = 0 is a feasible start.
 */
export function inscribedCube(box: Box, cuts: readonly Row[]): Cube {
  const n = box.lower.length;
  const lower = Array.from(box.lower, BigInt);
  const rows = [...boxRows(box), ...cuts].map((row) => {
    const scaled = integerRow(row, n);
    const coefficients = scaled.slice(0, n);
    const norm = coefficients.reduce((sum, value) => sum + magnitude(value), 0n);
    return [...coefficients, norm, coefficients.reduce((room, value, i) => room - value * lower[i], scaled[n])];
  });
  const shift = rows.reduce((most, row) => (-row[n + 1] > most ? -row[n + 1] : most), 0n);
  for (const row of rows) row[n + 1] += shift * row[n];

  const { values, denominator } = maximizeLast(rows, n + 1);
  return {
    center: pointOf(
      lower.map((least, i) => least * denominator + values[i]),
      denominator,
    ),
    radius: [values[n] - shift * denominator, denominator],
  };
}

/**
 * Maximizes the last of `count` nonnegative variables. A row is its coefficients and then its bound, which is not
 * negative. The tableau stays whole by sharing one denominator, and Bland's rule keeps it from cycling.
 */
function maximizeLast(rows: bigint[][], count: number): { values: bigint[]; denominator: bigint } {
  const objective = Array.from({ length: count + 1 }, (_, j) => (j === count - 1 ? -1n : 0n));
  const columnVariables = Array.from({ length: count }, (_, j) => j);
  const rowVariables = rows.map((_, i) => count + i);
  let denominator = 1n;
  for (;;) {
    let column = -1;
    for (let j = 0; j < count; j++)
      if (objective[j] < 0n && (column < 0 || columnVariables[j] < columnVariables[column])) column = j;
    if (column < 0) break;
    let leaving = -1;
    rows.forEach((row, i) => {
      if (row[column] <= 0n) return;
      const lead = leaving < 0 ? -1n : row[count] * rows[leaving][column] - rows[leaving][count] * row[column];
      if (lead < 0n || (lead === 0n && rowVariables[i] < rowVariables[leaving])) leaving = i;
    });
    const pivotRow = rows[leaving];
    const pivot = pivotRow[column];
    for (const row of [...rows, objective]) {
      if (row === pivotRow) continue;
      const factor = row[column];
      for (let j = 0; j <= count; j++) row[j] = (row[j] * pivot - factor * pivotRow[j]) / denominator;
      row[column] = -factor;
    }
    pivotRow[column] = denominator;
    denominator = pivot;
    [columnVariables[column], rowVariables[leaving]] = [rowVariables[leaving], columnVariables[column]];
  }
  const values = Array.from({ length: count }, (_, j) =>
    rowVariables.includes(j) ? rows[rowVariables.indexOf(j)][count] : 0n,
  );
  return { values, denominator };
}
