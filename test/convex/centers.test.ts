import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Cholesky } from "../../src/convex/cholesky.js";
import { ConjugateGradients } from "../../src/convex/conjugate-gradients.js";
import { centerOf } from "../../src/convex/cutting-plane.js";
import { inscribedCube } from "../../src/convex/inscribed-cube.js";
import { FRACTION_UNIT, uniformBox } from "../../src/convex/polytope.js";
import { SparseRows } from "../../src/convex/sparse-rows.js";
import { Random } from "../../src/graph/random.js";
import { PeerError, UsageError, linkPair, simulateFeasibility, solveFeasibility } from "../../src/index.js";
import { forAll } from "../support/graphs.js";

const coordinatesOf = ({ base, fractions }) => Array.from(base, (whole, i) => whole + fractions[i] / FRACTION_UNIT);
const sumRow = (n, bound) => ({ indices: [...Array(n).keys()], coefficients: Array(n).fill(1), bound });

test("the center of mass and volume of a simplex are exact", () => {
  const center = centerOf("mass", uniformBox(5, 1));
  center.add(sumRow(5, 1));
  const { volume, center: point } = center.measure();
  expect(volume[1]).toBe(120n * volume[0]);
  for (const numerator of point.slice(0, 5)) expect(6n * numerator).toBe(point[5]);
  center.add(sumRow(5, 0));
  expect(center.find()).toBeNull();
});

test("a repeated row pushes the analytic center much further than the volumetric one", () => {
  const [analytic, volumetric] = ["analytic", "volumetric"].map((kind) => {
    const center = centerOf(kind, uniformBox(1, 1000));
    for (let i = 0; i < 50; i++) center.add({ indices: [0], coefficients: [1], bound: 10 });
    center.find();
    return coordinatesOf(center.find())[0];
  });
  expect(analytic).toBeCloseTo(10 / 51, 1);
  // It minimizes 1 / x^2 + 50 / (10 - x)^2.
  expect(volumetric).toBeCloseTo(10 / (1 + Math.cbrt(50)), 1);
});

test.each([Cholesky, ConjugateGradients])(
  "%o solves the Newton system, with a row of all coordinates in it",
  (Solver) => {
    const [n, random] = [40, new Random(1)];
    const rows = new SparseRows(n);
    for (let v = 0; v < n; v++) rows.push([v], [1]);
    for (let v = 0; v < 2 * n; v++) rows.push([v % n, ((v % n) + 1 + random.below(n - 1)) % n], [1, v % 2 ? 1 : -1]);
    rows.push(sumRow(n).indices, sumRow(n).coefficients);
    const active = [...Array(rows.count).keys()];
    const scales = Float64Array.from(active, () => 10 ** random.below(5));
    const expected = Float64Array.from({ length: n }, () => random.below(100));
    const right = new Float64Array(n);
    for (const row of active) rows.addTo(right, row, scales[row] * rows.dot(row, expected));
    const solver = new Solver(rows, active);
    solver.factor(scales);
    solver.solve(right).forEach((value, v) => expect(value).toBeCloseTo(expected[v], 1));
    if (Solver === Cholesky) expect(solver.leverages(scales).reduce((sum, value) => sum + value)).toBeCloseTo(n, 6);
  },
);

test("the largest inscribed cube is exact, and negative for an empty polytope", () => {
  const { center, radius } = inscribedCube(uniformBox(2, 10), [sumRow(2, 2)]);
  expect([coordinatesOf(center), radius[1] / radius[0]]).toEqual([[0.5, 0.5], 2n]);
  expect(inscribedCube(uniformBox(2, 10), [sumRow(2, -1)]).radius[0]).toBeLessThan(0n);
});

const valueAt = ({ terms }, point) => terms.reduce((sum, [index, coefficient]) => sum + coefficient * point[index], 0);
const oracleOf = (constraints) => (point) =>
  constraints.filter((constraint) => valueAt(constraint, point) > constraint.bound);

describe.each(["mass", "volumetric", "analytic"])("a user's polytope with the %s center", (center) => {
  const polytope = {
    bounds: [
      [-3, 3],
      [-3, 3],
      [0, 2],
    ],
    side: 1e-4,
    center,
  };
  const coefficients = fc.tuple(
    fc.constantFrom(-2, -1, 1, 2),
    fc.integer({ min: -2, max: 2 }),
    fc.integer({ min: -2, max: 2 }),
  );
  const constraint = fc.record({
    terms: coefficients.map((values) => values.map((value, index) => [index, value])),
    bound: fc.integer({ min: -2, max: 4 }),
  });
  const steps = Array.from({ length: 49 }, (_, i) => i / 8 - 3);
  const grid = steps.flatMap((x) => steps.flatMap((y) => steps.slice(25, 40).map((z) => [x, y, z])));

  test("gets a point that every site accepts, or null only if a fine grid has no interior point", () =>
    forAll(
      fc.array(fc.array(constraint, { maxLength: 5 }), { minLength: 1, maxLength: 3 }),
      async (sites) => {
        const { point } = await simulateFeasibility(polytope, sites.map(oracleOf));
        if (point) expect(oracleOf(sites.flat())(point)).toEqual([]);
        else
          expect(
            grid.find(
              (x) => Math.max(-x[0], x[0], -x[1], x[1]) < 3 && sites.flat().every((row) => valueAt(row, x) < row.bound),
            ),
          ).toBeUndefined();
      },
      60,
    ));
});

test("misuse of the framework is named", async () => {
  const polytope = { bounds: [[0, 2]], side: 0.01 };
  await expect(simulateFeasibility(polytope, [() => ({ terms: [[0, 1]], bound: 2 })])).rejects.toThrow(
    /point satisfies/,
  );
  await expect(simulateFeasibility(polytope, [() => ({ terms: [[0, 0.5]], bound: 0 })])).rejects.toThrow(
    /whole numbers/,
  );
  await expect(simulateFeasibility({ ...polytope, side: 0 }, [() => null])).rejects.toThrow(UsageError);
});

test("arguments of the wrong shape are named", async () => {
  const polytope = { bounds: [[0, 2]], side: 0.01 };
  for (const wrong of [undefined, { side: 1 }, { bounds: [0, 2], side: 1 }])
    await expect(simulateFeasibility(wrong, [() => null])).rejects.toThrow(/a polytope must be/);
  for (const wrong of [() => null, [() => null, null]])
    await expect(simulateFeasibility(polytope, wrong)).rejects.toThrow(/array of oracles/);
  for (const wrong of [true, { bound: 1 }, { terms: [1], bound: 1 }, [null]])
    await expect(simulateFeasibility(polytope, [() => wrong])).rejects.toThrow(/a constraint must be/);
});

test("an oracle's own error reaches its caller, and is not put down to the other site", async () => {
  const polytope = { bounds: [[0, 2]], side: 0.01 };
  const slip = new TypeError("a slip in the oracle");
  const [near, far] = linkPair();
  const [mine, theirs] = await Promise.allSettled([
    solveFeasibility(polytope, () => Promise.reject(slip), [near]),
    solveFeasibility(polytope, () => null, far),
  ]);
  expect(mine.reason).toBe(slip);
  expect(theirs.reason).toBeInstanceOf(PeerError);
});
