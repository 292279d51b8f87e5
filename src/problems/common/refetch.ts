import type { Witness } from "../../graph/witness.js";
import type { Session } from "../../session/session.js";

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
