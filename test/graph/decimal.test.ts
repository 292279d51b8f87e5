import { expect, test } from "vitest";
import { parseDecimal, rescale, singleToDecimal, toNumber, toUnits } from "../../src/graph/decimal.js";
import { EXACT_RANGE } from "../../src/graph/limits.js";
import { Random } from "../../src/graph/random.js";

test.each([
  ["12", 12, 0],
  ["+1200", 1200, 0],
  ["-0.250", -25, 2],
  [".5", 5, 1],
  ["5.", 5, 0],
  ["2.5e-1", 25, 2],
  ["1.5E+3", 1500, 0],
  ["-0.000", 0, 0],
  ["0e999", 0, 0],
  ["999999999999999", 999999999999999, 0],
  ["1e-22", 1, 22],
])("%s is exact", (text, units, digits) => {
  expect(parseDecimal(text)).toEqual({ units, digits, truncated: false });
});

test("digits past the fifteenth are cut toward zero, and whole parts that are too long are marked", () => {
  expect(parseDecimal("-0.6666666666666666")).toEqual({ units: -666666666666666, digits: 15, truncated: true });
  expect(parseDecimal("1e-400")).toEqual({ units: 0, digits: 22, truncated: true });
  expect(parseDecimal("1e15").units).toBe(EXACT_RANGE);
  expect(parseDecimal("-1e999").units).toBe(-EXACT_RANGE);
});

test.each(["", ".", "-", "e5", "1e", "1,5", " 1", "0x10", "NaN", "Infinity", "1.2.3"])("%j is no number", (text) => {
  expect(parseDecimal(text)).toBeUndefined();
});

test("rescaling rounds halves away from zero", () => {
  expect([14, 15, 25, -14, -15].map((units) => rescale(units, 1, 0))).toEqual([1, 2, 3, -1, -2]);
  expect(rescale(-7, 1, 4)).toBe(-7000);
});

test("units survive the trip through a printed number", () => {
  const random = new Random(1);
  for (let round = 0; round < 3000; round++) {
    const units = random.below(2 * EXACT_RANGE - 1) - EXACT_RANGE + 1;
    const digits = random.below(23);
    expect(toNumber(units, digits)).toBe(Number(`${units}e-${digits}`));
    expect(toUnits(toNumber(units, digits), digits)).toBe(units);
  }
  expect(toUnits(0.15, 1)).toBeUndefined();
});

test("a 32-bit float stands for its shortest decimal", () => {
  expect([0.1, -1234.5, 16777216].map((value) => Number(singleToDecimal(Math.fround(value))))).toEqual([
    0.1, -1234.5, 16777216,
  ]);
});
