// Seeded sample graphs. Edges are handed out one at a time, so a graph of any size takes memory only for its vertices.
import { ln } from "../graph/arithmetic.js";
import { Random } from "../graph/random.js";

export interface Recipe {
  readonly vertices: number;
  /** About how many edges. The default is 100 for each vertex, and half of all pairs at most. */
  readonly edges?: number;
  readonly maxWeight?: number;
  readonly sites: number;
  readonly seed: number;
}

interface Canvas {
  readonly n: number;
  readonly edges: number | undefined;
  readonly sites: number;
  readonly random: Random;
  /** Without a weight the edge gets a random one, and without a site a random site. A site is taken modulo their count. */
  readonly add: (u: number, v: number, weight?: number, site?: number) => void;
  /** Calls `visit` on about `edges` of the cells of a grid, each equally likely. */
  readonly scatter: (
    rows: number,
    columns: number,
    visit: (row: number, column: number) => void,
    share?: number,
  ) => void;
}

interface Family {
  readonly summary: string;
  /** Whether it has weights of its own. */
  readonly weighted?: true;
  /** Whether its names keep their order. Otherwise they are shuffled, all but vertex 0, so that they hint at nothing. */
  readonly ordered?: true;
  draw(canvas: Canvas): void;
}

export const FAMILIES = {
  random: {
    summary: "every edge equally likely",
    ordered: true,
    draw: ({ n, add, scatter }) => scatter(n, n - 1, (u, v) => add(u, v < u ? v : v + 1)),
  },
  "power-law": {
    summary: "a few hubs and many vertices of low degree, as in a social network",
    draw({ n, edges = 100 * n, random, add }) {
      const draw = (x = random.fraction()): number => Math.floor(n * x * x * x);
      for (let e = 0; e < edges; e++) add(draw(), draw());
    },
  },
  bipartite: {
    summary: "random edges between two equal sides",
    ordered: true,
    draw: ({ n, add, scatter }) => scatter(n >> 1, n - (n >> 1), (u, v) => add(u, (n >> 1) + v)),
  },
  clusters: {
    summary: "two dense halves joined by half as many edges as a vertex has, for cuts",
    draw({ n, random, add, scatter }) {
      const half = n >> 1;
      let inner = 0;
      scatter(n, n, (u, v) => void (u < v && u < half === v < half && (inner++, add(u, v))), 0.25);
      for (let e = 0; e < inner / n; e++) add(random.below(half), half + random.below(n - half));
    },
  },
  "half-graph": {
    summary: "bipartite and dense with one perfect matching: hard for lazy matching",
    draw: ({ n, edges, random, add }) => drawHalfGraph(n >> 1, edges, random, add),
  },
  "half-clique": {
    summary: "a half graph with one side made a clique",
    draw({ n, edges, random, add }) {
      const half = n >> 1;
      drawHalfGraph(half, edges && edges / 2, random, add);
      drawHalfGraph(half, edges && edges / 2, random, (u, v) => void (u !== v - half && add(half + u, v)));
    },
  },
  layers: {
    summary: "a long chain of dense bipartite layers, with long augmenting paths",
    draw({ n, edges = 25 * n, random, add }) {
      const width = Math.max(1, Math.min(Math.round(edges / n), n >> 1));
      for (let u = 0; u + width < n; u++) {
        const next = u - (u % width) + width;
        for (let v = next; v < Math.min(next + width, n); v++) if (v === u + width || random.below(8) > 0) add(u, v);
      }
    },
  },
  schedule: {
    summary: "timing constraints with negative weights, which a schedule can meet",
    weighted: true,
    ordered: true,
    draw({ n, random, add, scatter }) {
      const starts = Float64Array.from({ length: n }, () => random.below(1000));
      scatter(n, n - 1, (u, column) => {
        const v = column < u ? column : column + 1;
        add(u, v, starts[v] - starts[u] + random.below(1000));
      });
    },
  },
  staircase: {
    summary: "each step improves a little on every distance: leads lazy shortest paths astray",
    weighted: true,
    draw({ n, edges = Infinity, add }) {
      // Sites take turns to hold the steps. Edges from vertex 0 are lowered, so that all potentials follow the distances.
      for (let u = 0, count = 0; u + 1 < n && count < edges; count += n - ++u) {
        for (let v = u + 1; v < n; v++) add(u, v, (v === u + 1 ? 1 : 4 * n - 2 * u) - (u === 0 ? 8 * n : 0), u);
      }
    },
  },
  ladder: {
    summary: "each step lengthens every longest path by one: leads lazy scc and cycle astray",
    draw({ n, edges = Infinity, sites, add }) {
      // Every site holds a ladder that keeps the steps in order until the first is lifted above it. From then on each
      // turn lifts one more step, which becomes the best parent of all the remaining vertices.
      const steps = Math.max(Math.min(Math.floor(n / 6), Math.ceil(edges / n)), 0);
      const step = (i: number): number => 2 * steps + i;
      for (let site = 0; site < sites; site++) {
        for (let rung = 1; rung < 2 * steps; rung++) add(rung - 1, rung, undefined, site);
        for (let i = 0; i < steps; i++) add(i === 0 ? 2 * steps - 1 : 2 * i, step(i), undefined, site);
      }
      for (let i = 0; i < steps; i++) {
        if (i > 0) add(step(i - 1), step(i), undefined, i);
        for (let v = 3 * steps; v < n; v++) add(step(i), v, undefined, i);
      }
    },
  },
  dag: {
    summary: "random edges that all lead forward in a hidden order",
    draw: ({ n, add, scatter }) => scatter(n, n, (u, v) => void (u < v && add(u, v)), 0.5),
  },
  grid: {
    summary: "a square grid with edges both ways, sparse like a road network",
    ordered: true,
    draw({ n, add }) {
      const width = Math.ceil(Math.sqrt(n));
      for (let u = 0; u < n; u++) {
        for (const v of [(u + 1) % width === 0 ? n : u + 1, u + width].filter((next) => next < n)) {
          add(u, v);
          add(v, u);
        }
      }
    },
  },
  ring: {
    summary: "one cycle through all vertices",
    ordered: true,
    draw({ n, add }) {
      for (let u = 0; u < n; u++) add(u, (u + 1) % n);
    },
  },
} satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILIES;

/** Left vertex i meets right vertex i and, as far as `edges` allows, the right vertices after it. */
function drawHalfGraph(half: number, edges: number | undefined, random: Random, add: Canvas["add"]): void {
  const chance = edges === undefined ? 1 : (2 * edges) / (half * half);
  for (let u = 0; u < half; u++) for (let v = u; v < half; v += 1 + skip(random, chance)) add(u, half + v);
}

/** How many tries fail before one succeeds. */
function skip(random: Random, chance: number): number {
  if (chance >= 1) return 0;
  return chance > 0 ? Math.floor(ln(1 - random.fraction()) / Math.min(ln(1 - chance), -chance)) : Infinity;
}

export function generate(
  name: FamilyName,
  recipe: Recipe,
  emit: (site: number, u: number, v: number, weight: number) => void,
): void {
  const family: Family = FAMILIES[name];
  const { vertices: n, edges, maxWeight = 1, sites } = recipe;
  const random = new Random(recipe.seed);
  const names = family.ordered ? undefined : random.permutation(n - 1);
  const nameOf = (v: number): number => (names && v > 0 ? 1 + names[v - 1] : v);
  family.draw({
    n,
    edges,
    sites,
    random,
    add: (u, v, weight, site) =>
      emit(
        (site ?? random.word()) % sites,
        nameOf(u),
        nameOf(v),
        weight ?? 1 + (maxWeight > 1 ? random.below(maxWeight) : 0),
      ),
    scatter(rows, columns, visit, share = 1) {
      const cells = rows * columns;
      const chance = edges === undefined ? Math.min((100 * n) / share / cells, 0.5) : edges / share / cells;
      for (let cell = skip(random, chance); cell < cells; cell += 1 + skip(random, chance))
        visit(Math.floor(cell / columns), cell % columns);
    },
  });
}
