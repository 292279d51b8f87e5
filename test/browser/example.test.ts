import { expect, test } from "vitest";
import { Graph, simulate, spanningTree } from "../../src/index.js";
import { HOSTILE } from "../support/record.js";
import { useChromium, useExampleServer } from "./chromium.js";

const open = useChromium();
const server = useExampleServer();

async function solveOn(page) {
  await page.getByRole("button", { name: "Solve" }).click();
  await page.waitForSelector("button:enabled");
  return page.getByRole("status").textContent();
}

test("two workers solve each problem of the example, at the cost that Node counts", async () => {
  const page = await open(`${server.origin}/`);
  const texts = await page.$$eval("textarea", (boxes) => boxes.map((box) => box.value));
  const graphs = texts.map((text) => Graph.from(text.split("\n").map((line) => line.split(","))));
  const { cost } = await simulate(spanningTree(), graphs);
  expect(await solveOn(page)).toContain(`${cost.bytes} bytes in ${cost.rounds} rounds`);
  for (const [name, answer] of [
    ["matching", "60 pairs"],
    ["shortestPaths", "120 of 120"],
    ["scc", "strongly connected"],
  ]) {
    await page.selectOption("select", name);
    expect(await solveOn(page)).toContain("Both sites have the answer");
    await page.frameLocator("iframe").locator("h1", { hasText: answer }).waitFor();
  }
});

test("the example shows bad input as an error, and names as text", async () => {
  const page = await open(`${server.origin}/`);
  await page.getByLabel("Site 0", { exact: true }).fill(`${HOSTILE},b,1`);
  await page.getByLabel("Site 1").fill("b,c,heavy");
  expect(await solveOn(page)).toMatch(/Site 1: .*heavy/);
  await page.getByLabel("Site 1").fill("b,c,2");
  await solveOn(page);
  await page.frameLocator("iframe").locator("svg text", { hasText: HOSTILE }).waitFor();
  expect(await page.frameLocator("iframe").locator("img").count()).toBe(0);
});
