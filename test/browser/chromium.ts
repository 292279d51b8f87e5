import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";

// They keep the browser from reaching out by itself.
const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium() {
  const found = process.env.PATH.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error("these tests need chromium on PATH; on Debian, apt-get install chromium");
  return found;
}

/**
 * Starts one browser for a test file. The function it returns opens a page in place of the last one. A test fails if
 * the page throws, logs an error or opens a dialog. `page.fetched` lists what the page asked for.
 */
export function useChromium() {
  let browser, page;
  const faults = [];
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: findChromium(), args: QUIET })));
  afterEach(() => expect(faults.splice(0)).toEqual([]));
  afterAll(() => browser?.close());
  return async (url, options = {}) => {
    await page?.close();
    page = Object.assign(await browser.newPage(options), { fetched: [] });
    page.on("request", (request) => page.fetched.push(request.url()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
    await page.goto(url);
    return page;
  };
}

/** Starts the example's server for a test file. It serves the built library too, at `${origin}/dist/index.js`. */
export function useExampleServer() {
  const server = { origin: "" };
  let child;
  beforeAll(async () => {
    child = spawn(process.execPath, ["examples/browser/serve.js"], { stdio: ["ignore", "pipe", "inherit"] });
    const [line] = await once(child.stdout, "data");
    server.origin = String(line).match(/http:[^ ]+\d/)[0];
  });
  afterAll(() => void child?.kill());
  return server;
}
