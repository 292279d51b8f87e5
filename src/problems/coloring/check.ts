import { buildAdjacency } from "../../graph/adjacency.js";
import type { EdgeList } from "../../graph/edge-list.js";
import { counted, quote } from "../../graph/errors.js";
import type { Evidence } from "../evidence.js";
import type { ColoringOutcome } from "./types.js";

/** Each site can see that the coloring is proper. Whether the colors are few enough can depend on all sites' edges. */
export async function checkColoring({ answer }: ColoringOutcome, evidence: Evidence): Promise<void> {
  const n = evidence.vertexCount;
  const { colorCount } = answer;
  const colors = new Int32Array(n).fill(-1);
  const used = new Uint8Array(n);
  evidence.require(Number.isInteger(colorCount) && colorCount <= n, "the count of colors is not a possible one");
  for (const [name, color] of evidence.rows(answer.colors, 2, "the list of colors")) {
    const v = evidence.vertex(name);
    if (colors[v] >= 0) evidence.require(false, `the list of colors has ${quote(name)} twice`);
    if (!Number.isInteger(color) || color < 0 || color >= colorCount)
      evidence.require(false, `the color of ${quote(name)} is not a whole number from 0 to ${colorCount - 1}`);
    colors[v] = color;
    used[color] = 1;
  }
  evidence.require(!colors.includes(-1), "the list of colors leaves out a vertex");
  evidence.require(
    used.reduce((sum, flag) => sum + flag, 0) === colorCount,
    "the count of colors is not the number used",
  );

  const lists = await evidence.allEdges();
  for (const { tails, heads } of lists) {
    for (let e = 0; e < tails.length; e++) {
      if (colors[tails[e]] === colors[heads[e]] && tails[e] !== heads[e])
        evidence.refute(tails[e], heads[e], 0, `has color ${colors[tails[e]]} at both ends`);
    }
  }

  if (evidence.live && !evidence.complete) return;
  const degree = mostNeighbors(n, lists, colorCount - 1);
  if (colorCount <= degree + 1) return;
  const shortfall = `there are ${counted(colorCount, "color")}, and no vertex has more than ${counted(degree, "neighbor")}`;
  evidence.require(!evidence.complete, shortfall);
  evidence.caveats.add(`${shortfall} here: the bound of max degree + 1 needs every site's edges`);
}

/** The most distinct neighbors that a vertex has besides itself. The count stops at a vertex with `enough`. */
function mostNeighbors(n: number, lists: readonly EdgeList[], enough: number): number {
  const adjacencies = lists.map((list) => buildAdjacency(n, list, "both"));
  const lastSeenFrom = new Int32Array(n).fill(-1);
  let most = 0;
  for (let u = 0; u < n && most < enough; u++) {
    let count = 0;
    lastSeenFrom[u] = u;
    for (const { offsets, ends } of adjacencies) {
      for (let i = offsets[u]; i < offsets[u + 1]; i++) {
        if (lastSeenFrom[ends[i]] !== u) count++;
        lastSeenFrom[ends[i]] = u;
      }
    }
    most = Math.max(most, count);
  }
  return most;
}
