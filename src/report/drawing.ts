// The drawing's data and controls. The script in browser/ lays it out and draws it.
import { counted, grouped } from "../graph/errors.js";
import type { Shape, Vertices } from "../graph/vertices.js";
import type { Marks } from "../problems/problem.js";
import { siteLegend } from "./charts.js";
import { type Markup, clipped, dataElement, html, trusted } from "./html.js";
import type { DrawnEdges, RunLog } from "./run-log.js";

const MOST_MARKED_EDGES = 20_000;

/** What the page's script is given. */
export interface Drawing {
  readonly shape: Shape;
  readonly names: readonly string[];
  /** In a bipartite graph the vertices below this are the left side. */
  readonly tailCount: number;
  readonly lastRound: number;
  readonly edges: DrawnEdges;
  readonly markedEdges: readonly number[];
  readonly markedVertices: readonly number[];
  /** For each vertex its group, or -1. */
  readonly groups: readonly number[];
  readonly labels: { readonly edges?: string; readonly vertices?: string; readonly groups?: string };
}

export function drawingSection(log: RunLog, vertices: Vertices, marks: Marks, lastRound: number): Markup {
  const drawing = drawingOf(log, vertices, marks, lastRound);
  const { labels, markedEdges, markedVertices, groups } = drawing;
  const alone = log.siteCount === 1;
  const revealed = !alone && drawing.edges.tails.length > 0;
  const toggle = (value: string, content: Markup): Markup =>
    html`<label class="key"><input type="checkbox" value="${value}" checked />${content}</label>`;
  const note = [
    revealed &&
      "Each edge has the color of the site that sent it. Edges that stayed at their site are not on this page.",
    !alone && !revealed && "This site sent no edge and received none, so the drawing has only the vertices.",
    log.missedEdges && "Other sites sent each other edges that this one did not see.",
    log.thinned ? `Only ${grouped(drawing.edges.tails.length)} of the edges are drawn.` : "",
    groups.some((group) => group > 0) ? `After each name stands the number of its ${labels.groups}.` : "",
    "Click a vertex for its details. Names show when few vertices are in sight.",
    log.shape === "bipartite" ? "Circles are the left side and diamonds the right." : "",
  ];
  return html`<section id="drawing">
    <h2>${alone ? "The graph" : revealed ? "The edges that were revealed" : "The vertices"}</h2>
    <noscript
      >The drawing needs JavaScript.${trusted("<style>#drawing > :not(h2, noscript){display:none}</style>")}</noscript
    >
    <div class="controls" ${!revealed && "hidden"}>
      <button id="play" type="button">Play</button>
      <input id="round" type="range" min="0" max="${lastRound}" value="${lastRound}" aria-label="Round" />
      <output id="status" for="round" aria-live="off"></output>
    </div>
    <svg
      id="graph"
      role="img"
      tabindex="0"
      aria-label="A drawing of ${counted(vertices.count, "vertex", "vertices")}. Plus and minus zoom, and the arrow keys move it."
    ></svg>
    <p class="legend">
      ${revealed && siteLegend(log).map(({ name, color }) => toggle(color, html`<i class="line ${color}"></i>${name}`))}
      ${markedEdges.length > 0 && toggle("edges", html`<i class="line thick"></i>${labels.edges}`)}
      ${markedVertices.length > 0 && toggle("vertices", html`<i class="ring"></i>${labels.vertices}`)}
      ${groups.some((group) => group >= 0) && toggle("groups", html`<i class="hues"></i>${labels.groups}`)}
    </p>
    <div class="controls">
      <button id="zoom-in" type="button" aria-label="Zoom in">+</button>
      <button id="zoom-out" type="button" aria-label="Zoom out">−</button>
      <input id="find" type="search" placeholder="Find a vertex" aria-label="Find a vertex" autocomplete="off" />
      <output id="vertex" for="find"></output>
    </div>
    <p class="note">${note.filter(Boolean).join(" ")}</p>
    ${dataElement(drawing)}
  </section>`;
}

function drawingOf(log: RunLog, vertices: Vertices, marks: Marks, lastRound: number): Drawing {
  const { shape } = log;
  const edges = structuredClone(log.drawn);
  const find = (name: string, side: number): number => vertices.indexOf(name, shape === "bipartite" ? side : 0);
  const groups = new Array<number>(vertices.count).fill(-1);
  marks.groups?.items.forEach((members, group) => {
    for (const vertex of members.map((name) => find(name, 0))) if (vertex >= 0) groups[vertex] = group;
  });
  return {
    shape,
    names: Array.from({ length: vertices.count }, (_, vertex) => clipped(vertices.name(vertex))),
    tailCount: vertices.tailCount,
    lastRound,
    edges,
    markedEdges: markEdges(log, edges, marks, find, lastRound),
    markedVertices: (marks.vertices?.items ?? []).map(([name, side = 0]) => find(name, side)).filter((v) => v >= 0),
    groups,
    labels: { edges: marks.edges?.label, vertices: marks.vertices?.label, groups: marks.groups?.label },
  };
}

/** The indices of the marked edges. One that is not among `edges` is added, as of the last round. */
function markEdges(
  log: RunLog,
  edges: DrawnEdges,
  marks: Marks,
  find: (name: string, side: number) => number,
  lastRound: number,
): number[] {
  const { tails, heads, weights, sites, rounds } = edges;
  const keyOf = (u: number, v: number): string => (log.shape === "undirected" && v < u ? `${v} ${u}` : `${u} ${v}`);
  const between = new Map<string, number[]>();
  tails.forEach((u, e) => {
    const key = keyOf(u, heads[e]);
    if (!between.get(key)?.push(e)) between.set(key, [e]);
  });
  return (marks.edges?.items ?? []).slice(0, MOST_MARKED_EDGES).flatMap(([tail, head, weight]) => {
    const [u, v] = [find(tail, 0), find(head, 1)];
    if (u < 0 || v < 0) return [];
    const parallel = between.get(keyOf(u, v));
    if (parallel) {
      const lightest = parallel.reduce((best, e) => (weights[e] < weights[best] ? e : best));
      return parallel.find((e) => weights[e] === weight) ?? lightest;
    }
    heads.push(v);
    sites.push(log.siteCount === 1 ? 0 : -1);
    rounds.push(lastRound);
    return tails.push(u) - 1;
  });
}
