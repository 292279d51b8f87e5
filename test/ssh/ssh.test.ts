// Runs against an OpenSSH server of its own on loopback, with keys made for the occasion. It needs sshd and ssh.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CLI, edgewise, folderWith, freeAddress } from "../support/command.js";

const home = mkdtempSync(join(tmpdir(), "edgewise-sshd-"));
const host = `${userInfo().username}@127.0.0.1`;
const program = ["--edgewise-path", `${process.execPath} ${CLI}`];
let server;
let port;

const rsh = (key = "user") => [
  "--rsh",
  `ssh -F /dev/null -p ${port} -i "${home}/${key}" -o IdentitiesOnly=yes -o IdentityAgent=none -o BatchMode=yes -o UserKnownHostsFile=${home}/known`,
];

beforeAll(async () => {
  port = (await freeAddress()).split(":")[1];
  for (const key of ["host", "user", "stranger"])
    execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", join(home, key)]);
  writeFileSync(join(home, "known"), `[127.0.0.1]:${port} ${readFileSync(join(home, "host.pub"))}`);
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${home}/host`,
    `AuthorizedKeysFile ${home}/user.pub`,
    "AuthenticationMethods publickey",
    "DisableForwarding yes",
    "PidFile none",
    "StrictModes no",
  ];
  writeFileSync(join(home, "config"), settings.join("\n"));
  // As root, sshd needs this empty folder, which its service would have made.
  if (process.getuid() === 0 && process.platform === "linux") mkdirSync("/run/sshd", { recursive: true });
  server = spawn("/usr/sbin/sshd", ["-D", "-e", "-f", join(home, "config")], { stdio: ["ignore", "ignore", "pipe"] });
  await new Promise((resolve, reject) => {
    let log = "";
    server.stderr.on("data", (text) => (log += text).includes("Server listening") && resolve());
    server.on("error", () => reject(new Error("these tests need /usr/sbin/sshd, from openssh-server")));
    server.on("exit", () => reject(new Error(`sshd ended: ${log}`)));
  });
});

afterAll(async () => {
  if (server?.kill()) await once(server, "exit");
  rmSync(home, { recursive: true });
});

test("sites over ssh give the result of one process", async () => {
  const cwd = folderWith();
  await edgewise(["generate", "random", "-n", "300", "--sites", "3", "--out", "."], { cwd });
  const remote = await edgewise(
    ["matching", "--json", "a.csv", `${host}:${cwd}/b.csv`, `${host}:${cwd}/c.csv`, ...rsh(), ...program],
    { cwd },
  );
  const local = await edgewise(["matching", "--json", "a.csv", "b.csv", "c.csv"], { cwd });
  expect(remote).toMatchObject({ code: 0, stdout: local.stdout });
});

test("a path and a vertex with spaces, quotes and semicolons arrive as text", async () => {
  const name = `it's "x"; $HOME \`id\` *`;
  const cwd = folderWith({
    "a.csv": "source,target\nb,c\n",
    [`${name}.csv`]: `source,target\n"${name.replaceAll('"', '""')}",b\n`,
  });
  const run = await edgewise(
    ["shortest-paths", "--json", "--source", name, "a.csv", `${host}:${cwd}/${name}.csv`, ...rsh(), ...program],
    { cwd },
  );
  expect(JSON.parse(run.stdout).answer.distances).toContainEqual(["b", 1, name]);
  expect(readdirSync(cwd)).toHaveLength(2);
});

test.each([
  ["a missing file", () => [...rsh(), ...program], /failed on its own input.*none\.csv: no such file/],
  ["a missing program", () => [...rsh(), "--edgewise-path", join(home, "none")], /code 127.*--edgewise-path/],
  ["a key that is not accepted", () => [...rsh("stranger"), ...program], /Permission denied[^]*code 255/],
])("%s gives exit 3 and the reason", async (_, flags, message) => {
  const cwd = folderWith({ "a.csv": "source,target\na,b\n" });
  const run = await edgewise(["scc", "a.csv", `${host}:${cwd}/none.csv`, ...flags()], { cwd });
  expect(run).toMatchObject({ code: 3, stdout: "", stderr: expect.stringMatching(message) });
});
