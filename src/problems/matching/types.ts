import type { Pair } from "../common/naming.js";
import type { Outcome } from "../problem.js";

export interface MatchingAnswer {
  /** Only with the option `perfect`. When it is false, the pairs need not be a maximum matching. */
  readonly perfect?: boolean;
  readonly size: number;
  readonly pairs: Pair[];
}

/** Every edge touches the barrier or lies inside one odd set. Sets of one vertex are left out. */
export interface TutteBergeCover {
  readonly barrier: string[];
  readonly oddSets: string[][];
}

/** Every edge has its left end in `left` or its right end in `right`. */
export interface VertexCover {
  readonly left: string[];
  readonly right: string[];
}

export type MatchingOutcome = Outcome<MatchingAnswer, TutteBergeCover>;
export type BipartiteOutcome = Outcome<MatchingAnswer, VertexCover>;

export interface MatchingSettings {
  readonly perfect?: boolean;
  readonly exact?: boolean;
  readonly batch?: boolean;
  readonly k?: number;
}
