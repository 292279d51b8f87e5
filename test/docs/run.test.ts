// Runs every page's blocks against the built package, and compares the output shown. `-u` rewrites that output.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CLI, folderWith, freeAddress } from "../support/command.js";
import { LOOPBACK, PAGES, blocksOf, commandsOf, outreachOf, read } from "./pages.js";

/** A folder in which the package is installed, with a copy of the examples. An example's page runs in its own folder. */
function workspace(page) {
  const root = folderWith();
  const [bin, work] = ["bin", "work"].map((name) => join(root, name));
  for (const folder of [bin, join(work, "node_modules")]) mkdirSync(folder, { recursive: true });
  symlinkSync(resolve("node_modules"), join(root, "node_modules"));
  symlinkSync(resolve("."), join(work, "node_modules/edgewise"));
  symlinkSync(CLI, join(bin, "edgewise"));
  writeFileSync(join(bin, "ssh"), "#!/bin/sh\necho 'a block that needs ssh must be marked' >&2; exit 1\n", {
    mode: 0o755,
  });
  writeFileSync(join(work, "package.json"), '{ "type": "module" }');
  if (existsSync("examples")) cpSync("examples", join(work, "examples"), { recursive: true });
  const env = { PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter), HOME: root, NO_COLOR: "1" };
  return { root, env, cwd: page.startsWith("examples/") ? join(work, dirname(page)) : work };
}

/** Runs commands in one shell, and gives each one's output and exit code. One that listens does not hold up the next. */
async function shell({ root, cwd, env }, commands) {
  const lines = commands.map((command, i) => {
    const run = `{ ${command}\n} >"$1/${i}.out" 2>&1; code=$?; echo $code >"$1/${i}.code"; (exit $code)`;
    return command.includes("--listen") ? `{ ${run}; } &` : run;
  });
  const script = ["set -o pipefail", ...lines, "wait"].join("\n");
  const stdio = ["ignore", "ignore", "inherit"];
  const child = spawn("bash", ["-c", script, "bash", root], { cwd, env, stdio, detached: true });
  onTestFinished(() => void (child.exitCode === null && process.kill(-child.pid)));
  expect(await once(child, "exit"), script).toEqual([0, null]);
  return commands.map((_, i) => ({ output: read(`${root}/${i}.out`), code: Number(read(`${root}/${i}.code`)) }));
}

/** The commands of a `sh` block: its lines, with their continuations and here-documents. */
const linesOf = (code) => code.match(/^(?!\s*#|\s*$)(?:.*\\\n)*(?:.*<<-?'?(\w+)'?.*\n[^]*?^\1$|.*)/gm) ?? [];

/** What a page should show for some output. A line of `...` stands for any lines, and stays while the rest fits. */
function shownFor(output, shown) {
  const parts = shown.split(/^\.\.\.\n/m).map((part) => part.replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(`^${parts.join("(?:.*\\n)*")}$`).test(output) ? shown : output;
}

async function withFreePorts(code, ports) {
  for (const address of code.match(LOOPBACK) ?? []) ports[address] ??= await freeAddress();
  return code.replace(LOOPBACK, (address) => ports[address]);
}

/** Runs a page, and returns it with the true output in place of that shown. */
async function replay(page, text) {
  const place = workspace(page);
  const blocks = blocksOf(text);
  const ports = {};
  const edits = [];
  for (const [index, block] of blocks.entries()) {
    const { language, code, excuse, line } = block;
    if (excuse || !["sh", "bash", "console", "js"].includes(language)) continue;
    const where = `${page}:${line}`;
    const steps = language === "console" ? commandsOf(code) : [];
    const sources = { console: steps.map(({ command }) => command), js: [code] }[language] ?? linesOf(code);
    const outreach = outreachOf(sources.join("\n"));
    if (outreach) throw new Error(`${where} has "${outreach}"; put <!-- not run: REASON --> above the block`);

    let commands = [];
    for (const source of sources) commands.push(await withFreePorts(source, ports));
    if (language === "js") {
      writeFileSync(join(place.cwd, "block.js"), commands[0]);
      commands = ["node block.js"];
    }
    const runs = await shell(place, commands);
    runs.forEach(({ code: exit, output }, i) => {
      if (exit !== 0 && commands[i + 1] !== "echo $?") throw new Error(`${where}: ${commands[i]}\n${output}`);
    });

    const next = blocks[index + 1];
    if (language === "console")
      edits.push([block, steps.map(({ command, shown }, i) => `$ ${command}\n${shownFor(runs[i].output, shown)}`)]);
    else if (next?.language === "text" && next.gap.trim() === "")
      edits.push([next, [shownFor(runs.map(({ output }) => output).join(""), next.code)]]);
  }
  return edits.reduceRight(
    (all, [{ start, code }, pieces]) => all.slice(0, start) + pieces.join("") + all.slice(start + code.length),
    text,
  );
}

test.each(PAGES)("%s runs, and shows what it prints", async (page) => {
  const text = read(page);
  const replayed = await replay(page, text);
  // Other tests refresh parts of pages too, so one that is right here is left alone.
  if (replayed !== text) await expect(replayed).toMatchFileSnapshot(resolve(page));
});

const fenced = (language, code) => `\`\`\`${language}\n${code}\`\`\`\n`;

test("wrong output is replaced, and a command that fails must show it", async () => {
  expect(await replay("page", fenced("console", "$ echo 2\n1\n"))).toBe(fenced("console", "$ echo 2\n2\n"));
  const script = fenced("js", "console.log(2);\n");
  expect(await replay("page", script + fenced("text", "1\n"))).toBe(script + fenced("text", "2\n"));
  const kept = fenced("console", "$ seq 5\n1\n...\n5\n$ false\n$ echo $?\n1\n");
  expect(await replay("page", kept)).toBe(kept);
  await expect(replay("page", fenced("sh", "false\ntrue\n"))).rejects.toThrow("page:1: false");
});

test("a block that would leave the test's own folder and ports is recognized from its text", () => {
  const outward = [
    "edgewise scc a.csv user@host:b.csv",
    "edgewise scc a.csv --connect 7000",
    "edgewise scc a.csv --listen 0.0.0.0:7000",
    "edgewise scc postgres:///graphs --query q",
    'await connect("hub.example.org:7000");',
    "npm install edgewise",
  ];
  expect(outward.filter((code) => !outreachOf(code))).toEqual([]);
  expect(outreachOf("edgewise scc duckdb:a.db --connect 127.0.0.1:7000")).toBeUndefined();
});
