// The root entry. It runs in Node and in browsers: files, sockets and databases are in edgewise/node and edgewise/sql.
export { InputError, PeerError, UsageError } from "./graph/errors.js";
export { Graph, type EdgeColumns, type EdgeRow, type GraphOptions } from "./graph/graph.js";
export type { SiteEdges } from "./graph/holding.js";

export { type Link, linkPair } from "./session/link.js";
export { messagePortLink, webSocketLink } from "./transport/web-links.js";
export type { Cost, StageCost } from "./session/meter.js";
export type { RunOptions } from "./session/run-session.js";
export type { FlowEdge, Progress } from "./session/session.js";

export type { Problem, Result } from "./problems/problem.js";
export { simulate, solve } from "./problems/solve.js";
export { type Verdict, verify } from "./problems/verify.js";
export { Recorder, type RecorderOptions } from "./report/recorder.js";

export { bipartiteMatching, matching } from "./problems/matching/index.js";
export { negativeCycle, shortestPaths } from "./problems/paths/index.js";
export { cycle, scc } from "./problems/strong/index.js";
export { sparsify } from "./problems/sparsify/index.js";
export { components, spanningTree } from "./problems/spanning/index.js";
export { edgeConnectivity, minCut } from "./problems/cuts/index.js";
export { bfs } from "./problems/bfs/index.js";
export { dfs } from "./problems/dfs/index.js";
export { coloring } from "./problems/coloring/index.js";
export { maxFlow } from "./problems/flow/index.js";
export { vertexConnectivity } from "./problems/separator/index.js";

export {
  type Constraint,
  type Feasibility,
  type Oracle,
  type Polytope,
  simulateFeasibility,
  solveFeasibility,
} from "./convex/feasibility.js";
