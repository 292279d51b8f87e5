import { EdgeBuffer } from "../../graph/edge-list.js";
import { quote } from "../../graph/errors.js";
import type { Evidence } from "../evidence.js";
import type { DfsOutcome, DfsSettings } from "./types.js";

/** Replays the search. It is depth-first if it never goes back from a vertex that has an edge to one not yet found. */
export async function checkDfs({ answer }: DfsOutcome, evidence: Evidence, { source }: DfsSettings): Promise<void> {
  evidence.require(answer.source === source, "the answer is for another source");
  const rows = evidence.rows(answer.order, 2, "the order");
  const foundAt = new Float64Array(evidence.vertexCount).fill(Infinity);
  const leftAt = new Float64Array(evidence.vertexCount).fill(Infinity);
  const tree = new EdgeBuffer();
  const open: number[] = [];
  rows.forEach(([name, parentName], time) => {
    const v = evidence.vertex(name);
    const parent = parentName === null ? -1 : evidence.vertex(parentName);
    if (foundAt[v] < Infinity) evidence.require(false, `the order has ${quote(name)} twice`);
    while (open.length > 0 && open[open.length - 1] !== parent) leftAt[open.pop() as number] = time - 0.5;
    if (parent >= 0) {
      if (open.length === 0) evidence.refute(parent, v, 0, "is in the forest, but the search is not at its tail then");
      tree.push(parent, v);
    }
    foundAt[v] = time;
    open.push(v);
  });
  for (const v of open) leftAt[v] = rows.length;

  if (source === undefined) evidence.require(rows.length === evidence.vertexCount, "the order leaves out a vertex");
  else evidence.require(rows[0]?.[0] === source && tree.size === rows.length - 1, "the source is not the only root");
  await evidence.requireHeld(tree.list(), "the forest");
  for (const { tails, heads } of await evidence.allEdges()) {
    for (let e = 0; e < tails.length; e++) {
      if (foundAt[heads[e]] > leftAt[tails[e]])
        evidence.refute(tails[e], heads[e], 0, "leads to a vertex that was unvisited when the search went back");
    }
  }
}
