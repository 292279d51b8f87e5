// One site, in a web worker. With a bundler, import from "edgewise".
import {
  Graph,
  Recorder,
  matching,
  messagePortLink,
  scc,
  shortestPaths,
  solve,
  spanningTree,
} from "../../dist/index.js";

async function readEdges(text) {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return Graph.from(lines.map((line) => line.split(",").map((field) => field.trim())));
}

self.onmessage = async ({ data: { site, port, name, source, text } }) => {
  try {
    const problem = name === "shortestPaths" ? shortestPaths({ source }) : { matching, scc, spanningTree }[name]();
    const link = messagePortLink(port);
    const recorder = new Recorder(problem);
    // Site 0 takes an array of links. The edges are a promise, so that `solve` tells the other site if they are bad.
    const result = await solve(problem, readEdges(text), site === 0 ? [link] : link, recorder.options);
    recorder.finish(result);
    self.postMessage({ cost: result.cost, report: await recorder.report() });
  } catch (error) {
    self.postMessage({ error: error.message });
  }
};
