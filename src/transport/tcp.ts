import { once } from "node:events";
import { type Socket, createConnection, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { PeerError, UsageError } from "../graph/errors.js";
import type { Link } from "../session/link.js";
import { parseAddress } from "./address.js";
import { streamLink } from "./stream-link.js";

export interface ConnectOptions {
  /** Seconds to keep trying while nobody listens. The default is 15. */
  readonly wait?: number;
  readonly signal?: AbortSignal;
}

export interface ListenOptions {
  /** How many sites take part, this one included. The default is 2. */
  readonly sites?: number;
  /** Called once the port is open, with the address. With port 0 that is how to learn the port. */
  readonly onListening?: (address: string) => void;
  readonly signal?: AbortSignal;
}

/** Connects to the site that listens at HOST:PORT. It retries for a while, so either site may start first. */
export async function connect(address: string, { wait = 15, signal }: ConnectOptions = {}): Promise<Link> {
  const { host, port } = parseAddress(address);
  const deadline = Date.now() + 1000 * wait;
  for (let pause = 10; ; pause = Math.min(1.5 * pause, 250)) {
    const socket = createConnection({ host, port, noDelay: true });
    try {
      await once(socket, "connect", { signal });
      return streamLink(socket);
    } catch (error) {
      socket.destroy();
      signal?.throwIfAborted();
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "ECONNREFUSED") throw new PeerError(`cannot connect to ${address} (${code})`, { cause: error });
      if (Date.now() > deadline)
        throw new PeerError(`nobody listens at ${address} after ${wait} s; start the other site with --listen`);
    }
    await sleep(pause, undefined, { signal });
  }
}

/** Waits at HOST:PORT until the other sites have connected, and returns a link to each. */
export async function listen(address: string, { sites = 2, onListening, signal }: ListenOptions = {}): Promise<Link[]> {
  const { host, port } = parseAddress(address);
  const server = createServer({ noDelay: true });
  const links: Link[] = [];
  server.on("connection", (socket: Socket) => links.push(streamLink(socket)));
  try {
    await once(server.listen(port, host), "listening").catch((error: NodeJS.ErrnoException) => {
      throw new UsageError(`cannot listen at ${address} (${error.code}); choose another address`, { cause: error });
    });
    onListening?.(`${host.includes(":") ? `[${host}]` : host}:${(server.address() as { port: number }).port}`);
    while (links.length < sites - 1) await once(server, "connection", { signal });
    return links;
  } finally {
    server.close();
  }
}
