// What must hold on every engine. An engine's test file supplies the way to make a table and to reach it.
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Graph, InputError, UsageError, simulate, verify } from "../../src/index.js";
import { definitions } from "../../src/problems/catalog.js";
import { pose } from "../../src/problems/problem.js";
import { openDatabase } from "../../src/sql.js";
import { edgewise, folderWith, freeAddress } from "../support/command.js";
import { family, forAll, namesIn, smallSites } from "../support/graphs.js";

export type ColumnType = "text" | "int" | "int64" | "uint64" | "double" | "single" | "fixed" | "decimal";

export interface TestEngine {
  /** Makes a table, whose values are given as text, a number or null. Returns its address and its name. */
  create(columns: Record<string, ColumnType>, rows, name?: string): Promise<{ address: string; table: string }>;
  /** How many random cases it can afford. */
  readonly runs: number;
}

const PUSHED_DOWN =
  "matching bipartite-matching negative-cycle shortest-paths scc cycle components spanning-tree".split(" ");

export const problem = (name, options = {}) =>
  pose(
    definitions.find((definition) => definition.name === name),
    { ...(name === "shortest-paths" && { source: "0" }), ...options },
  );

/** The part of an answer that every optimum shares. */
export function valueOf({ problem, answer }) {
  if (problem.endsWith("matching")) return answer.size;
  if (problem === "spanning-tree") return answer.weight;
  if (problem === "cycle") return answer.cycle !== null;
  if (answer.components) return answer.components.map((members) => members.toSorted().join()).sort();
  return answer.negativeCycle ? "cycle" : (answer.distances?.map(([v, d]) => `${v} ${d}`).sort() ?? null);
}

export const EDGES = { source: "text", target: "text", weight: "double" } as const;
export const NUMBERED = { source: "int", target: "int", weight: "int" } as const;

export const sqlValue = (value) => (value === null ? "NULL" : `'${String(value).replaceAll("'", "''")}'`);

const csv = (rows) => ["source,target,weight", ...rows.map((row) => row.join())].join("\n");

export function engineSuite(engine: TestEngine) {
  const fail = (warning) => expect.unreachable(warning);

  async function open(columns, rows, options = {}) {
    const { address, table } = await engine.create(columns, rows);
    const site = await openDatabase(address, { table, onWarning: fail, ...options });
    onTestFinished(() => site.close());
    return site;
  }

  /** Runs a problem with some sites in the database, and holds it against the same rows in memory. */
  async function compare(posed, sites, graphs) {
    const [result, expected] = [await simulate(posed, sites), await simulate(posed, graphs)];
    expect(valueOf(result), posed.name).toEqual(valueOf(expected));
    expect(result.weights).toEqual(expected.weights);
    expect(await verify(result, graphs)).toMatchObject({ valid: true });
    expect(await verify(expected, sites)).toMatchObject({ valid: true });
    return result;
  }

  describe("answers", () => {
    const weights = fc.integer({ min: -8, max: 40 }).map((quarters) => quarters / 4);
    const cases = fc.tuple(smallSites({ weights, edges: 24 }), fc.nat(15), fc.nat(3), fc.boolean());

    test("small multigraphs give what they give in memory", () =>
      forAll(
        cases,
        async ([rowsBySite, inMemory, dice, maximum]) => {
          const undirected = dice === 0;
          const graphs = rowsBySite.map((rows) => Graph.from(rows, { undirected }));
          const sites = [];
          for (const [i, rows] of rowsBySite.entries())
            sites.push(i > 0 && (inMemory >> i) & 1 ? graphs[i] : await open(EDGES, rows, { undirected }));
          const [source] = namesIn(rowsBySite.flat());
          for (const name of PUSHED_DOWN) {
            if (name === "shortest-paths" && source === undefined) continue;
            const own = { "shortest-paths": { source }, "spanning-tree": { maximum } }[name];
            await compare(problem(name, { method: "lazy", ...own }), sites, graphs);
          }
          for (const site of sites) await site.close?.();
        },
        engine.runs,
      ));

    test.each([
      ["random", { vertices: 300, edges: 44_000, maxWeight: 1000 }, PUSHED_DOWN],
      ["dag", { vertices: 400, edges: 44_000, maxWeight: 1000 }, ["scc", "cycle"]],
      ["schedule", { vertices: 300, edges: 44_000 }, ["negative-cycle", "shortest-paths"]],
    ])("a dense %s graph stays in the database", async (name, recipe, problems) => {
      const rows = family(name, recipe);
      const graphs = rows.map((own) => Graph.from(own));
      const site = await open(NUMBERED, rows[0]);
      for (const name of problems) {
        const before = site.usage.rowsFetched;
        const result = await compare(problem(name), [site, graphs[1]], graphs);
        expect(result.cost.stages.map((stage) => stage.name)).not.toContain("ship");
        expect(site.usage.rowsFetched - before, name).toBeLessThan(site.edgeCount / 2);
      }
    });

    test.each([
      ["staircase", { vertices: 60 }, "negative-cycle", "central potentials"],
      ["staircase", { vertices: 60 }, "shortest-paths", "dijkstra"],
      ["half-graph", { vertices: 160 }, "bipartite-matching", "central cover"],
    ])("%s with %j trips the guard of %s", async (name, recipe, asked, stage) => {
      const rows = family(name, recipe);
      const graphs = rows.map((own) => Graph.from(own));
      const sites = [await open(NUMBERED, rows[0]), await open(NUMBERED, rows[1])];
      const result = await compare(problem(asked, { method: "lazy" }), sites, graphs);
      expect(result.cost.stages.map(({ name }) => name)).toContain(stage);
    });

    test("a long chain of cliques takes few scans", async () => {
      const rows = [];
      for (let base = 0; base < 1600; base += 20) {
        for (let u = base; u < base + 20; u++)
          for (let v = base; v < base + 20; v++) rows.push([u, v, 1 + ((u * v) % 7)]);
        rows.push([base + 3, base + 25, 1000]);
      }
      const site = await open(NUMBERED, rows);
      const result = await simulate(problem("shortest-paths"), [site]);
      expect(valueOf(result)).toEqual(valueOf(await simulate(problem("shortest-paths"), [Graph.from(rows)])));
      expect(site.usage.scans).toBeLessThan(25);
    });

    test.each([
      ["staircase", "negative-cycle"],
      ["half-graph", "bipartite-matching"],
    ])("%s does not make %s creep through the table", async (name, asked) => {
      const [rows] = family(name, { vertices: 400, sites: 1 });
      const site = await open(NUMBERED, rows);
      expect(valueOf(await simulate(problem(asked), [site]))).toEqual(
        valueOf(await simulate(problem(asked), [Graph.from(rows)])),
      );
      expect(site.usage.scans).toBeLessThan(40);
      expect(site.usage.rowsFetched).toBeLessThan(rows.length / 2);
    });

    test("ties fall the same way, whatever the order of the rows", async () => {
      const [mine, theirs] = family("random", { vertices: 60, edges: 2000, maxWeight: 3 });
      const options = { onWarning() {} };
      const sites = [await open(NUMBERED, mine, options), await open(NUMBERED, mine.toReversed(), options)];
      for (const name of PUSHED_DOWN) {
        for (const method of ["lazy", "ship"]) {
          const run = (site) => simulate(problem(name, { method }), [site, Graph.from(theirs)]);
          expect(await run(sites[1])).toEqual(await run(sites[0]));
        }
      }
    });

    test("a method that needs every edge reads them once, and says so", async () => {
      const rows = family("random", { vertices: 20, edges: 150, maxWeight: 9 });
      const warnings = [];
      const site = await open(NUMBERED, rows[0], { onWarning: (warning) => warnings.push(warning) });
      const graphs = rows.map((own) => Graph.from(own));
      await compare(problem("shortest-paths", { method: "dijkstra" }), [site, graphs[1]], graphs);
      await compare(problem("matching", { method: "ship" }), [site, graphs[1]], graphs);
      expect(warnings).toEqual([expect.stringContaining(`reading all ${rows[0].length} rows into memory`)]);
    });

    test.each(definitions.filter(({ name }) => !PUSHED_DOWN.includes(name)))(
      "$name runs too",
      async ({ name, options }) => {
        const rows = family("random", { vertices: 12, edges: 70, maxWeight: 9 });
        const graphs = rows.map((own) => Graph.from(own));
        const needed = Object.entries({ source: "0", target: "1", atLeast: 2, epsilon: 0.5 }).filter(
          ([key]) => options[key]?.required,
        );
        const warnings = [];
        const site = await open(NUMBERED, rows[0], { onWarning: (warning) => warnings.push(warning) });
        const posed = problem(name, { method: "lazy", ...Object.fromEntries(needed) });
        const result = await simulate(posed, [site, graphs[1]]);
        expect(result.answer.value).toEqual((await simulate(posed, graphs)).answer.value);
        expect(await verify(result, graphs)).toMatchObject({ valid: true });
        expect(warnings).toHaveLength(posed.definition.fetches ? 0 : 1);
      },
    );

    test("a wrong result is refuted by a query", async () => {
      const rows = [
        ["a", "b", 1],
        ["b", "c", 2],
        ["a", "c", 4],
        ["c", "d", 1],
      ];
      const site = await open(EDGES, rows);
      const on = (name, edges) =>
        simulate(problem(name, name === "shortest-paths" ? { source: "a" } : {}), [Graph.from(edges)]);
      const longer = await on("shortest-paths", rows.toSpliced(1, 1));
      expect(await verify(longer, site)).toMatchObject({ valid: false, edge: ["b", "c", 2] });
      const invented = await on("shortest-paths", [...rows, ["a", "d", 2]]);
      expect(await verify(invented, site)).toMatchObject({ valid: false, edge: ["a", "d", 2] });
      const cheaper = await on("spanning-tree", rows.with(1, ["b", "c", 1]));
      expect(await verify(cheaper, site)).toMatchObject({ valid: false, edge: ["b", "c", 1] });
      const heavier = await on("spanning-tree", rows.toSpliced(1, 1));
      expect(await verify(heavier, site)).toMatchObject({ valid: false, edge: ["b", "c", 2] });
      const smaller = await on("matching", [
        ["a", "c"],
        ["b", "c"],
        ["c", "d"],
      ]);
      expect(await verify(smaller, site)).toMatchObject({ valid: false });
    });
  });

  describe("values", () => {
    const distances = async (site, source, options = {}) =>
      (await simulate(problem("shortest-paths", { source, ...options }), [site])).answer.distances;

    test("64-bit ids stay apart", async () => {
      const [a, b, c, d] = ["9007199254740992", "9007199254740993", "18446744073709551615", "-9223372036854775808"];
      const site = await open({ source: "int64", target: "uint64" }, [
        [d, a],
        [a, b],
        [b, c],
      ]);
      expect(await distances(site, d)).toEqual(
        expect.arrayContaining([
          [a, 1, d],
          [b, 2, a],
          [c, 3, b],
        ]),
      );
    });

    test("names are those that a file would give", async () => {
      const odd = [
        "it's",
        'a"b',
        "back\\slash",
        "tab\there",
        "two\nlines",
        "NULL",
        "\\N",
        "{a,b}",
        " x ",
        "007",
        "7",
        "Ann",
        "ann",
        "😀",
      ];
      const chain = odd.slice(1).map((name, i) => [odd[i], name]);
      const site = await open({ source: "text", target: "text" }, [...chain, ["😀", "e\u0301"], ["\u00e9", "end"]]);
      expect(site.vertexCount).toBe(odd.length + 2);
      const found = await distances(site, odd[0]);
      expect(found.toSorted((a, b) => a[1] - b[1]).map(([name]) => name)).toEqual([...odd, "é", "end"]);

      const mixed = await open({ source: "double", target: "decimal" }, [
        [1, 2],
        [2, 2.5],
        [2.5, 100],
      ]);
      expect(await distances(mixed, "1")).toContainEqual(["100", 3, "2.5"]);
    });

    test.each(["fixed", "decimal", "double", "single", "text"])("%s weights are exact decimals", async (weight) => {
      const loop = (last) => [
        ["a", "b", "0.4"],
        ["b", "c", "0.7"],
        ["c", "a", last],
      ];
      const cycleOf = async (last) =>
        (await simulate(problem("negative-cycle"), [await open({ ...EDGES, weight }, loop(last))])).answer
          .negativeCycle;
      expect(await cycleOf("-1.1")).toBeNull();
      expect(await cycleOf("-1.100001")).toMatchObject({ weight: -0.000001 });
    });

    test("weights are cut off and rounded as a file's are", async () => {
      const digits = fc.stringMatching(/^[0-9]{1,18}$/);
      const tails = fc.oneof(digits, fc.constantFrom("125", "005", "015", "5", "1249999999999999", "285", "995"));
      const decimals = fc
        .tuple(fc.constantFrom("", "-"), fc.nat(120), tails)
        .map(([sign, whole, tail]) => `${sign}${whole}.${tail}`);
      const precisions = fc.option(fc.nat(3), { nil: undefined });
      await forAll(
        fc.tuple(
          fc.array(decimals, { minLength: 1, maxLength: 6 }),
          fc.constantFrom("decimal", "double"),
          precisions,
          fc.boolean(),
        ),
        async ([texts, weight, precision, negate]) => {
          const values = texts.map((text) => (weight === "double" ? String(Number(text)) : text));
          const site = await open(
            { ...NUMBERED, weight },
            values.map((value, i) => [0, i + 1, value]),
            { negate },
          );
          const negated = (value) => (negate ? `-${value}`.replace("--", "") : value);
          const graph = Graph.from(values.map((value, i) => [0, i + 1, negated(value)]));
          await compare(problem("shortest-paths", { precision }), [site], [graph]);
          expect((await site.load()).parts).toMatchObject({ weights: graph.parts.weights, digits: graph.parts.digits });
          await site.close();
        },
        2 * engine.runs,
      );
    });

    test("a decimal just short of a tie rounds down", async () => {
      const site = await open({ ...NUMBERED, weight: "decimal" }, [
        [0, 1, "0.12499999999999999999"],
        [0, 2, "0.125"],
      ]);
      expect((await distances(site, "0", { precision: 2 })).map(([, distance]) => distance)).toEqual([0, 0.12, 0.13]);
      await expect(open({ ...NUMBERED, weight: "decimal" }, [[0, 1, "12345678901234567"]])).rejects.toThrow(
        /past the exact range/,
      );
    });

    test("weights at the edge of the exact range", async () => {
      const most = 249_999_999_999_999;
      const rows = [
        [0, 1, most],
        [1, 2, most],
        [0, 2, most],
        [2, 3, -most],
        [0, 3, 1],
        [3, 1, most - 1],
      ];
      const site = await open({ ...NUMBERED, weight: "int64" }, rows);
      for (const name of PUSHED_DOWN) await compare(problem(name), [site], [Graph.from(rows)]);
    });

    test.each([
      [[null, "b", 1], /the column "source" is NULL in 1 row/],
      [["a", null, 1], /the column "target" is NULL in 1 row/],
      [["a", "", 1], /the column "target" is blank in 1 row/],
      [["a", "b", null], /the weight of an edge from "a" is NULL.*--default-weight/],
      [["a", "b", "nan"], /the weight of an edge from "a" is not a finite number/],
      [["a", "b", "-inf"], /the weight of an edge from "a" is not a finite number/],
      [["a", "b", "1e300"], /past the exact range/],
    ])("the row %j is refused", async (row, message) => {
      const opening = open(EDGES, [["a", "c", 1], row, ["a", "d", 2]]);
      await expect(opening).rejects.toThrow(message);
      await expect(opening).rejects.toThrow(InputError);
    });

    test("a NULL weight can be given a default, or go unread", async () => {
      const rows = [
        ["a", "b", null],
        ["b", "c", 2],
      ];
      expect(await distances(await open(EDGES, rows, { defaultWeight: "0.5" }), "a")).toContainEqual(["c", 2.5, "b"]);
      expect(await distances(await open(EDGES, rows, { weights: false }), "a")).toContainEqual(["c", 2, "b"]);
    });
  });

  describe("care", () => {
    test("names of tables and columns are only names", async () => {
      const columns = { "fr\"o'm`": "text", "select; --": "text", "w $1 ?": "int" };
      const { address, table } = await engine.create(columns, [["a", "b", 3]], "odd\"; DROP TABLE x; --`'");
      const site = await openDatabase(address, { table, columns: Object.keys(columns), onWarning: fail });
      onTestFinished(() => site.close());
      expect((await simulate(problem("spanning-tree"), [site])).answer.weight).toBe(3);
    });

    test("a query can filter, and cannot write", async () => {
      const { address, table } = await engine.create(NUMBERED, [
        [1, 2, 1],
        [2, 3, 9],
      ]);
      const count = async (options) => {
        const site = await openDatabase(address, options);
        await site.close();
        return site.edgeCount;
      };
      expect(await count({ query: `SELECT source AS u, target AS v FROM ${table} WHERE weight < 5 -- light` })).toBe(1);
      expect(await count({ query: `SELECT * FROM ${table};\n` })).toBe(2);
      for (const query of [`DROP TABLE ${table}`, `SELECT 1, 2) AS x; DROP TABLE ${table}; SELECT * FROM (SELECT 1, 2`])
        await expect(count({ query })).rejects.toThrow(InputError);
      expect(await count({ table })).toBe(2);
    });

    test("what is missing is named", async () => {
      const { address, table } = await engine.create(NUMBERED, [[1, 2, 1]]);
      await expect(openDatabase(address, { table: "absent" })).rejects.toThrow(/absent/);
      await expect(openDatabase(address, { table, columns: ["a", "b"] })).rejects.toThrow(
        /no column "a"; the columns are "source"/,
      );
      await expect(openDatabase(address)).rejects.toThrow(/--table or --query/);
    });

    test("a closed or canceled database ends the run", async () => {
      const rows = [
        [1, 2, 1],
        [2, 3, 1],
      ];
      const closed = await open(NUMBERED, rows);
      await closed.close();
      await expect(simulate(problem("components"), [closed])).rejects.toThrow(UsageError);
      const stop = new AbortController();
      const site = await open(NUMBERED, rows, { signal: stop.signal });
      const run = simulate(problem("components"), [site]);
      stop.abort(new Error("enough"));
      await expect(run).rejects.toThrow("enough");
    });
  });

  describe("the command", () => {
    const rows = family("random", { vertices: 40, edges: 900, maxWeight: 20 });

    test("mixes a database with a file, and verifies and describes it", async () => {
      const { address, table } = await engine.create(NUMBERED, rows[0]);
      const cwd = folderWith({ "a.csv": csv(rows[0]), "b.csv": csv(rows[1]), "more.txt": "lonely\n" });
      const flags = ["--undirected", "--vertices", "more.txt"];
      const run = (...args) => edgewise(["shortest-paths", "--source", "0", ...flags, ...args], { cwd });
      expect(await run(address, "b.csv", "--table", table, "-o", "out.json")).toMatchObject({ code: 0, stderr: "" });
      const result = JSON.parse(readFileSync(join(cwd, "out.json"), "utf8"));
      expect(valueOf(result)).toEqual(valueOf(JSON.parse((await run("a.csv", "b.csv", "--json")).stdout)));
      expect(result.vertexCount).toBe(41);
      expect(
        await edgewise(["verify", "out.json", address, "b.csv", "--table", table, ...flags], { cwd }),
      ).toMatchObject({ code: 0 });

      const infoOf = async (...args) =>
        JSON.parse((await edgewise(["info", "--json", ...flags, ...args], { cwd })).stdout);
      const { vertexCount, edgeCount, loopCount, isolatedCount, weights, columns } = await infoOf("a.csv");
      expect(await infoOf(address, "--table", table)).toMatchObject({
        vertexCount,
        edgeCount,
        loopCount,
        isolatedCount,
        weights,
        columns,
      });
    });

    test("is one site of two processes", async () => {
      const { address, table } = await engine.create(NUMBERED, rows[0]);
      const cwd = folderWith({ "b.csv": csv(rows[1]) });
      const link = await freeAddress();
      const [first, second] = await Promise.all([
        edgewise(["matching", address, "--table", table, "--listen", link, "--json"]),
        edgewise(["matching", "b.csv", "--connect", link, "--json"], { cwd }),
      ]);
      expect(first).toMatchObject({ code: 0, stderr: "", stdout: second.stdout });
      expect(JSON.parse(first.stdout).answer.size).toBe(20);
    });
  });
}
