import { expect, test } from "vitest";
import { GraphBuilder } from "../../src/graph/builder.js";
import { rescale } from "../../src/graph/decimal.js";
import { Random } from "../../src/graph/random.js";

function built(weights) {
  const builder = new GraphBuilder();
  const v = builder.names.text("v");
  for (const weight of weights) {
    if (weight === undefined) builder.add(v, v);
    else builder.addDecimal(v, v, weight);
  }
  const parts = builder.finish();
  return { weights: [...parts.weights], digits: parts.digits, truncated: parts.truncated };
}

test("names are sorted with integers first, however they were given", () => {
  const builder = new GraphBuilder();
  const ids = ["b", "20000000", "007", "10", "9"].map((name) => builder.names.text(name));
  expect([builder.names.integer(20_000_000), builder.names.integer(10)]).toEqual([ids[1], ids[3]]);
  builder.add(ids[0], ids[4]);
  const { names, tails, heads } = builder.finish();
  expect([[...names.integers], names.strings, tails[0], heads[0]]).toEqual([[9, 10, 20_000_000], ["007", "b"], 4, 0]);
});

test("weights share the finest unit that any needs", () => {
  expect(built([undefined, "0.5", "-0.125", undefined, "0"])).toEqual({
    weights: [1000, 500, -125, 1000, 0],
    digits: 3,
    truncated: false,
  });
});

test("a large weight costs the others digits, and that is recorded only if any were lost", () => {
  expect(built(["0.123456", "12345678901"])).toEqual({ weights: [1234, 123456789010000], digits: 4, truncated: true });
  expect(built(["0.5", "12345678901"]).truncated).toBe(false);
  expect(() => built(["1e15"])).toThrow(/past the exact range/);
});

test("cutting digits and rounding later equals rounding the full decimal once, in any order", () => {
  const random = new Random(5);
  for (let round = 0; round < 500; round++) {
    const values = Array.from({ length: 4 }, () => {
      const digits = Array.from({ length: 1 + random.below(24) }, () => "04599"[random.below(5)]).join("");
      return BigInt(digits) * (random.below(2) ? 1n : -1n);
    });
    const texts = values.map((value) => `${value}e-18`);
    const { weights, digits } = built(texts);
    expect(built(texts.toReversed()).weights.reverse()).toEqual(weights);
    if (digits === 0) continue;
    const target = random.below(digits);
    const unit = 10n ** BigInt(18 - target);
    const rounded = values.map((value) => Number((2n * value + (value < 0n ? -unit : unit)) / (2n * unit)));
    expect(weights.map((units) => rescale(units, digits, target) + 0)).toEqual(rounded);
  }
});

test.each([0, 1_100_000, 3_000_000])("edges keep their order across blocks, with room for %i reserved", (room) => {
  const builder = new GraphBuilder();
  const size = 2_200_000;
  for (let name = 0; name < 1000; name++) builder.names.integer(name);
  builder.reserve(room);
  for (let e = 0; e < size - 1; e++) builder.add(e % 1000, e % 7);
  builder.addDecimal((size - 1) % 1000, (size - 1) % 7, "0.5");
  const { tails, heads, weights } = builder.finish();
  expect(tails.length).toBe(size);
  expect(
    tails.every((tail, e) => tail === e % 1000 && heads[e] === e % 7 && weights[e] === (e < size - 1 ? 10 : 5)),
  ).toBe(true);
});
