import type { Outcome } from "../problem.js";

export interface ColoringAnswer {
  /** How many colors are used: at most one more than the most neighbors that a vertex has. Fewer may be possible. */
  readonly colorCount: number;
  /** Every vertex with its color, from 0 to `colorCount` - 1. */
  readonly colors: [vertex: string, color: number][];
}

export type ColoringOutcome = Outcome<ColoringAnswer, null>;
