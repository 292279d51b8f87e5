import { ln } from "../../graph/arithmetic.js";
import type { OptionSpec } from "../problem.js";

export const EPSILON_RANGE: OptionSpec["range"] = ["above 0 and below 1", (epsilon) => epsilon > 0 && epsilon < 1];

export const DEFAULT_SEED = 1;

export const SEED_OPTION: OptionSpec = {
  type: "integer",
  help: `the seed for sampling edges (default: ${DEFAULT_SEED})`,
  range: ["from 0 to 4294967295", (seed) => seed >= 0 && seed < 2 ** 32],
};

/** The sampling rate at which a given cut is off by more than epsilon with probability 1 / n^2 at most, and 1 / 10,000. */
export function rateFor(epsilon: number, vertexCount: number): number {
  const n = Math.max(vertexCount, 100);
  return ((2 + (2 * epsilon) / 3) * ln(2 * n * n)) / (epsilon * epsilon);
}
