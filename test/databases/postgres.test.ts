import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { PeerError, simulate } from "../../src/index.js";
import { openDatabase } from "../../src/sql.js";
import { NUMBERED, problem, sqlValue } from "../sql/harness.js";
import { engineSuite } from "../sql/suite.js";
import { serverSuite } from "./server-suite.js";
import { PASSWORD, clearEnvironment, startPostgres } from "./servers.js";

const TYPES = {
  text: "text",
  int: "integer",
  int64: "bigint",
  uint64: "numeric(20)",
  double: "float8",
  single: "real",
  fixed: "numeric(15, 6)",
  decimal: "numeric",
};

let server;
let count = 0;
beforeAll(async () => {
  clearEnvironment();
  server = await startPostgres();
});
afterAll(() => server?.stop());

const address = () => `postgres://reader:${encodeURIComponent(PASSWORD)}@127.0.0.1:${server.port}/postgres`;

async function create(columns, rows, table = `edges${count++}`) {
  const quoted = (name) => `"${name.replaceAll('"', '""')}"`;
  const definitions = Object.entries(columns).map(([name, type]) => `${quoted(name)} ${TYPES[type]}`);
  const values = rows.map((row) => `(${definitions.map((_, i) => sqlValue(row[i]))})`);
  await server.run(`CREATE TABLE ${quoted(table)} (${definitions})`);
  if (rows.length > 0) await server.run(`INSERT INTO ${quoted(table)} VALUES ${values}`);
  return { address: address(), table };
}

const engine = {
  create,
  runs: 20,
  passwordVariable: "PGPASSWORD",
  slowQuery: "SELECT 1 AS u, 2 AS v FROM pg_sleep(600)",
};
engineSuite(engine);
serverSuite(engine);

async function open(options, at = address()) {
  const site = await openDatabase(at, options);
  onTestFinished(() => site.close());
  return site;
}

test("a run reads one snapshot", async () => {
  const { table } = await create(NUMBERED, [
    [0, 1, 5],
    [1, 2, 5],
  ]);
  const site = await open({ table });
  await server.run(`UPDATE ${table} SET weight = 1; INSERT INTO ${table} VALUES (0, 2, 1), (2, 3, 1)`);
  expect((await simulate(problem("shortest-paths"), [site])).answer.distances).toContainEqual(["2", 10, "1"]);
});

test("even an owner's query cannot write", async () => {
  await server.run("CREATE SEQUENCE counter");
  const owner = `postgres://owner@127.0.0.1:${server.port}/postgres`;
  await expect(open({ query: "SELECT nextval('counter') AS u, 1 AS v" }, owner)).rejects.toThrow(
    /read-only transaction/,
  );
});

test("a schema, a view, uuids, an enum and a type that ignores case", async () => {
  await server.run(`CREATE EXTENSION citext; CREATE TYPE mood AS ENUM ('sad', 'glad'); CREATE SCHEMA "My.Schema";
    CREATE VIEW "My.Schema"."Edges" AS SELECT md5(name)::uuid AS id, 'glad'::mood AS mood, name::citext FROM unnest(ARRAY['a', 'A']) AS name`);
  const size = async (...columns) =>
    (await simulate(problem("bipartite-matching"), [await open({ table: '"My.Schema".Edges', columns })])).answer.size;
  expect([await size("id", "name"), await size("id", "mood")]).toEqual([2, 1]);
});

test("a session that the server ends between scans is a fault of the link", async () => {
  const site = await open(
    { table: (await create(NUMBERED, [[0, 1, 5]])).table },
    `${address()}?application_name=doomed`,
  );
  await server.run("SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE application_name = 'doomed'");
  await expect(simulate(problem("matching"), [site])).rejects.toThrow(PeerError);
});
