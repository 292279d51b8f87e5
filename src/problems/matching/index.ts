import { log2 } from "../../graph/arithmetic.js";
import { counted, grouped } from "../../graph/errors.js";
import type { Session } from "../../session/session.js";
import { type Definition, type MethodOptions, type OptionSpec, type Problem, type Result, pose } from "../problem.js";
import { checkBipartite, checkMatching } from "./check.js";
import { lazyMatching } from "./lazy.js";
import { bipartiteOutcome, matchingOutcome } from "./outcome.js";
import type { MatchingAnswer, MatchingSettings, TutteBergeCover, VertexCover } from "./types.js";

export interface MatchingOptions extends MethodOptions {
  /** Asks only whether a matching covers every vertex. */
  readonly perfect?: boolean;
}

export interface BipartiteMatchingOptions extends MethodOptions {
  /** Asks only whether a matching covers every vertex. */
  readonly perfect?: boolean;
}

const perfect: OptionSpec = { type: "flag", help: "ask only whether a matching covers every vertex" };

function describeAnswer({ answer: { size, perfect }, vertexCount }: Result<MatchingAnswer>): string {
  if (perfect !== undefined)
    return perfect ? `There is a perfect matching, of ${counted(size, "pair")}.` : "There is no perfect matching.";
  return `A maximum matching has ${counted(size, "pair")} and leaves ${grouped(vertexCount - 2 * size)} of ${counted(vertexCount, "vertex", "vertices")} free.`;
}

/** Augmenting paths and forests span at most twice the smaller side. */
function lazyOverhead({ vertices: { count, tailCount }, shape }: Session): number {
  const pairs = shape === "bipartite" ? Math.min(tailCount, count - tailCount) : count / 2;
  return (pairs * log2(count + 1)) / 8;
}

export const matchingDefinition: Definition<MatchingSettings, MatchingAnswer, TutteBergeCover> = {
  name: "matching",
  summary: "a maximum matching in an undirected graph",
  shape: "undirected",
  weighted: false,
  options: { perfect },
  fetches: true,
  lazy: async (session, settings) => matchingOutcome(session, await lazyMatching(session), settings),
  lazyOverhead,
  check: checkMatching,
  describe(result) {
    const { barrier, oddSets } = result.certificate;
    const value = oddSets.reduce((sum, members) => sum + (members.length - 1) / 2, barrier.length);
    const parts = `${counted(barrier.length, "barrier vertex", "barrier vertices")}, ${counted(oddSets.length, "odd set")}`;
    return {
      answer: describeAnswer(result),
      certificate: `A Tutte-Berge cover (${parts}) allows no more than ${counted(value, "pair")}.`,
    };
  },
  table: ({ answer }) => ({ header: ["source", "target"], rows: answer.pairs }),
  marks: ({ answer, certificate }) => ({
    edges: { label: "matched pair", items: answer.pairs },
    vertices: { label: "barrier", items: certificate.barrier.map((name) => [name]) },
    groups: { label: "odd set", items: certificate.oddSets },
  }),
};

export const bipartiteDefinition: Definition<MatchingSettings, MatchingAnswer, VertexCover> = {
  name: "bipartite-matching",
  summary: "a maximum matching between the first column and the second",
  shape: "bipartite",
  weighted: false,
  options: { perfect },
  fetches: true,
  lazy: async (session, settings) => bipartiteOutcome(session, await lazyMatching(session), settings),
  lazyOverhead,
  check: checkBipartite,
  describe(result) {
    const size = result.certificate.left.length + result.certificate.right.length;
    return {
      answer: describeAnswer(result),
      certificate: `Every edge touches a cover of ${counted(size, "vertex", "vertices")}, so no matching has more pairs.`,
    };
  },
  table: ({ answer }) => ({ header: ["left", "right"], rows: answer.pairs }),
  marks: ({ answer, certificate: { left, right } }) => ({
    edges: { label: "matched pair", items: answer.pairs },
    vertices: {
      label: "vertex cover",
      items: [...left.map((name) => [name, 0] as const), ...right.map((name) => [name, 1] as const)],
    },
  }),
};

/** A maximum matching in an undirected graph, with a Tutte-Berge cover. */
export function matching(options?: MatchingOptions): Problem<MatchingAnswer, TutteBergeCover> {
  return pose(matchingDefinition, options);
}

/** A maximum matching between the edges' first ends and their second ends, with a vertex cover. */
export function bipartiteMatching(options?: BipartiteMatchingOptions): Problem<MatchingAnswer, VertexCover> {
  return pose(bipartiteDefinition, options);
}
