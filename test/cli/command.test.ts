import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { FAMILIES } from "../../src/cli/families.js";
import { edgewise, folderWith, freeAddress } from "../support/command.js";

const files = {
  "a.csv": 'source,target,weight\ns,=SUM(A1),1.5\ns,"x, y",9\n',
  "b.csv": 'source,target,weight\n=SUM(A1),"x, y",-0.25\n',
};

test("two processes agree, whichever starts first, and with one process", async () => {
  const cwd = folderWith(files);
  const address = await freeAddress();
  const args = ["shortest-paths", "--source", "s", "--json"];
  const connector = edgewise([...args, "b.csv", "--connect", address], { cwd });
  const together = await edgewise([...args, "a.csv", "b.csv"], { cwd });
  const listener = edgewise([...args, "a.csv", "--listen", address], { cwd });
  for (const site of await Promise.all([listener, connector]))
    expect(site).toMatchObject({ code: 0, stdout: together.stdout });
  expect(JSON.parse(together.stdout).answer.distances).toContainEqual(["x, y", 1.25, "=SUM(A1)"]);
});

test("a saved result verifies, and a changed one gives exit 1 and the edge", async () => {
  const cwd = folderWith(files);
  const run = await edgewise(["shortest-paths", "--source", "s", "a.csv", "b.csv", "--output", "r.json"], { cwd });
  expect(run.stdout).toMatch(/"s" reaches 3 of 3 vertices.*\nChecked: .*\nSent \d+ bytes/);
  expect((await edgewise(["verify", "r.json", "a.csv", "b.csv"], { cwd })).code).toBe(0);
  expect((await edgewise(["verify", "r.json", "b.csv", "--partial"], { cwd })).code).toBe(0);
  writeFileSync(join(cwd, "r.json"), readFileSync(join(cwd, "r.json"), "utf8").replace("1.25", "9"));
  expect(await edgewise(["verify", "r.json", "a.csv", "b.csv"], { cwd })).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('"=SUM(A1)" -> "x, y"'),
  });
});

test("in a table, a name that looks like a formula stays text", async () => {
  const cwd = folderWith(files);
  await edgewise(["shortest-paths", "--source", "s", "a.csv", "b.csv", "-o", "d.csv"], { cwd });
  expect(readFileSync(join(cwd, "d.csv"), "utf8")).toBe(
    `vertex,distance,parent\n'=SUM(A1),1.5,s\ns,0,\n"x, y",1.25,'=SUM(A1)\n`,
  );
});

test.each([
  [["matching", "none.csv"], /none\.csv.*no such file/],
  [["matching", "short.csv"], /short\.csv, line 3/],
  [["negative-cycle", "word.csv"], /word\.csv, line 3.*"heavy"/],
  [["shortest-paths", "a.csv", "--source", "nobody"], /source "nobody" is not a vertex/],
  [["shortest-paths", "a.csv"], /needs --source/],
  [["matching", "a.csv", "--method", "fast"], /auto, lazy, ship/],
  [["matching", "a.csv", "--listen", "nowhere"], /HOST:PORT/],
  [["maching", "a.csv"], /Did you mean matching/],
])("%j gives exit 2, one line and no output file", async (args, message) => {
  const cwd = folderWith({
    ...files,
    "short.csv": "source,target\na,b\nc\n",
    "word.csv": "source,target,weight\na,b,1\nb,c,heavy\n",
  });
  const { code, stderr, stdout } = await edgewise([...args, "--output", "out.json"], { cwd });
  expect({ code, stdout, lines: stderr.trim().split("\n").length }).toEqual({ code: 2, stdout: "", lines: 1 });
  expect(stderr).toMatch(message);
  expect(readdirSync(cwd)).toHaveLength(4);
});

test.each([
  ["a.csv", /is an input/],
  ["no/r.json", /folder does not exist/],
  ["r.txt", /\.json, \.csv or \.tsv/],
])("--output %s is refused", async (output, message) => {
  const cwd = folderWith(files);
  expect(await edgewise(["scc", "a.csv", "--output", output], { cwd })).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
  expect(readFileSync(join(cwd, "a.csv"), "utf8")).toBe(files["a.csv"]);
});

test("a peer that hangs up gives exit 3 and no output file", async () => {
  const cwd = folderWith(files);
  const server = createServer((socket) => socket.resume().end());
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const run = await edgewise(["scc", "a.csv", "--connect", `127.0.0.1:${server.address().port}`, "-o", "r.json"], {
    cwd,
  });
  server.close();
  expect(run.code).toBe(3);
  expect(readdirSync(cwd)).toHaveLength(2);
});

test.each(Object.keys(FAMILIES))("generate %s writes files that can be solved", async (name) => {
  const cwd = folderWith();
  expect((await edgewise(["generate", name, "-n", "40", "--sites", "3"], { cwd })).code).toBe(0);
  const { stdout } = await edgewise(
    ["negative-cycle", "--json", ...["a", "b", "c"].map((site) => `${name}/${site}.csv`)],
    { cwd },
  );
  expect(JSON.parse(stdout)).toMatchObject({ vertexCount: 40, answer: { negativeCycle: null } });
});
