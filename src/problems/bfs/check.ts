import { EdgeBuffer } from "../../graph/edge-list.js";
import { quote } from "../../graph/errors.js";
import { checkWalk } from "../common/check-walks.js";
import type { Evidence } from "../evidence.js";
import type { BfsOutcome, BfsSettings } from "./types.js";

/** Each parent edge comes from one level up, so no level is too low, and no edge skips a level, so none is too high. */
export async function checkBfs({ answer }: BfsOutcome, evidence: Evidence, settings: BfsSettings): Promise<void> {
  evidence.require(
    answer.source === settings.source && answer.target === settings.target,
    "the answer is for another source or target",
  );
  const source = evidence.vertex(answer.source);
  const levels = new Float64Array(evidence.vertexCount).fill(Infinity);
  const tree = new EdgeBuffer();
  for (const [name, level, parent] of evidence.rows(answer.levels, 3, "the list of levels")) {
    const v = evidence.vertex(name);
    if (levels[v] < Infinity) evidence.require(false, `the list of levels has ${quote(name)} twice`);
    if (!Number.isSafeInteger(level)) evidence.require(false, `the level of ${quote(name)} is not a whole number`);
    evidence.require((v === source) === (parent === null), "the source, and no other vertex, has no parent");
    levels[v] = level;
    if (v !== source) tree.push(evidence.vertex(parent), v);
  }
  evidence.require(levels[source] === 0, "the source is not at level 0");
  const branches = tree.list();
  branches.tails.forEach((u, e) => {
    const v = branches.heads[e];
    if (levels[u] + 1 !== levels[v]) evidence.refute(u, v, 0, "is in the tree, but does not lead one level down");
  });
  await evidence.requireHeld(branches, "the tree");

  for (const { tails, heads } of await evidence.allEdges()) {
    for (let e = 0; e < tails.length; e++) {
      if (levels[tails[e]] + 1 >= levels[heads[e]]) continue;
      const reason = levels[heads[e]] === Infinity ? "leads to a vertex that the search left out" : "skips a level";
      evidence.refute(tails[e], heads[e], 0, reason);
    }
  }

  if (answer.target === undefined) return evidence.require(!answer.path, "there is a path, but no target");
  const target = evidence.vertex(answer.target);
  if (levels[target] === Infinity)
    return evidence.require(answer.path === null, "there is a path to a target that has no level");
  const path = evidence.edges(answer.path, "the path").list();
  evidence.require(path.tails.length === levels[target], "the path is not as long as the target's level");
  await checkWalk(evidence, path, source, target, "the path");
}
