import type { Outcome } from "../problem.js";

export interface DfsAnswer {
  /** Only with the option `source`. */
  readonly source?: string;
  /** The vertices in the order in which the search finds them. A root's parent is null. */
  readonly order: [vertex: string, parent: string | null][];
}

export interface DfsSettings {
  readonly source?: string;
}

export type DfsOutcome = Outcome<DfsAnswer, null>;
