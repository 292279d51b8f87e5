// WebSockets in Node, as streams over a connection that is already open.
import { once } from "node:events";
import { createServer } from "node:http";
import type { Socket } from "node:net";
import { Duplex } from "node:stream";
import { WebSocket, WebSocketServer } from "ws";
import { type Address, formatAddress } from "./address.js";
import { MAX_WEB_MESSAGE } from "./web-links.js";

const LIMITS = { maxPayload: MAX_WEB_MESSAGE, perMessageDeflate: false };

function streamOf(socket: WebSocket): Duplex {
  const stream = new Duplex({
    read: () => socket.resume(),
    write(bytes: Buffer, _encoding, done) {
      // A write to a socket that is closing is dropped, so that what the other end said last can still be read.
      for (; bytes.length > MAX_WEB_MESSAGE; bytes = bytes.subarray(MAX_WEB_MESSAGE))
        socket.send(bytes.subarray(0, MAX_WEB_MESSAGE));
      socket.send(bytes, () => done());
    },
    final(done) {
      socket.close(1000);
      done();
    },
    destroy(error, done) {
      socket.terminate();
      done(error);
    },
  });
  socket.on("message", (bytes: Buffer) => stream.push(bytes) || socket.pause());
  socket.on("close", () => stream.push(null));
  socket.on("error", (error) => stream.destroy(error));
  return stream.on("error", () => {});
}

export async function connectWebSocket(connection: Duplex, address: Address): Promise<Duplex> {
  const socket = new WebSocket(formatAddress(address), { ...LIMITS, createConnection: () => connection as Socket });
  const stream = streamOf(socket);
  await once(socket, "open");
  return stream;
}

/**
 * Returns a function that takes a new connection, and passes it to `next` once it is a WebSocket. Browsers state the
 * origin of their page, which must be one of `origins`. Other clients state none.
 */
export function webSocketAcceptor(
  { path }: Address,
  origins: readonly string[],
  next: (stream: Duplex) => void,
): (stream: Duplex) => void {
  const sockets = new WebSocketServer({ ...LIMITS, noServer: true, clientTracking: false });
  const server = createServer((_request, response) => response.writeHead(426, { connection: "close" }).end());
  server.on("upgrade", (request, connection, head) => {
    const origin = request.headers.origin ?? request.headers["sec-websocket-origin"];
    const welcome = origin === undefined || origins.includes(String(origin));
    if (welcome && (path === "/" || request.url === path))
      sockets.handleUpgrade(request, connection, head, (socket) => next(streamOf(socket)));
    else
      connection
        .on("error", () => {})
        .end(`HTTP/1.1 ${welcome ? "404 Not Found" : "403 Forbidden"}\r\nConnection: close\r\n\r\n`);
  });
  return (stream) => void server.emit("connection", stream);
}
