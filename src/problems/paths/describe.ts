import { exp } from "../../graph/arithmetic.js";
import { counted, grouped, quote } from "../../graph/errors.js";
import { showWalk, stopsOf } from "../common/naming.js";
import type { Result } from "../problem.js";
import type { NegativeCycle, NegativeCycleAnswer, ShortestPathsAnswer } from "./types.js";

type Description = { answer: string; certificate: string };

/** With exchange rates a weight is minus a logarithm, rounded up, so the true product is at least this. */
function productOf(weight: number): number {
  return exp(-weight) * (1 - 1e-12);
}

function roundedDown(value: number): string {
  const shown = Number(value.toPrecision(5));
  return String(shown <= value ? shown : Number((value * (1 - 1e-4)).toPrecision(5)));
}

function describeCycle({ edges, weight }: NegativeCycle, rates: boolean | undefined): string {
  const what = rates
    ? `A trading loop of ${counted(edges.length, "step")} gains at least ${roundedDown(100 * (productOf(weight) - 1))}%`
    : `A negative cycle of ${counted(edges.length, "edge")} weighs ${weight}`;
  return `${what}: ${showWalk(stopsOf(edges))}`;
}

export function describeNegativeCycle({
  answer: { negativeCycle },
  weights,
}: Result<NegativeCycleAnswer>): Description {
  if (negativeCycle)
    return { answer: describeCycle(negativeCycle, weights?.rates), certificate: "The cycle is its own proof." };
  return {
    answer: weights?.rates ? "No trading loop gains, beyond the rounding of the rates." : "There is no negative cycle.",
    certificate: "Every vertex has a potential p, and every edge from u to v has p(v) <= p(u) + weight.",
  };
}

export function describeShortestPaths({
  answer,
  vertexCount,
  weights,
  certificate,
}: Result<ShortestPathsAnswer>): Description {
  const { source, negativeCycle, distances, target, path } = answer;
  if (negativeCycle) {
    const proof = certificate
      ? "The cycle is its own proof, and a path leads to it from the source."
      : "The cycle is its own proof.";
    return { answer: describeCycle(negativeCycle, weights?.rates), certificate: proof };
  }
  const rows = distances ?? [];
  const [farthest, distance] = rows.reduce((a, b) => (b[1] > a[1] ? b : a));
  const reach = `${quote(source)} reaches ${grouped(rows.length)} of ${counted(vertexCount, "vertex", "vertices")}`;
  let text =
    weights?.rates || farthest === source
      ? `${reach}.`
      : `${reach}; the farthest is ${quote(farthest)}, at ${distance}.`;
  if (target !== undefined && !path) text = `No path leads from ${quote(source)} to ${quote(target)}.`;
  if (path) {
    const length = weights?.rates
      ? `The best rate is at least ${roundedDown(productOf(path.weight))}`
      : `A shortest path weighs ${path.weight}`;
    text = `${length}: ${showWalk(path.edges.length > 0 ? stopsOf(path.edges) : [source], Infinity)}`;
  }
  return {
    answer: text,
    certificate: "Each vertex's parent edge achieves its distance, and no edge offers a shorter path.",
  };
}
