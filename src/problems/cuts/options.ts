import type { OptionSpec } from "../problem.js";

export const EPSILON_RANGE: OptionSpec["range"] = ["above 0 and below 1", (epsilon) => epsilon > 0 && epsilon < 1];

export const SEED_OPTION: OptionSpec = {
  type: "integer",
  help: "the seed for sampling edges (default: 1)",
  range: ["from 0 to 4294967295", (seed) => seed >= 0 && seed < 2 ** 32],
};
