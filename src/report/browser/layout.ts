// Where the vertices go. A layout is a series of ever better positions, so that the page stays responsive meanwhile.
import { type SimulationNodeDatum, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Drawing } from "../drawing.js";
import { skeletonOf, unfold } from "./skeleton.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A bipartite graph with at most this many vertices on a side stands in two columns. */
const MOST_IN_A_COLUMN = 28;
/** Up to this many vertices every edge pulls on the layout, and beyond it only the skeleton and the marked ones. */
export const FEW_VERTICES = 60;

export function inColumns({ shape, names, tailCount }: Drawing): boolean {
  return shape === "bipartite" && Math.max(tailCount, names.length - tailCount) <= MOST_IN_A_COLUMN;
}

/** Positions in the unit square. `aspect` is the width of the drawing over its height. */
export function* layOut(drawing: Drawing, aspect: number): Generator<Point[]> {
  if (inColumns(drawing)) {
    yield columns(drawing);
    return;
  }
  const {
    names,
    edges: { tails, heads },
    markedEdges,
    groups,
  } = drawing;
  const isSmall = names.length <= FEW_VERTICES;
  const ties = skeletonOf(drawing);
  const pulling = isSmall ? [...tails.keys()] : markedEdges.filter((e) => groups[tails[e]] === groups[heads[e]]);
  const others = pulling.map((e) => ({ source: tails[e], target: heads[e] }));
  const nodes: SimulationNodeDatum[] = unfold(names.length, ties, isSmall ? 90 : 30);
  const ticks = names.length > 500 ? 120 : 300;
  const simulation = forceSimulation(nodes)
    .force(
      "skeleton",
      forceLink(ties)
        .distance(isSmall ? 60 : 16)
        .iterations(2),
    )
    .force(
      "others",
      forceLink(others)
        .distance(isSmall ? 90 : 30)
        .strength(Math.min(0.15, names.length / others.length / 8)),
    )
    .force(
      "apart",
      forceManyBody()
        .strength(isSmall ? -300 : -30)
        .theta(isSmall ? 0.5 : 1.1),
    )
    .force("x", forceX().strength(0.08 / aspect))
    .force("y", forceY().strength(0.08 * aspect))
    .alphaDecay(1 - 0.001 ** (1 / ticks))
    .stop();
  for (let tick = 0; tick < ticks; tick++) {
    simulation.tick();
    const [xs, ys] = [spread(nodes.map(({ x = 0 }) => x)), spread(nodes.map(({ y = 0 }) => y))];
    yield xs.map((x, v) => ({ x, y: ys[v] }));
  }
}

function spread(values: number[]): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return values.map((value) => (most > least ? (value - least) / (most - least) : 0.5));
}

/** Each right vertex stands level with the left one that a marked edge joins it to, where there is room. */
function columns({ names, tailCount, edges, markedEdges }: Drawing): Point[] {
  const rowCount = Math.max(tailCount, names.length - tailCount);
  const rows = names.map((_, v) => (v < tailCount ? v : -1));
  const free = new Set(Array.from({ length: rowCount }, (_, row) => row));
  for (const e of markedEdges)
    if (rows[edges.heads[e]] < 0 && free.delete(edges.tails[e])) rows[edges.heads[e]] = edges.tails[e];
  const spare = [...free];
  return rows.map((row, v) => ({
    x: v < tailCount ? 0 : 1,
    y: rowCount > 1 ? (row < 0 ? (spare.shift() ?? 0) : row) / (rowCount - 1) : 0.5,
  }));
}
