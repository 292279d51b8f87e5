import { GraphBuilder } from "../graph/builder.js";
import { doubled } from "../graph/edge-list.js";
import { InputError, counted, grouped, quote } from "../graph/errors.js";
import { type GraphParts, LEFT, RIGHT } from "../graph/graph-parts.js";
import { MAX_EDGES, MAX_SITES, MAX_VERTICES } from "../graph/limits.js";
import type { Compression } from "./compression.js";
import { NameCache } from "./name-cache.js";
import type { Format, Request } from "./options.js";
import { RATE_DIGITS, rateWeight } from "./rates.js";
import { renamed, withReverses } from "./reshape.js";
import type { Rows } from "./rows.js";

/** How a file was read. Readers fill in what applies to their format. */
export interface Facts {
  format?: Format;
  /** The flavor of the format, such as "SNAP" or "coordinate real symmetric". */
  variant?: string;
  compression?: Compression;
  encoding?: string;
  sheet?: string;
  delimiter?: string;
  decimal?: string;
  header?: boolean;
  /** The columns or attributes that were used. */
  columns?: { source?: string; target?: string; weight?: string };
  names?: "id" | "label";
  /** How many entries the file stores, where that is not the number of edges. */
  entries?: number;
  /** Whether some edges are directed and some not. */
  mixed?: boolean;
  /** The ends of a flow that the file declares. */
  source?: string;
  target?: string;
}

/** Which site holds each edge. */
export interface Groups {
  readonly names: readonly string[];
  readonly ofEdge: Uint8Array;
}

const nowhere = (): undefined => undefined;

/** What every reader fills: a builder, with the rules on names, weights and direction that all formats share. */
export class Collector {
  readonly builder = new GraphBuilder();
  readonly facts: Facts = {};
  readonly warnings: string[] = [];
  readonly wantsWeights: boolean;
  /** Whether the format itself says that an edge without a weight weighs 1. */
  weightDefaultsToOne = false;
  /** Where the reader is, such as "line 7". Errors are given this prefix. */
  where: () => string | undefined = nowhere;

  readonly #cache = new NameCache();
  readonly #sign: number;
  /** Whether an edge without a weight can go to the builder as it is. */
  readonly #isPlain: boolean;
  #unweighted = 0;
  /** Marks the edges that lead both ways, once an input has shown both kinds. */
  #twoWay: Uint8Array | undefined;
  readonly #groups = new Map<string, number>();
  #groupOfEdge = new Uint8Array(0);
  readonly #lastChecks: (() => void)[] = [];
  readonly #labels: (string | undefined)[] = [];
  #labelsPreferred = false;

  constructor(readonly options: Request) {
    this.wantsWeights = options.weights !== false;
    this.#sign = options.negate ? -1 : 1;
    this.#isPlain = !this.wantsWeights || !(options.negate || options.rates || options.defaultWeight !== undefined);
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** Stops over a choice of weight that only the user can make, unless the file is just being described. */
  doubt(message: string): void {
    if (!this.options.describing) throw new InputError(message);
    this.warn(message);
  }

  /** A reader calls this between large steps, to report progress and to stop if it was aborted. */
  pause(): void {
    this.options.signal?.throwIfAborted();
    if (this.builder.edgeCount > 0) this.options.onProgress?.(this.builder.edgeCount);
  }

  /** Runs a check once all edges are in. */
  beforeFinish(check: () => void): void {
    this.#lastChecks.push(check);
  }

  /** Makes errors name the line that `rows` is on. */
  follow(rows: { readonly line: number }, unit = "line"): void {
    this.where = () => (rows.line > 0 ? `${unit} ${rows.line}` : undefined);
  }

  /** Makes errors from here on be about the file as a whole. */
  leave(): void {
    this.where = nowhere;
  }

  get isFollowing(): boolean {
    return this.where !== nowhere;
  }

  vertex(name: string): number {
    if (name === "") throw new InputError("a vertex name is blank; fill it in or remove the entry");
    return this.builder.names.text(name.normalize());
  }

  vertexAt(rows: Rows, field: number): number {
    const value = rows.integers[field];
    if (value >= 0) return this.builder.names.integer(value);
    const start = rows.starts[field];
    const end = rows.ends[field];
    let vertex = this.#cache.find(rows.bytes, start, end);
    if (vertex >= 0) return vertex;
    const name = rows.text(field);
    vertex = this.vertex(name);
    // Two quotes in a row mean one thing inside quotes and another outside.
    if (!name.includes('"')) this.#cache.add(rows.bytes, start, end, vertex);
    return vertex;
  }

  /** Declares the vertices named `first` to `first + count - 1`. */
  declareRange(first: number, count: number, side?: typeof LEFT | typeof RIGHT): void {
    checkDeclared(count, 0);
    for (let name = first; name < first + count; name++) {
      const vertex = this.builder.names.integer(name);
      if (side) this.builder.declareSide(vertex, side);
    }
  }

  /** Declares a two-mode input whose rows and columns are both numbered from 1. */
  declareTwoMode(rows: number, columns: number): void {
    this.declareRange(1, rows, LEFT);
    this.declareRange(1, columns, RIGHT);
  }

  /** Offers another name for a vertex. `preferred` says whether this format's vertices usually go by it. */
  label(vertex: number, label: string, preferred: boolean): void {
    if (label !== "") this.#labels[vertex] = label.normalize();
    this.#labelsPreferred = preferred;
  }

  /** Says whether the edge that is added next is directed. */
  direct(directed: boolean): void {
    const { builder } = this;
    if (builder.edgeCount === 0) builder.directed = directed;
    if (!this.#twoWay && directed === builder.directed) return;
    this.#twoWay ??= new Uint8Array(builder.edgeCount).fill(builder.directed === false ? 1 : 0);
    while (builder.edgeCount >= this.#twoWay.length) this.#twoWay = doubled(this.#twoWay);
    this.#twoWay[builder.edgeCount] = directed ? 0 : 1;
  }

  /** Says which site holds the edge that is added next. */
  group(name: string): void {
    if (name === "") throw new InputError(`the edge has no ${quote(this.options.splitBy ?? "")} to split by`);
    name = name.normalize();
    let group = this.#groups.get(name);
    if (group === undefined) this.#groups.set(name, (group = this.#groups.size));
    if (group >= MAX_SITES) throw new InputError(`--split-by gives more than the limit of ${MAX_SITES} sites`);
    while (this.builder.edgeCount >= this.#groupOfEdge.length) this.#groupOfEdge = doubled(this.#groupOfEdge);
    this.#groupOfEdge[this.builder.edgeCount] = group;
  }

  /** Adds an edge for which the file has no weight. */
  add(tail: number, head: number): void {
    this.#unweighted++;
    if (this.#isPlain) this.builder.add(tail, head);
    else if (this.options.defaultWeight !== undefined) this.addDecimal(tail, head, String(this.options.defaultWeight));
    else if (this.options.rates) throw new InputError("the edge has no rate; name its column with --weight");
    else this.builder.addWeighted(tail, head, -1, 0);
  }

  /** Like `add`, for `count` edges whose tails and heads alternate in `ends`. */
  addPairs(ends: Int32Array, count: number): void {
    if (this.#isPlain) {
      this.#unweighted += count;
      this.builder.addPairs(ends, count);
    } else for (let e = 0; e < count; e++) this.add(ends[2 * e], ends[2 * e + 1]);
  }

  /** Adds an edge whose weight cell is empty. */
  addBlank(tail: number, head: number): void {
    if (this.options.defaultWeight === undefined) {
      throw new InputError("the weight is blank; fill it in, or pass --default-weight with the weight to use");
    }
    this.add(tail, head);
  }

  /** Adds an edge of weight `units / 10^digits`. */
  addWeighted(tail: number, head: number, units: number, digits: number): void {
    if (this.options.rates) this.addDecimal(tail, head, `${units}e-${digits}`);
    else this.builder.addWeighted(tail, head, this.#sign * units, digits);
  }

  /** Adds an edge whose weight is written like `-12.5` or `1e-3`. */
  addDecimal(tail: number, head: number, text: string): void {
    if (this.options.rates) this.builder.addWeighted(tail, head, rateWeight(text), RATE_DIGITS);
    else this.builder.addDecimal(tail, head, text, this.#sign);
  }

  finish(): { parts: GraphParts; groups: Groups | undefined } {
    const { builder, options } = this;
    const { edgeCount } = builder;
    for (const check of this.#lastChecks) check();
    if (
      this.#unweighted > 0 &&
      this.#unweighted < edgeCount &&
      options.defaultWeight === undefined &&
      !this.weightDefaultsToOne
    ) {
      this.warn(`${counted(this.#unweighted, "edge")} without a weight got weight 1; --default-weight sets another`);
    }
    const labels = this.#chosenLabels();
    const positions = labels && builder.names.sorted().positions;
    let parts = builder.finish();
    let ofEdge: Uint8Array = this.#groupOfEdge.subarray(0, edgeCount);
    if (labels && positions) parts = renamed(parts, labels, positions);
    if (this.#twoWay) this.facts.mixed = true;
    if (options.shape === "bipartite" && parts.directed === false && !parts.sides && hasVertexAtBothEnds(parts)) {
      this.warn("the file is undirected and declares no sides, so each edge's first end was taken for the left side");
    }
    if (options.undirected || (this.#twoWay && (options.shape ?? "directed") !== "directed")) {
      parts = { ...parts, directed: false };
    } else if (this.#twoWay) {
      this.facts.entries ??= edgeCount;
      ({ parts, ofEdge } = withReverses(parts, this.#twoWay, ofEdge));
    }
    if (options.rates && this.wantsWeights) {
      if (parts.directed === false || this.#twoWay) {
        throw new InputError("a rate holds in one direction only, so --rates needs directed edges");
      }
      parts = { ...parts, unit: "rate" };
    }
    if (options.splitBy === undefined) return { parts, groups: undefined };
    if (this.#groups.size === 0 && edgeCount > 0) throw new InputError("this format has no column for --split-by");
    return { parts, groups: { names: [...this.#groups.keys()], ofEdge } };
  }

  /** Labels stand in for ids only if they tell all vertices apart. */
  #chosenLabels(): string[] | undefined {
    const asked = this.options.names;
    const { size } = this.builder.names;
    if (this.#labels.length > 0) this.facts.names = "id";
    if (asked === "id" || size === 0 || (asked === undefined && !(this.#labelsPreferred && this.#labels.length > 0))) {
      return undefined;
    }
    const seen = new Set<string>();
    for (let vertex = 0; vertex < size; vertex++) {
      const label = this.#labels[vertex];
      if (label !== undefined && seen.size < seen.add(label).size) continue;
      const cause = label === undefined ? "some vertices have no label" : `two vertices are labeled ${quote(label)}`;
      if (asked) throw new InputError(`${cause}, so --names label cannot be used`);
      this.warn(`${cause}, so vertices go by their ids; --names id confirms that`);
      return undefined;
    }
    this.facts.names = "label";
    return this.#labels as string[];
  }
}

function hasVertexAtBothEnds({ names, tails, heads }: GraphParts): boolean {
  const isTail = new Uint8Array(names.size);
  for (const tail of tails) isTail[tail] = 1;
  return heads.some((head) => isTail[head] === 1);
}

/** Refuses declared sizes before anything is allocated for them. */
export function checkDeclared(vertices: number, edges: number): void {
  if (vertices > MAX_VERTICES) {
    throw new InputError(`declares ${grouped(vertices)} vertices, past the limit of ${grouped(MAX_VERTICES)}`);
  }
  if (edges > MAX_EDGES) {
    throw new InputError(`declares ${grouped(edges)} entries, past the limit of ${grouped(MAX_EDGES)} at one site`);
  }
}

export function checkCount(found: number, declared: number, singular: string, plural?: string): void {
  if (found === declared) return;
  const fix = found < declared ? "it is truncated, or the count is wrong" : "correct the count";
  throw new InputError(`declares ${counted(declared, singular, plural)} but holds ${grouped(found)}; ${fix}`);
}
