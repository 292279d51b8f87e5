// Runs every section of the benchmark on tiny graphs, so that it cannot rot. Only bytes and rounds are asserted.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { folderWith } from "../support/command.js";

/** The rows of the table that the benchmark prints, by column name. */
function bench(...args) {
  const printed = execFileSync(process.execPath, ["bench/run.js", ...args], { encoding: "utf8" });
  const lines = printed.split("\n").filter((line) => line.startsWith("|"));
  const [header, , ...rows] = lines.map((line) => line.slice(2, -2).replaceAll("`", "").split(" | "));
  expect(rows.length).toBeGreaterThan(0);
  return rows.map((row) => Object.fromEntries(row.map((cell, i) => [header[i], cell])));
}

const number = (cell) => Number(cell.replaceAll(",", ""));

test.each([
  ["bytes", /Problem|Graph|^auto|Rounds|^ship$|Labels/],
  ["others", /./],
  ["density", /./],
  ["sites", /./],
  ["growth", /Method|Exponent/],
  ["reach", /Method|Revealed|Rounds/],
  ["scale", /Problem|Bytes|Rounds/],
])("the counts of %s are as recorded", async (section, columns) => {
  const rows = bench(section, "--tiny").map((row) => Object.entries(row).filter(([name]) => columns.test(name)));
  const lines = [rows[0].map(([name]) => name), ...rows.map((row) => row.map(([, cell]) => cell))];
  await expect(lines.map((line) => `${line.join(" | ")}\n`).join("")).toMatchFileSnapshot(`counts/${section}.txt`);
});

test("auto stays near shipping for every problem", () => {
  expect(bench("choice", "--tiny").filter((row) => row["Over the promise"] !== "0")).toEqual([]);
});

test.each(["time", "startup", "database"])("%s runs", (section) => {
  expect(bench(section, "--tiny").length).toBeGreaterThan(1);
});

test("a folder of site files is measured", () => {
  const half = (odd) => Array.from({ length: 1800 }, (_, e) => `${e % 60},${2 * Math.floor(e / 60) + odd}\n`).join("");
  const [row] = bench("--folder", folderWith({ "a.csv": half(0), "b.csv": half(1) }));
  expect(number(row.m)).toBe(3600);
  expect(number(row.auto)).toBeLessThan(number(row.ship));
});
