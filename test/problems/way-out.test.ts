import { expect, test } from "vitest";
import { FAMILIES } from "../../src/cli/families.js";
import { Graph, bfs, coloring, dfs, simulate } from "../../src/index.js";
import { family, solved } from "../support/graphs.js";

const problems = [
  (method) => bfs({ method, source: 0 }),
  (method) => dfs({ method, source: 0 }),
  (method) => dfs({ method }),
  (method) => coloring({ method }),
];

const stagesOf = ({ cost }) => cost.stages.map(({ name }) => name);

test.each(Object.keys(FAMILIES))("on %s, auto sends little more than ship", async (name) => {
  for (const [sites, edges] of [
    [2, 400],
    [2, 1200],
    [5, 3000],
  ]) {
    const graphs = family(name, { vertices: 400, edges, sites }).map((rows) => Graph.from([[0, 1], ...rows]));
    for (const problem of problems) {
      const [auto, ship] = [await simulate(problem("auto"), graphs), await simulate(problem("ship"), graphs)];
      expect(auto.cost.bytes, `${auto.problem}, ${sites} sites, ${edges} edges`).toBeLessThan(
        1.1 * ship.cost.bytes + 200,
      );
    }
  }
});

/** A dense part, which makes shipping look costly, and behind it a long path that keeps changing sites. */
function comet(siteCount) {
  const sites = family("random", { vertices: 250, edges: 2500 * siteCount, sites: siteCount });
  for (let v = 249; v < 1200; v++) sites[v % siteCount].push([v, v + 1]);
  return sites.map((rows) => Graph.from(rows));
}

test.each([bfs, dfs])("a search that proves deep ships what still matters, each edge once", async (search) => {
  const graphs = comet(3);
  const auto = await solved(search({ source: 0 }), graphs);
  expect(stagesOf(auto)).toEqual(["lazy", "ship", "answer"]);
  expect(auto.answer.levels ?? auto.answer.order).toHaveLength(1201);
  expect(auto.cost.bytes).toBeLessThan(
    1.1 * (await simulate(search({ method: "ship", source: 0 }), graphs)).cost.bytes + 200,
  );

  const released = [];
  await simulate(search({ source: 0 }), graphs, { onReveal: (edges) => released.push(...Array.from(edges, String)) });
  expect(new Set(released).size).toBe(released.length);
  expect(auto.cost.edgesRevealed).toBe(released.length);
});

test.each([bfs, dfs])("a search goes on to the end if a site may not ship its edges", async (search) => {
  const result = await simulate(search({ source: 0 }), comet(3), { maxRevealed: 1000 });
  expect(stagesOf(result)).not.toContain("ship");
  expect(result.answer.levels ?? result.answer.order).toHaveLength(1201);
});

test.each([bfs, dfs])("edges that were revealed ahead of time still count after shipping", async (search) => {
  for (let stretch = 5; stretch < 25; stretch++) {
    const sites = [[], []];
    for (let v = 0; v < 1500; v++) sites[Math.floor(v / stretch) % 2].push([v, v + 1]);
    const { answer } = await solved(search({ source: 0 }), sites, { undirected: stretch % 2 === 0 });
    expect(answer.levels ?? answer.order).toHaveLength(1501);
  }
});
