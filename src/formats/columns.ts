// Which columns of a table, or attributes of an edge, hold the source, the target and the weight.
import { InputError, quote } from "../graph/errors.js";
import type { Collector } from "./collector.js";

const words = (list: string): string[] => list.split(/\s+/);

const SOURCE = words(
  "source src from origin orig tail sender start parent predecessor pred left base departure citing",
);
const TARGET = words(`target dst dest destination tgt trg to head sink receiver recipient end child successor succ right
  quote arrival cited`);

/** Pairs that belong together, whatever other usual names stand beside them. */
const FIRM_PAIRS = words("source/target src/dst from/to origin/destination origin/dest");

/** Pairs that name the ends only when they stand together. */
const LOOSE_PAIRS = words("u/v i/j row/col row/column follower/followee subject/object");

/** Words that may stand beside an end's name, as in `FromNodeId` or `source_airport_code`. */
const FILLERS = new Set(words("id ids idx index key no nr number code node vertex name"));

/** The usual names of a weight. One in an earlier group wins over one in a later group. */
const WEIGHT = [
  words("weight weights wt wgt w"),
  words(`cost costs distance dist length len capacity cap value val price rate lag delay latency duration km miles meters
    metres minutes seconds hours score rating amount count sign strength gewicht poids peso`),
];

/** A column with one of these words in its name is never taken for the weight. */
const NOT_WEIGHT = new Set(
  words(`id ids idx index key label name type kind timestamp ts unixts date datetime time epoch year month day since
    created updated start end timeset interval unnamed site color colour lat lon lng latitude longitude`),
);

/** `FromNodeId`, `from_node_id` and `From node ID` all give from, node, id. */
function wordsOf(name: string): string[] {
  const spaced = name
    .normalize("NFKC")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .replace(/(\p{L})(\d)/gu, "$1 $2");
  return spaced.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** 0 for a bare usual name, 1 with filler words, 2 with other words, and Infinity for any other name. */
function endRank(parts: readonly string[], usual: readonly string[]): number {
  const core = parts.map((part) => (usual.includes(part) ? part : part.replace(/(node)?(id)?$/, "")));
  if (!core.some((part) => usual.includes(part))) return Infinity;
  if (core.length === 1) return 0;
  const others = parts.filter((_, i) => !usual.includes(core[i]));
  if (others.every((part) => FILLERS.has(part))) return 1;
  return others.some((part) => /^(date|time|timestamp|type)$/.test(part)) ? Infinity : 2;
}

export interface Ends {
  readonly source: number;
  readonly target: number;
  /** Whether the names could hardly be those of vertices. */
  readonly certain: boolean;
  /** Whether another column has as good a claim. */
  readonly tied: boolean;
}

/** Finds the two ends by their usual names. */
export function findEnds(names: readonly string[]): Ends | undefined {
  const split = names.map((name) => (name.length > 100 ? [] : wordsOf(name)));
  const joined = split.map((parts) => parts.filter((part) => part !== "id").join("") || parts.join(""));
  const paired = (pairs: readonly string[], certain: boolean): Ends | undefined => {
    for (const pair of pairs) {
      const ends = pair.split("/");
      const [source, target] = ends.map((name) => joined.indexOf(name));
      const isRepeated = joined.lastIndexOf(ends[0]) > source || joined.lastIndexOf(ends[1]) > target;
      if (source >= 0 && target >= 0 && !isRepeated) return { source, target, certain, tied: false };
    }
    return undefined;
  };
  const firm = paired(FIRM_PAIRS, true);
  if (firm) return firm;
  const best = (usual: readonly string[]): { column: number; rank: number; tied: boolean } => {
    // Among names of one rank, the word that is earlier in the list wins: `source` over `start`.
    const ranks = split.map((parts) => {
      const word = usual.findIndex((name) => parts.some((part) => part.startsWith(name)));
      return endRank(parts, usual) + (word < 3 ? 0 : word) / 4;
    });
    const rank = ranks.reduce((least, next) => Math.min(least, next), Infinity);
    const column = ranks.indexOf(rank);
    return { column, rank, tied: ranks.lastIndexOf(rank) !== column };
  };
  const source = best(SOURCE);
  const target = best(TARGET);
  if (source.rank + target.rank < Infinity && source.column !== target.column) {
    const certain = /^(source|src|from|origin)/.test(split[source.column].join("")) && target.rank < 3;
    return { source: source.column, target: target.column, certain, tied: source.tied || target.tied };
  }
  const numbered = joined.flatMap((name) => {
    const stem = /^(node|vertex|id|user|person|name|protein|gene|city|item)[1a]$/.exec(name)?.[1];
    return stem ? [`${name}/${stem}${name.endsWith("1") ? "2" : "b"}`] : [];
  });
  return paired([...LOOSE_PAIRS, ...numbered], false);
}

/** Lower for a more usual name of a weight, and Infinity for a name that is none. */
export function weightRank(name: string): number {
  const parts = wordsOf(name);
  if (parts.some((part) => NOT_WEIGHT.has(part)) && !parts.includes("lag")) return Infinity;
  const group = WEIGHT.findIndex((usual) => parts.some((part) => usual.includes(part)));
  return group < 0 ? Infinity : 2 * group + (parts.length === 1 ? 0 : 1);
}

function isNeverWeight(name: string): boolean {
  const parts = wordsOf(name);
  return parts.length === 0 || parts.some((part) => NOT_WEIGHT.has(part));
}

export function sameName(first: string, second: string): boolean {
  return first.trim().normalize().toLowerCase() === second.trim().normalize().toLowerCase();
}

export function listed(names: readonly string[]): string {
  return names.slice(0, 12).map(quote).join(", ") + (names.length > 12 ? ", ..." : "");
}

/** A table as far as choosing its columns needs it. */
export interface TableShape {
  /** The header, if there is one. */
  readonly names: readonly string[] | undefined;
  readonly width: number;
  /** Whether the column's first values are numbers. */
  readonly isNumeric: (column: number) => boolean;
}

/** Positions in a row, or -1. */
export interface Columns {
  readonly source: number;
  readonly target: number;
  readonly weight: number;
  readonly group: number;
}

/** The position of a column that the user named. */
export function locate(column: string | number, { names, width }: Omit<TableShape, "isNumeric">): number {
  const text = String(column);
  let position = typeof column === "string" && names ? names.indexOf(column) : -1;
  if (position < 0 && typeof column === "string" && names) position = names.findIndex((name) => sameName(name, text));
  if (position < 0 && /^\d+$/.test(text)) position = Number(text) - 1;
  if (position >= 0 && position < width) return position;
  const known = names ? `the columns are ${listed(names)}` : `without a header, the columns are 1 to ${width}`;
  throw new InputError(`there is no column ${quote(text)}; ${known}`);
}

export function chooseColumns(table: TableShape, collector: Collector): Columns {
  const { options } = collector;
  const { names } = table;
  const group = options.splitBy === undefined ? -1 : locate(options.splitBy, table);
  const asked = options.columns?.[2] ?? options.weight;
  let weight = asked !== undefined && collector.wantsWeights ? locate(asked, table) : -1;
  const free = Array.from({ length: table.width }, (_, i) => i).filter((i) => i !== group && i !== weight);
  const [source, target] = options.columns
    ? options.columns.slice(0, 2).map((column) => locate(column, table))
    : chooseEnds(names, free, collector);
  if (source === target) throw new InputError("--columns names one column as both source and target");
  if (weight < 0 && collector.wantsWeights && !options.columns) {
    const others = free.filter((column) => column !== source && column !== target);
    weight = names ? chooseWeight(names, others, table.isNumeric, collector) : (others[0] ?? -1);
  }
  const title = (column: number): string => names?.[column] || `column ${column + 1}`;
  collector.facts.columns = { source: title(source), target: title(target) };
  if (weight >= 0) collector.facts.columns.weight = title(weight);
  return { source, target, weight, group };
}

function chooseEnds(names: readonly string[] | undefined, free: readonly number[], collector: Collector): number[] {
  const fix = "name the source and the target with --columns";
  if (free.length < 2) throw new InputError("an edge needs two columns, a source and a target; check --delimiter");
  if (!names) return free.slice(0, 2);
  const ends = findEnds(names);
  if (ends?.tied) throw new InputError(`several of the columns ${listed(names)} could be the ends; ${fix}`);
  if (ends && ends.source > ends.target && sameName(names[ends.source], "tail")) {
    collector.warn(`arcs were read from "tail" to "head", but knowledge graphs mean the opposite; ${fix}`);
  }
  if (ends) return [ends.source, ends.target];
  const isIndex = (column: number): boolean =>
    /^(|id|index|edge ?_?id|unnamed: 0|__index_level_0__)$/i.test(names[column]);
  const named = free.filter((column) => weightRank(names[column]) === Infinity);
  const candidates = named.length > 2 ? named.filter((column) => !isIndex(column)) : named;
  const chosen = candidates.slice(0, 2);
  const isHalfKnown = names.some((name) => /^(source|target)$/i.test(name));
  if (
    chosen.length < 2 ||
    (isHalfKnown && candidates.length > 2) ||
    chosen.some((i) => /^(date|timestamp)$/i.test(names[i]))
  ) {
    throw new InputError(`the source and the target are not both among the columns ${listed(names)}; ${fix}`);
  }
  if (candidates.length > 2) {
    collector.warn(`${quote(names[chosen[0]])} and ${quote(names[chosen[1]])} were taken for the ends; ${fix}`);
  }
  return chosen;
}

/** The one among `candidates` that is named like a weight, or -1. Other numeric columns are never passed over silently. */
export function chooseWeight(
  names: readonly string[],
  candidates: readonly number[],
  isNumeric: (column: number) => boolean,
  collector: Collector,
): number {
  const fix = "name the weight with --weight, or pass --unweighted";
  const rankOf = (column: number): number => {
    if (collector.options.rates && wordsOf(names[column]).includes("rate") && !isNeverWeight(names[column])) return -1;
    const rank = weightRank(names[column]);
    // A column called "weight" is the weight even if it holds rubbish, which is then reported.
    return rank === 0 || isNumeric(column) ? rank : Infinity;
  };
  const least = candidates.reduce((rank, column) => Math.min(rank, rankOf(column)), Infinity);
  const titles = (columns: readonly number[]): string => listed(columns.map((column) => names[column]));
  if (least < Infinity) {
    const best = candidates.filter((column) => rankOf(column) === least);
    if (best.length === 1) return best[0];
    collector.doubt(`any of ${titles(best)} could be the weight; ${fix}`);
    return -1;
  }
  const numeric = candidates.filter(isNumeric);
  const unknown = numeric.filter((column) => !isNeverWeight(names[column]));
  const unused = candidates.filter((column) =>
    isNumeric(column) ? /time(?!s)|label/i.test(names[column]) : weightRank(names[column]) < Infinity,
  );
  if (unknown.length > 0)
    collector.doubt(`there are numbers under ${titles(unknown)}, but no usual name of a weight; ${fix}`);
  else if (unused.length > 0)
    collector.warn(`every edge weighs 1, since ${titles(unused)} was not taken for the weight; ${fix}`);
  return -1;
}
