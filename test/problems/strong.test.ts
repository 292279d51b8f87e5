import { describe, expect, test } from "vitest";
import { cycle, scc } from "../../src/index.js";
import { hasCycle, strongComponents } from "../support/brute-force.js";
import { family, forAll, smallSites, solved } from "../support/graphs.js";

describe.each(["auto", "lazy", "ship", "kosaraju"])("%s", (method) => {
  test("scc agrees with brute force", () =>
    forAll(smallSites({ vertices: 10, edges: 20 }), async (sites) => {
      const { answer } = await solved(scc({ method }), sites);
      expect(answer.components.map((members) => members.sort().join(" ")).sort()).toEqual(
        strongComponents(sites.flat()),
      );
    }));

  test("cycle agrees with brute force", () =>
    forAll(smallSites({ vertices: 14, edges: 9 }), async (sites) => {
      expect((await solved(cycle({ method }), sites)).answer.cycle !== null).toBe(hasCycle(sites.flat()));
    }));
});

test("graphs with many components of all sizes get a certificate", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const sites = family(seed % 3 ? "random" : "dag", {
      vertices: 200,
      edges: 200 + 20 * seed,
      sites: 1 + (seed % 4),
      seed,
    });
    const lazy = await solved(scc({ method: "lazy" }), sites);
    expect(lazy.answer.components.length).toBe(
      (await solved(scc({ method: "kosaraju" }), sites)).answer.components.length,
    );
  }
});

test("kosaraju reveals at most n - 1 edges a search", async () => {
  const { cost, vertexCount } = await solved(
    scc({ method: "kosaraju" }),
    family("random", { vertices: 100, sites: 3 }),
  );
  expect(cost.edgesRevealed).toBeLessThanOrEqual(2 * (vertexCount - 1));
});
