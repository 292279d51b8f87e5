import type { Witness } from "../../graph/witness.js";
import type { Session } from "../../session/session.js";

/** A lazy method that needs this many turns from each site is crawling along a long path. */
const TURNS_PER_SITE = 64;

/** About what Dijkstra's or Kosaraju's protocol spends on each vertex, frames included and weights not. */
export const STEPWISE_BYTES = 8;

/** Watches a lazy method, whose witness is a corner of the feasible region and can be led astray for ever. */
export class Guard {
  readonly #session: Session;
  readonly #mostEdges: number;
  #turnsLeft: number;

  constructor(session: Session, turnsPerSite = TURNS_PER_SITE) {
    const { vertexCount, speakers, revealed } = session;
    this.#session = session;
    // Two sites need 0.5n to 2n edges on ordinary graphs and get 4n. More sites revise each other's work more often.
    this.#mostEdges = revealed.size + (2 + Math.ceil(Math.sqrt(2 * speakers.length))) * vertexCount;
    this.#turnsLeft = turnsPerSite * speakers.length;
  }

  /** Call it before each turn. It says when the method should give way to one with a bound. */
  trips(): boolean {
    return this.#session.revealed.size > this.#mostEdges || this.#turnsLeft-- <= 0;
  }
}

/**
 * Runs a protocol that sees only the edges in memory. While a site with a database then finds edges that violate the
 * outcome's witness, it runs again with those too.
 */
export async function untilNothingIsFetched<T>(
  session: Session,
  run: () => Promise<T>,
  witness: (outcome: T) => Witness,
): Promise<T> {
  for (;;) {
    const outcome = await run();
    const fetched = await session.own.fetch(() => witness(outcome));
    if (!(await session.exchange<boolean>("fetched more", (coder, flag) => coder.flag(flag), fetched)).includes(true))
      return outcome;
  }
}
