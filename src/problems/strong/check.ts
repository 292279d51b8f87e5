import { quote } from "../../graph/errors.js";
import { checkCycle, reachedBy } from "../common/check-walks.js";
import { filterEdges } from "../../graph/edge-list.js";
import type { Evidence } from "../evidence.js";
import type { CycleOutcome, SccOutcome } from "./types.js";

/** The order shows that no component could be larger, and the certificate's edges that none could be smaller. */
export async function checkScc({ answer, certificate }: SccOutcome, evidence: Evidence): Promise<void> {
  const ranks = evidence.partition(answer.components, "the list of components");
  await evidence.requireNoViolation({ rule: "order", labels: ranks }, "leads back to an earlier component");

  const edges = evidence.edges(evidence.object(certificate, "the certificate").edges, "the certificate's edges").list();
  await evidence.requireHeld(edges, "the certificate");
  const inside = filterEdges(edges, (u, v) => ranks[u] === ranks[v]);
  const roots = answer.components.map(([first]) => evidence.vertex(first));
  for (const direction of ["out", "in"] as const) {
    const missed = reachedBy(evidence.vertexCount, inside, direction, roots).indexOf(0);
    if (missed >= 0)
      evidence.require(
        false,
        `the certificate does not connect ${quote(evidence.name(missed))} strongly to its component`,
      );
  }
}

export async function checkCycleAnswer({ answer, certificate }: CycleOutcome, evidence: Evidence): Promise<void> {
  if (answer.cycle !== null) return checkCycle(evidence, evidence.edges(answer.cycle, "the cycle").list());
  const order = evidence.list(evidence.object(certificate, "the certificate").order, "the order");
  const labels = evidence.partition(
    order.map((name) => [name]),
    "the order",
  );
  await evidence.requireNoViolation({ rule: "strictOrder", labels }, "goes against the topological order");
}
