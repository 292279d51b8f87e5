import { expect, test } from "vitest";
import { Graph, UsageError, matching, shortestPaths, simulate } from "../src/index.js";

const rows = [["a", "b"]];

test.each([
  [
    "a run's option",
    () => simulate(matching(), [Graph.from(rows), Graph.from(rows)], { maxReveal: 0 }),
    /"maxReveal".*maxRevealed/,
  ],
  ["a graph's option", () => Graph.from(rows, { directed: false }), /Graph\.from has no option "directed".*undirected/],
  ["an async graph's option", () => Graph.fromAsync(rows, { weight: "w" }), /Graph\.fromAsync has no option "weight"/],
  ["a vertex in place of options", () => shortestPaths("a"), /options as an object/],
  ["the constructor", () => new Graph(rows), /Graph\.from/],
])("a slip in %s is refused by name", async (_, call, message) => {
  const error = await Promise.resolve()
    .then(call)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(message);
});
