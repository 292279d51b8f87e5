import { describe, expect, test } from "vitest";
import { bipartiteMatching, matching } from "../../src/index.js";
import { matchingNumber, sided } from "../support/brute-force.js";
import { family, forAll, namesIn, smallSites, solved } from "../support/graphs.js";

const common = [{ method: "auto" }, { method: "lazy" }, { method: "ship" }];

describe.each([
  ...common.map((options) => ({ name: "matching", pose: matching, view: (rows) => rows, options, vertices: 11 })),
  ...common.map((options) => ({
    name: "bipartite-matching",
    pose: bipartiteMatching,
    view: sided,
    options,
    vertices: 6,
  })),
])("$name $options", ({ pose, view, options, vertices }) => {
  test("agrees with brute force", () =>
    forAll(smallSites({ vertices, edges: 22 }), async (sites) => {
      const { answer } = await solved(pose(options), sites);
      expect(answer.size).toBe(matchingNumber(view(sites.flat())));
    }));

  test("decides whether there is a perfect matching", () =>
    forAll(
      smallSites({ vertices: Math.min(vertices, 6), edges: 14 }),
      async (sites) => {
        const rows = view(sites.flat());
        const { answer } = await solved(pose({ ...options, perfect: true }), sites);
        expect(answer.perfect).toBe(2 * matchingNumber(rows) === namesIn(rows).length);
      },
      60,
    ));
});

test.each([matching, bipartiteMatching])("sparse graphs full of blossoms get a certificate: %o", async (pose) => {
  for (let seed = 0; seed < 60; seed++) {
    const sites = family(seed % 2 ? "random" : "power-law", {
      vertices: 120,
      edges: 100 + 6 * seed,
      sites: 1 + (seed % 4),
      seed,
    });
    const lazy = await solved(pose({ method: "lazy" }), sites);
    expect(lazy.answer.size).toBe((await solved(pose({ method: "ship" }), sites)).answer.size);
  }
});

test("an odd dense graph needs no edges beyond the matching to prove its free vertex", async () => {
  const { answer, certificate, cost } = await solved(matching(), family("random", { vertices: 301 }));
  expect(answer.size).toBe(150);
  expect(certificate.oddSets.map((set) => set.length)).toEqual([301]);
  expect(cost.edgesRevealed).toBeLessThan(160);
});
