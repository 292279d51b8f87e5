import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Graph, InputError, PeerError, simulate } from "../../src/index.js";
import { ClickHouseHttp } from "../../src/sql/clickhouse-http.js";
import { openDatabase } from "../../src/sql.js";
import { NUMBERED, problem, valueOf } from "../sql/harness.js";
import { engineSuite } from "../sql/suite.js";
import { family } from "../support/graphs.js";
import { serverSuite } from "./server-suite.js";
import { PASSWORD, clearEnvironment, startClickHouse } from "./servers.js";

const TYPES = {
  text: "Nullable(String)",
  int: "Int32",
  int64: "Int64",
  uint64: "UInt64",
  double: "Nullable(Float64)",
  single: "Float32",
  fixed: "Decimal(15, 6)",
  decimal: "Decimal(38, 20)",
};

let server;
let count = 0;
beforeAll(async () => {
  clearEnvironment();
  server = await startClickHouse();
});
afterAll(() => server?.stop());

const address = () => `clickhouse://reader:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.port}/default`;
const owner = () => `clickhouse://127.0.0.1:${server.port}`;

/** A Distributed table, with the rows dealt out to its two shards. */
async function create(columns, rows, table = `edges${count++}`) {
  const escaped = (text) => String(text).replace(/[\\`'\t\n]/g, "\\$&");
  const types = Object.values(columns);
  const definitions = Object.keys(columns).map((name, i) => `\`${escaped(name)}\` ${TYPES[types[i]]}`);
  // ClickHouse reads a float from SQL exactly, and from a row of text only nearly.
  const literal = (value, type) =>
    value === null ? "NULL" : type === "text" ? `'${escaped(value)}'` : type === "double" ? `(${value})` : value;
  const local = escaped(`${table}_local`);
  for (const shard of [0, 1]) {
    await server.run(`CREATE TABLE \`${local}\` (${definitions}) ENGINE = MergeTree ORDER BY tuple()`, shard);
    const values = rows
      .filter((_, i) => i % 2 === shard)
      .map((row) => `(${types.map((type, i) => literal(row[i], type))})`);
    if (values.length > 0) await server.run(`INSERT INTO \`${local}\` VALUES ${values}`, shard);
  }
  await server.run(
    `CREATE TABLE \`${escaped(table)}\` (${definitions}) ENGINE = Distributed(pair, default, '${local}')`,
  );
  return { address: address(), table };
}

const slowQuery = "SELECT number % 2 AS u, sleep(1) AS v FROM system.numbers LIMIT 100000000";
const engine = { create, runs: 10, passwordVariable: "CLICKHOUSE_PASSWORD", slowQuery };
engineSuite(engine);
serverSuite(engine);

async function open(options, at = address()) {
  const site = await openDatabase(at, { onWarning: (warning) => expect.unreachable(warning), ...options });
  onTestFinished(() => site.close());
  return site;
}

const [DENSE] = family("random", { vertices: 200, edges: 30_000, maxWeight: 100, sites: 1 });

test("the shards do the joins, and send only their picks", async () => {
  const { table } = await create(NUMBERED, DENSE, "joined");
  const site = await open({ table }, `${owner()}?log_queries=1`);
  const result = await simulate(problem("shortest-paths"), [site]);
  expect(valueOf(result)).toEqual(valueOf(await simulate(problem("shortest-paths"), [Graph.from(DENSE)])));

  const logged = `SELECT countIf(query LIKE '%ew_heads%'), max(result_rows) FROM system.query_log WHERE type = 2 AND query LIKE '%joined_local%'`;
  const figures = async () => (await server.run(logged, 1)).split("\t").map(Number);
  // All scans are joins but the first two and the last.
  await expect.poll(async () => (await figures())[0], { timeout: 60_000 }).toBe(site.usage.scans - 3);
  expect((await figures())[1]).toBeLessThanOrEqual(8 * 200);
});

test("one server, two shards and a query give the same result", async () => {
  const { table } = await create(NUMBERED, DENSE);
  await server.run(`CREATE TABLE whole ENGINE = Log AS SELECT * FROM ${table}`);
  const sites = [
    await open({ table }),
    await open({ table: "default.whole" }),
    await open({ query: `SELECT * FROM ${table}` }),
  ];
  for (const name of ["matching", "shortest-paths", "scc", "spanning-tree"]) {
    const expected = await simulate(problem(name), [sites[0]]);
    for (const site of sites.slice(1)) expect(await simulate(problem(name), [site])).toEqual(expected);
  }
});

test("a server that holds no shard gathers the rows, and says so", async () => {
  await server.run("CREATE TABLE far ENGINE = Log AS SELECT number AS u, number + 1 AS v FROM numbers(9)", 1);
  await server.run("CREATE TABLE gateway (u UInt64, v UInt64) ENGINE = Distributed(second, default, far)");
  const warnings = [];
  const site = await open({ table: "gateway", onWarning: (warning) => warnings.push(warning) });
  expect((await simulate(problem("matching"), [site])).answer.size).toBe(5);
  expect(warnings).toEqual([expect.stringContaining("the shards cannot do the joins")]);
});

test("rows that arrive during a run are noticed", async () => {
  const { table } = await create(NUMBERED, [[0, 1, 5]]);
  const site = await open({ table });
  await server.run(`INSERT INTO ${table}_local VALUES (7, 8, 1)`, 1);
  await expect(simulate(problem("matching"), [site])).rejects.toThrow(/the rows changed during the run/);
});

test.each(["read_overflow_mode=break", "group_by_overflow_mode=any", "skip_unavailable_shards=1"])(
  "%s is refused",
  async (setting) => {
    await expect(open({ query: "SELECT 1 AS u, 2 AS v" }, `${owner()}?${setting}`)).rejects.toThrow(
      setting.split("=")[0],
    );
  },
);

test("an error after the first rows is not taken for their end", async () => {
  let rows = 0;
  const late = "SELECT number, throwIf(number = 900000) FROM system.numbers LIMIT 1000000";
  await expect(new ClickHouseHttp(new URL(owner()), undefined).query(late, [], () => rows++)).rejects.toThrow(
    InputError,
  );
  expect(rows).toBeGreaterThan(0);
});

test("a port of the wrong kind is refused with a hint", async () => {
  await expect(open({ table: "t" }, `clickhouse://127.0.0.1:${server.nativePort}`)).rejects.toThrow(/usually 8123/);
  await expect(open({ table: "t" }, `${owner()}?secure=true`)).rejects.toThrow(/cannot connect.*TLS/);
});

// This one comes last, since it stops a server.
test("a lost shard is a fault of the link", async () => {
  const site = await open({ table: (await create(NUMBERED, DENSE)).table });
  await server.stopShard(1);
  await expect(simulate(problem("matching"), [site])).rejects.toThrow(PeerError);
});
