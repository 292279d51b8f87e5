import { Graph, Recorder, simulate } from "../../src/index.js";

export const HOSTILE = "</script><img src=x onerror=alert(1)>";

/** Runs a problem on graphs or rows by site, and gives what site 0 recorded. */
export async function recorded(problem, sites) {
  const lines = [];
  const recorder = new Recorder(problem, { onLine: (line) => lines.push(line) });
  const graphs = sites.map((rows) => (rows instanceof Graph ? rows : Graph.from(rows)));
  const result = await simulate(problem, graphs, recorder.options);
  recorder.finish(result);
  return { result, text: lines.join(""), lines: lines.map((line) => JSON.parse(line)), recorder };
}

/** What a report's script is given to draw, or undefined if the page has no drawing. */
export function drawingIn(page) {
  const data = page.match(/<script id="data" type="application\/json">(.*?)<\/script>/);
  return data ? JSON.parse(data[1]) : undefined;
}

export const sumOf = (items, key) => items.reduce((sum, item) => sum + item[key], 0);
