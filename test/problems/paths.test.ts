import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Graph, InputError, negativeCycle, shortestPaths, simulate } from "../../src/index.js";
import { distancesFrom, hasNegativeCycle } from "../support/brute-force.js";
import { family, forAll, smallSites, solved } from "../support/graphs.js";

const common = [
  ...["auto", "lazy", "ship", "cutting-plane"].map((method) => ({ options: { method }, vertices: 8 })),
  { options: { method: "cutting-plane", batch: true }, vertices: 8 },
  { options: { method: "cutting-plane", exact: true }, vertices: 4, runs: 25 },
];
const withSource = { vertices: ["0"] };
const weightings = {
  "mixed weights": fc.integer({ min: -3, max: 9 }),
  "many zero-weight cycles": fc.constantFrom(0, 0, 0, 1, 1, -1),
  "all zero": fc.constant(0),
};

function expectDistances(answer, expected) {
  expect(answer.negativeCycle !== null).toBe(expected === null);
  if (expected) expect(new Map(answer.distances.map(([vertex, distance]) => [vertex, distance]))).toEqual(expected);
}

describe.each(common)("$options", ({ options, vertices, runs = 60 }) => {
  describe.each(Object.entries(weightings))("%s", (_, weights) => {
    const graphs = smallSites({ vertices, edges: 2 * vertices, weights });

    test("negative-cycle agrees with brute force", () =>
      forAll(
        graphs,
        async (sites) => {
          const { answer } = await solved(negativeCycle(options), sites);
          expect(answer.negativeCycle !== null).toBe(hasNegativeCycle(sites.flat()));
        },
        runs,
      ));

    test("shortest-paths agrees with brute force, under either rule for cycles", () =>
      forAll(
        fc.tuple(graphs, fc.boolean()),
        async ([sites, anyCycle]) => {
          const { answer } = await solved(shortestPaths({ ...options, source: 0, anyCycle }), sites, withSource);
          expectDistances(
            answer,
            anyCycle && hasNegativeCycle(sites.flat()) ? null : distancesFrom(sites.flat(), ["0"]),
          );
        },
        runs,
      ));
  });
});

test.each(["lazy", "dijkstra"])("%s agrees with brute force on nonnegative weights", (method) =>
  forAll(smallSites({ vertices: 12, edges: 40, weights: fc.nat(4) }), async (sites) => {
    const { answer } = await solved(shortestPaths({ source: 0, method }), sites, withSource);
    expectDistances(answer, distancesFrom(sites.flat(), ["0"]));
  }),
);

test("larger graphs with negative weights agree with Bellman-Ford", async () => {
  for (let seed = 0; seed < 12; seed++) {
    const sites = family("schedule", { vertices: 150, edges: 300 * (1 + seed), sites: 1 + (seed % 4), seed });
    const { answer } = await solved(shortestPaths({ source: 0, method: "lazy" }), sites, withSource);
    expectDistances(
      answer,
      distancesFrom(
        sites.flat().map(([u, v, w]) => [String(u), String(v), w]),
        ["0"],
      ),
    );
  }
});

test("dijkstra refuses a negative weight by naming the edge", async () => {
  const run = simulate(shortestPaths({ source: "s", method: "dijkstra" }), [
    Graph.from([["s", "a", 1]]),
    Graph.from([["a", "b", -0.5]]),
  ]);
  await expect(run).rejects.toThrow(/the edge "a" -> "b" weighs -0.5/);
});

test("a target gets its path, or null", async () => {
  const sites = [
    [
      ["s", "a", 1],
      ["s", "t", 5],
      ["x", "s", 1],
    ],
    [["a", "t", 1.5]],
  ];
  const pathTo = async (target) => (await solved(shortestPaths({ source: "s", target }), sites)).answer.path;
  expect(await pathTo("t")).toEqual({
    edges: [
      ["s", "a", 1],
      ["a", "t", 1.5],
    ],
    weight: 2.5,
  });
  expect(await pathTo("s")).toEqual({ edges: [], weight: 0 });
  expect(await pathTo("x")).toBeNull();
  await expect(pathTo("y")).rejects.toThrow(InputError);
});

test("an undirected site's edges lead both ways", async () => {
  const sites = [
    Graph.from([["a", "s", 2]], { undirected: true }),
    Graph.from([
      ["b", "a", 1],
      ["a", "c", 1],
    ]),
  ];
  for (const method of ["lazy", "ship", "dijkstra"]) {
    const { answer } = await solved(shortestPaths({ source: "s", method }), sites);
    expect(answer.distances).toEqual([
      ["a", 2, "s"],
      ["c", 3, "a"],
      ["s", 0, null],
    ]);
  }
});

describe("exact weights", () => {
  test("0.4 + 0.7 - 1.1 is zero", async () => {
    const { answer } = await solved(negativeCycle(), [
      [
        ["a", "b", 0.4],
        ["b", "c", 0.7],
      ],
      [["c", "a", -1.1]],
    ]);
    expect(answer.negativeCycle).toBeNull();
  });

  test("decimals that do not fit are rounded, and the result says to how many digits", async () => {
    const { answer, weights } = await solved(shortestPaths({ source: "s" }), [
      [["s", "a", "0.66666666666666666666"]],
      [["a", "b", 1000000]],
    ]);
    expect(weights).toEqual({ digits: 8, rounded: true });
    expect(answer.distances).toContainEqual(["b", 1000000.66666667, "a"]);
  });

  test("precision rounds halves away from zero", async () => {
    const { answer } = await solved(shortestPaths({ source: "s", precision: 1 }), [
      [["s", "a", 0.25]],
      [
        ["s", "b", -0.25],
        ["s", "c", -0.01],
      ],
    ]);
    expect(answer.distances.map(([, distance]) => distance)).toEqual([0.3, -0.3, 0, 0]);
  });

  test("whole numbers that do not fit are refused, with the limit", async () => {
    await expect(solved(negativeCycle(), [[["a", "b", 6e14]], []])).rejects.toThrow(/limit is 499,999,999,999,999/);
  });
});

test.each([{}, { batch: true }])("cutting planes %j stay exact when nW outruns the slack by 10^17", async (options) => {
  for (let seed = 0; seed < 4; seed++) {
    // Whole potentials of up to 10^13 with a slack of 0 or 1 on each edge make many zero-weight cycles.
    const height = (v) => ((v * 7919 + seed) % 31) * 3e11;
    const sites = family("random", { vertices: 30, edges: 150, maxWeight: 2, seed }).map((rows) =>
      rows.map(([u, v, w]) => [String(u), String(v), height(v) - height(u) + w - 1]),
    );
    const { answer } = await solved(shortestPaths({ source: 0, method: "cutting-plane", ...options }), sites);
    expectDistances(answer, distancesFrom(sites.flat(), ["0"]));
  }
});

test.each([2, 3, 5])(
  "with %i sites, turns that keep to the nearest vertices still reach all, ties included",
  async (sites) => {
    for (const [name, maxWeight] of [
      ["random", 2],
      ["random", 1000],
      ["power-law", 4],
      ["grid", 3],
    ]) {
      const rows = family(name, { vertices: 900, edges: 5000, maxWeight, sites }).map((site) =>
        site.map(([u, v, w]) => [u, v, w - 1]),
      );
      const distances = async (method) =>
        (await solved(shortestPaths({ method, source: 0 }), rows)).answer.distances.map(([v, d]) => [v, d]);
      expect(await distances("lazy")).toEqual(await distances("dijkstra"));
    }
  },
);

test("keeping to the nearest vertices first reveals few edges twice", async () => {
  const rows = family("random", { vertices: 4000, edges: 100_000, maxWeight: 1e6 });
  expect((await solved(shortestPaths({ source: 0 }), rows)).cost.edgesRevealed).toBeLessThan(1.6 * 4000);
});
