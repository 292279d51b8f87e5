import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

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
 * Starts one browser for a test file. The function it returns opens a page, and fails the test if that page throws,
 * logs an error or opens a dialog. `page.fetched` lists what the page asked for.
 */
export function useChromium() {
  let browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: findChromium(), args: QUIET })));
  afterAll(() => browser?.close());
  return async (url, options = {}) => {
    const page = Object.assign(await browser.newPage(options), { fetched: [] });
    const faults = [];
    page.on("request", (request) => page.fetched.push(request.url()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}
