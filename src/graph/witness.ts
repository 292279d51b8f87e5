// A witness labels every vertex. Whether an edge violates it depends only on its two labels and its weight, so one
// test serves the protocols, the final check, and the WHERE clause of a database.

/**
 * With `a` the tail's label, `b` the head's and `w` the weight, an edge violates the witness when:
 * - `cover`: a and b differ and neither is negative
 * - `potential`: a + w < b, where an unreached vertex has the label Infinity
 * - `order`: a > b
 * - `strictOrder`: a >= b
 */
export type Rule = "cover" | "potential" | "order" | "strictOrder";

export interface Witness {
  readonly rule: Rule;
  /** Whole numbers, by vertex. */
  readonly labels: Float64Array;
  /** Under `cover` in a problem with weights, a source returns each vertex's lightest violators. This asks for the heaviest. */
  readonly heaviest?: boolean;
}

export function violates(rule: Rule, a: number, b: number, weight: number): boolean {
  switch (rule) {
    case "cover":
      return a !== b && a >= 0 && b >= 0;
    case "potential":
      return a + weight < b;
    case "order":
      return a > b;
    case "strictOrder":
      return a >= b;
  }
}
