// Where the vertices go. A layout is a series of ever better positions, so that the page stays responsive meanwhile.
import { type SimulationNodeDatum, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Drawing } from "../drawing.js";

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A bipartite graph with at most this many vertices on a side stands in two columns. */
const MOST_IN_A_COLUMN = 28;
/** More edges than this for each vertex only pull the drawing into a ball. */
const LINKS_PER_VERTEX = 3;

export function inColumns({ shape, names, tailCount }: Drawing): boolean {
  return shape === "bipartite" && Math.max(tailCount, names.length - tailCount) <= MOST_IN_A_COLUMN;
}

/** Positions in the unit square. `aspect` is the width of the drawing over its height. */
export function* layOut(drawing: Drawing, aspect: number): Generator<Point[]> {
  if (inColumns(drawing)) {
    yield columns(drawing);
    return;
  }
  const { names, edges, markedEdges } = drawing;
  const marked = new Set(markedEdges);
  const stride = Math.ceil(edges.tails.length / (LINKS_PER_VERTEX * names.length));
  const links = edges.tails
    .map((source, e) => ({ source, target: edges.heads[e], marked: marked.has(e) }))
    .filter((link, e) => link.source !== link.target && (link.marked || e % stride === 0));
  const nodes = names.map((): SimulationNodeDatum => ({}));
  const ticks = names.length > 500 ? 150 : 300;
  const simulation = forceSimulation(nodes)
    .force("links", forceLink(links).distance(names.length > 60 ? 30 : 60))
    .force("apart", forceManyBody().strength(names.length > 60 ? -30 : -300))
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
