import { shortestPaths, simulate } from "edgewise";
import { readGraph } from "edgewise/node";

const read = (file) => readGraph(file, { weight: "price", undirected: true });
const carriers = [await read("rail.csv"), await read("barge.csv")];

const { answer } = await simulate(shortestPaths({ source: "Rotterdam", target: "Milan" }), carriers);
for (const [from, to, price] of answer.path.edges) console.log(`${from} to ${to}: ${price.toFixed(2)}`);
console.log(`In all: ${answer.path.weight.toFixed(2)}`);
