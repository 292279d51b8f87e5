// A matching can be no larger than any cover's value, so a cover of the same value proves it maximum.
import { counted, quote } from "../../graph/errors.js";
import type { Evidence } from "../evidence.js";
import type { BipartiteOutcome, MatchingAnswer, MatchingOutcome, MatchingSettings } from "./types.js";

export async function checkMatching(
  { answer, certificate }: MatchingOutcome,
  evidence: Evidence,
  settings: MatchingSettings,
): Promise<void> {
  const { barrier, oddSets } = evidence.object(certificate, "the certificate");
  const cover = new Cover(evidence);
  cover.add(evidence.list(barrier, "the barrier"), 0, false);
  for (const members of evidence.rows(oddSets, 1, "the list of odd sets")) {
    evidence.require(members.length % 2 === 1, `an odd set has ${counted(members.length, "vertex", "vertices")}`);
    cover.add(members, 0, true);
  }
  await cover.check(answer, settings);
}

export async function checkBipartite(
  { answer, certificate }: BipartiteOutcome,
  evidence: Evidence,
  settings: MatchingSettings,
): Promise<void> {
  const { left, right } = evidence.object(certificate, "the certificate");
  const cover = new Cover(evidence);
  cover.add(evidence.list(left, "the cover's left side"), 0, false);
  cover.add(evidence.list(right, "the cover's right side"), 1, false);
  await cover.check(answer, settings);
}

class Cover {
  #value = 0;
  readonly #evidence: Evidence;
  readonly #labels: Float64Array;
  readonly #listed: Uint8Array;

  constructor(evidence: Evidence) {
    this.#evidence = evidence;
    this.#labels = new Float64Array(evidence.vertexCount).map((_, v) => v);
    this.#listed = new Uint8Array(evidence.vertexCount);
  }

  /** Adds one odd set, or vertices that each cover all their edges. */
  add(names: readonly string[], side: number, isOddSet: boolean): void {
    const evidence = this.#evidence;
    const label = isOddSet ? evidence.vertex(names[0]) : -1;
    for (const name of names) {
      const vertex = evidence.vertex(name, side);
      if (this.#listed[vertex]++) evidence.require(false, `the cover lists ${quote(name)} twice`);
      this.#labels[vertex] = label;
    }
    this.#value += isOddSet ? (names.length - 1) / 2 : names.length;
  }

  async check({ size, pairs, perfect }: MatchingAnswer, settings: MatchingSettings): Promise<void> {
    const evidence = this.#evidence;
    const edges = evidence.edges(pairs, "the list of pairs").list();
    const matched = new Uint8Array(evidence.vertexCount);
    edges.tails.forEach((u, e) => {
      if (matched[u]++ || matched[edges.heads[e]]++)
        evidence.refute(u, edges.heads[e], 0, "shares a vertex with another pair");
    });
    evidence.require(
      size === pairs.length,
      `the size is given as ${JSON.stringify(size)}, and there are ${counted(pairs.length, "pair")}`,
    );
    await evidence.requireHeld(edges, "the matching");
    await evidence.requireNoViolation({ rule: "cover", labels: this.#labels }, "is not covered by the certificate");

    if (!settings.perfect) {
      evidence.require(this.#value === size, `the cover's value is ${this.#value}, and the matching's size ${size}`);
    } else if (perfect === true) {
      evidence.require(
        2 * size === evidence.vertexCount,
        "the matching is said to be perfect, and leaves a vertex free",
      );
    } else {
      evidence.require(
        perfect === false && 2 * this.#value < evidence.vertexCount,
        "the cover does not rule out a perfect matching",
      );
    }
  }
}
