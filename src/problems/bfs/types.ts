import type { Pair } from "../common/naming.js";
import type { Outcome } from "../problem.js";

export interface BfsAnswer {
  readonly source: string;
  /** The reachable vertices, nearest first. A level is the fewest edges from the source, whose parent is null. */
  readonly levels: [vertex: string, level: number, parent: string | null][];
  /** Only with the option `target`. */
  readonly target?: string;
  /** Only with the option `target`: a path to it with the fewest edges, or null if there is none. */
  readonly path?: Pair[] | null;
}

export interface BfsSettings {
  readonly source: string;
  readonly target?: string;
}

export type BfsOutcome = Outcome<BfsAnswer, null>;
