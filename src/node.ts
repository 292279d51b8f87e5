// Files and sockets, for Node.
export { type ReadOptions, readGraph } from "./formats/read.js";

export { connect, listen } from "./transport/tcp.js";
