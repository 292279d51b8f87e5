import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Graph, InputError, bfs, simulate, verify } from "../../src/index.js";
import { distancesFrom } from "../support/brute-force.js";
import { family, forAll, namesIn, smallSites, solved } from "../support/graphs.js";

const bothWays = (rows) =>
  rows.flatMap(([u, v]) => [
    [u, v],
    [v, u],
  ]);
const hopsFrom = (rows, source) =>
  distancesFrom(
    rows.map(([u, v]) => [u, v, 1]),
    [source],
  );
const levelsOf = ({ levels }) => new Map(levels.map(([vertex, level]) => [vertex, level]));

test.each(["auto", "lazy", "ship"])("%s agrees with brute force", (method) =>
  forAll(
    fc.tuple(smallSites({ vertices: 12, edges: 24 }), fc.nat(), fc.nat(), fc.boolean()),
    async ([sites, from, to, undirected]) => {
      const names = namesIn(sites.flat());
      if (names.length === 0) return;
      const [source, target] = [names[from % names.length], names[to % names.length]];
      const { answer } = await solved(bfs({ method, source, target }), sites, { undirected });
      const hops = hopsFrom(undirected ? bothWays(sites.flat()) : sites.flat(), source);
      expect(levelsOf(answer)).toEqual(hops);
      expect(answer.path?.length).toBe(hops.get(target));
    },
    100,
  ),
);

test("sites that run ahead along a path are corrected by shortcuts, and waste at most half an edge a vertex", async () => {
  const stretches = fc.array(fc.tuple(fc.integer({ min: 1, max: 40 }), fc.nat(3)), { minLength: 1, maxLength: 5 });
  const shortcuts = fc.array(fc.tuple(fc.nat(), fc.nat(30), fc.nat(3)), { maxLength: 8 });
  let corrected = 0;
  await forAll(fc.tuple(stretches, shortcuts, fc.integer({ min: 2, max: 4 })), async ([parts, extra, siteCount]) => {
    const sites = Array.from({ length: siteCount }, () => []);
    let n = 1;
    for (const [length, site] of parts)
      for (let i = 0; i < length; i++) sites[site % siteCount].push([`${n - 1}`, `${n++}`]);
    for (const [u, jump, site] of extra) sites[site % siteCount].push([`${u % n}`, `${((u % n) + jump) % n}`]);
    const { answer, cost } = await solved(bfs({ method: "lazy", source: 0 }), sites);
    expect(levelsOf(answer)).toEqual(hopsFrom(sites.flat(), "0"));
    expect(cost.edgesRevealed).toBeLessThanOrEqual(1.5 * n);
    if (cost.edgesRevealed >= n) corrected++;
  });
  expect(corrected).toBeGreaterThan(0);
});

test("two sites take a round a level, and reveal only the tree", async () => {
  const sites = family("layers", { vertices: 400, edges: 8000 });
  const { answer, cost } = await solved(bfs({ method: "lazy", source: 0 }), sites);
  expect(cost.edgesRevealed).toBe(answer.levels.length - 1);
  expect(cost.rounds).toBeLessThanOrEqual(answer.levels.at(-1)[1] + 2);
});

test("a long stretch at one site takes few rounds", async () => {
  const path = Array.from({ length: 20_000 }, (_, v) => [v, v + 1]);
  const { cost } = await solved(bfs({ method: "lazy", source: 0 }), [path.slice(0, 10_000), path.slice(10_000)]);
  expect(cost.rounds).toBeLessThan(100);
});

test.each([{ source: "z" }, { source: "a", target: "z" }])("%o is refused by name", async (options) => {
  const run = simulate(bfs(options), [Graph.from([["a", "b"]])]);
  await expect(run).rejects.toThrow(InputError);
  await expect(run).rejects.toThrow(/"z" is not a vertex/);
});

describe("damaged results", () => {
  const rows = ["ab", "bc", "ac", "cd", "ea"].map((edge) => [...edge]);
  const [a, b, c, d] = [
    ["a", 0, null],
    ["b", 1, "a"],
    ["c", 1, "a"],
    ["d", 2, "c"],
  ];
  test.each([
    [{ levels: [a, b, ["c", 2, "b"], ["d", 3, "c"]] }, /"a" -> "c" skips a level/],
    [{ levels: [a, b, c] }, /"c" -> "d" leads to a vertex that the search left out/],
    [{ levels: [a, b, c, ["d", 1, "a"]] }, /"a" -> "d" is in the tree, but no site holds it/],
    [{ levels: [a, b, c, d, ["e", 1, "a"]] }, /"a" -> "e" is in the tree, but no site holds it/],
    [{ levels: [a, b, c, ["d", 1, "c"]] }, /"c" -> "d" .* one level down/],
    [{ levels: [a, b, c, ["d", 2, "e"]] }, /"e" -> "d" .* one level down/],
    [{ levels: [a, b, c, d, d] }, /"d" twice/],
    [{ levels: [a, b, c, ["d", "2", "c"]] }, /not a whole number/],
    [{ levels: [a, b, c, ["d", 2, null]] }, /no parent/],
    [{ levels: [] }, /source is not at level 0/],
    [{ levels: null }, /not a list/],
    [{ source: "b" }, /another source/],
    [{ path: null }, /not a list/],
    [{ path: [rows[0], rows[1], rows[3]] }, /not as long/],
    [{ path: [rows[0], rows[3]] }, /does not continue/],
    [{ path: [rows[0], ["b", "d"]] }, /"b" -> "d" is in the path, but no site holds it/],
  ])("%#", async (damage, reason) => {
    const result = await solved(bfs({ source: "a", target: "d" }), [rows]);
    const verdict = await verify({ ...result, answer: { ...result.answer, ...damage } }, Graph.from(rows));
    expect(verdict.reason).toMatch(reason);
  });
});
