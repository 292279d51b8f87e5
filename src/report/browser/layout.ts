// Where the vertices go. A layout is a series of ever better positions, so that the page stays responsive meanwhile.
import { type SimulationNodeDatum, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Drawing } from "../drawing.js";
import { GOLDEN_ANGLE, skeletonOf, unfold } from "./skeleton.js";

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
  const { names, edges, markedEdges } = drawing;
  const camps = campsOf(drawing);
  // Cuts and colorings are about sets of vertices. Their edges give a better picture only of a small, connected graph.
  const showsSets = markedEdges.length === 0 && (names.length > FEW_VERTICES || edges.tails.length < names.length);
  if (inColumns(drawing)) yield columns(drawing);
  else if (showsSets && camps.length > 1) yield disks(camps, aspect);
  else yield* byForces(drawing, aspect);
}

function* byForces(drawing: Drawing, aspect: number): Generator<Point[]> {
  const { names, edges, markedEdges, groups } = drawing;
  const { tails, heads } = edges;
  const isSmall = names.length <= FEW_VERTICES;
  const ties = skeletonOf(drawing);
  const pulling = isSmall ? [...tails.keys()] : markedEdges.filter((e) => groups[tails[e]] === groups[heads[e]]);
  const others = forceLink(pulling.map((e) => ({ source: tails[e], target: heads[e] }))).distance(isSmall ? 90 : 30);
  const simulation = forceSimulation<SimulationNodeDatum>(unfold(names.length, ties, isSmall ? 90 : 30));
  // No forest can stand for an answer with several edges for each vertex.
  if (markedEdges.length <= 2 * names.length) {
    simulation.force(
      "skeleton",
      forceLink(ties)
        .distance(isSmall ? 60 : 16)
        .iterations(2),
    );
    others.strength(Math.min(0.15, names.length / pulling.length / 8));
  }
  const ticks = names.length > 500 ? 120 : 300;
  simulation
    .force("others", others)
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
    const nodes = simulation.tick().nodes();
    const [xs, ys] = [spread(nodes.map(({ x = 0 }) => x)), spread(nodes.map(({ y = 0 }) => y))];
    yield xs.map((x, v) => ({ x, y: ys[v] }));
  }
}

/** The groups, and then the other vertices. Without groups the marked vertices are one, as is a side of a cut. */
function campsOf({ groups, markedVertices }: Drawing): number[][] {
  const marked = new Set(groups.some((group) => group >= 0) ? [] : markedVertices);
  const camps: number[][] = [];
  groups.forEach((group, v) => (camps[marked.has(v) ? 0 : group < 0 ? groups.length : group] ??= []).push(v));
  return camps.filter(Boolean);
}

/** Each set of vertices fills a disk, in a cell of a grid. */
function disks(camps: readonly number[][], aspect: number): Point[] {
  const across = Math.min(camps.length, Math.max(1, Math.round(Math.sqrt(camps.length * aspect))));
  const down = Math.ceil(camps.length / across);
  const largest = Math.max(...camps.map((members) => members.length));
  const radius = (largest > 20 ? 0.45 : 0.3) * Math.min(aspect / across, 1 / down);
  const places: Point[] = [];
  for (const [cell, members] of camps.entries()) {
    members.forEach((v, rank) => {
      const away = radius * Math.sqrt((rank + 0.5) / largest);
      places[v] = {
        x: ((cell % across) + 0.5) / across + (away * Math.cos(rank * GOLDEN_ANGLE)) / aspect,
        y: (Math.floor(cell / across) + 0.5) / down + away * Math.sin(rank * GOLDEN_ANGLE),
      };
    });
  }
  return places;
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
