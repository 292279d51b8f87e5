import type { Duplex } from "node:stream";
import type { Link } from "../session/link.js";

/** How long a closing link waits for the other end to take its last bytes. */
const LINGER_MS = 2000;

/** A link over a socket or a like stream. */
export function streamLink(stream: Duplex): Link {
  const chunks = stream.iterator({ destroyOnReturn: false }) as AsyncIterator<Uint8Array>;
  // A write error shows in the next read.
  stream.on("error", () => {});
  return {
    send: (bytes) => void stream.write(bytes),
    async receive() {
      const next = await chunks.next();
      return next.done ? null : next.value;
    },
    close: () =>
      new Promise((resolve) => {
        if (stream.destroyed) return resolve();
        const timer = setTimeout(() => stream.destroy(), LINGER_MS);
        stream.once("close", () => (clearTimeout(timer), resolve()));
        stream.end();
      }),
  };
}
