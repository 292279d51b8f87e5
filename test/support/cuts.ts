import { minCutDefinition } from "../../src/problems/cuts/index.js";
import { findMinCut } from "../../src/problems/cuts/min-cut.js";
import { pose } from "../../src/problems/problem.js";
import { namesIn } from "./graphs.js";

/** Every way to split the names in two, once each, with the weight of the rows across. */
export function everyCut(rows, names = namesIn(rows)) {
  const ends = rows.map(([u, v, weight]) => [names.indexOf(u), names.indexOf(v), weight]);
  return Array.from({ length: 2 ** (names.length - 1) - 1 }, (_, index) => {
    const has = (i) => ((index + 1) >> i) & 1;
    const value = ends.reduce((sum, [u, v, weight]) => sum + (has(u) ^ has(v)) * weight, 0);
    return { side: new Set(names.filter((_, i) => has(i))), value };
  });
}

export const minimumCut = (rows) => Math.min(...everyCut(rows).map(({ value }) => value));

/** min-cut that goes on merging where it would send the edges, so that small graphs reach every step. */
export function lavishMinCut(options = {}) {
  const lazy = (session, settings) => findMinCut(session, settings, { lavish: true });
  return pose({ ...minCutDefinition, lazy }, { ...options, method: "lazy" });
}
