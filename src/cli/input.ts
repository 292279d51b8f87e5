// Turns the command's file arguments into sites' edges.
import type { Command } from "commander";
import { readGraph } from "../formats/read.js";
import { UsageError } from "../graph/errors.js";
import { Graph } from "../graph/graph.js";
import type { SiteEdges } from "../graph/holding.js";
import { MAX_SITES } from "../graph/limits.js";
import { wholeNumber } from "./flags.js";
import { warn } from "./terminal.js";

export interface InputFlags {
  readonly undirected?: boolean;
  readonly split?: number;
}

export interface InputNeeds {
  /** Whether the problem uses weights. */
  readonly weights: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (edgesRead: number) => void;
}

export interface Input {
  readonly sites: readonly SiteEdges[];
  /** Values that the files declare for the problem's options, by option name: `source`, `target`. */
  readonly declared: Readonly<Record<string, string | undefined>>;
}

/** The flags that say how to read a file. */
export function addInputOptions(command: Command): void {
  command.option("--undirected", "let each edge lead both ways");
}

/** The flags that make several sites of one file. */
export function addSplitOptions(command: Command): void {
  command.option("--split <n>", "deal one file's edges out to this many sites", wholeNumber(1, MAX_SITES));
}

export async function openSites(files: readonly string[], flags: InputFlags, needs: InputNeeds): Promise<Input> {
  if (flags.split !== undefined && files.length > 1) throw new UsageError("--split deals out one file; give just one");
  const sites: Graph[] = [];
  for (const file of files)
    sites.push(await readGraph(file, { ...needs, undirected: flags.undirected, onWarning: warn }));
  return { sites: flags.split === undefined ? sites : deal(sites[0], flags.split), declared: {} };
}

/** Row i goes to site i mod `count`. Every site knows all the vertices. */
function deal({ parts }: Graph, count: number): Graph[] {
  return Array.from({ length: count }, (_, site) => {
    const isMine = (_value: number, e: number): boolean => e % count === site;
    return new Graph({
      ...parts,
      tails: parts.tails.filter(isMine),
      heads: parts.heads.filter(isMine),
      weights: parts.weights?.filter(isMine) ?? null,
    });
  });
}
