// Edges that stay in a database, for Node.
export type { DatabaseUsage } from "./sql/connection.js";
export type { DatabaseEdges } from "./sql/database-edges.js";
export { type DatabaseOptions, openDatabase } from "./sql/open.js";
