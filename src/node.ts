// Files and sockets, for Node.
export { type ReadOptions, readGraph } from "./formats/read.js";

export { type ConnectOptions, type ListenOptions, connect, listen } from "./transport/sockets.js";
