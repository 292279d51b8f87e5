// Serves this folder and the built library on loopback, since browsers start no worker from a file: address.
// Usage: node examples/browser/serve.js [PORT]
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";

const ROOT = new URL("../../", import.meta.url);
const PAGE = "/examples/browser/index.html";
const SERVED = /^\/(dist|examples\/browser)\/[\w.-]+\.(js|html)$/;

const server = createServer(async ({ url }, response) => {
  if (url === "/") return void response.writeHead(302, { location: PAGE }).end();
  const body = SERVED.test(url) && (await readFile(new URL(`.${url}`, ROOT)).catch(() => undefined));
  if (!body) return void response.writeHead(404).end();
  response.writeHead(200, { "content-type": url.endsWith(".js") ? "text/javascript" : "text/html" }).end(body);
});
server.listen(Number(process.argv[2] ?? 0), "127.0.0.1", () =>
  console.log(`Open http://127.0.0.1:${server.address().port}/`),
);
