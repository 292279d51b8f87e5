export { InputError, PeerError, UsageError } from "./graph/errors.js";
export { Graph, type EdgeRow, type GraphOptions } from "./graph/graph.js";
