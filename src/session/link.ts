/** A reliable, ordered stream of bytes to one other site. */
export interface Link {
  /** Queues bytes. It does not throw: a broken link shows in `receive`. The link may keep `bytes`. */
  send(bytes: Uint8Array): void;
  /** The next bytes, in pieces of any size, or null once the other end has closed. Calls never overlap. */
  receive(): Promise<Uint8Array | null>;
  /** Sends what is queued and releases the link. */
  close(): void | Promise<void>;
}

/** Turns pushed chunks into the `receive` of a link. */
export class Inbox {
  readonly #chunks: Uint8Array[] = [];
  #ended = false;
  #wake: (() => void) | undefined;

  push(bytes: Uint8Array): void {
    if (!this.#ended) this.#chunks.push(bytes);
    this.#wake?.();
  }

  end(): void {
    this.#ended = true;
    this.#wake?.();
  }

  async receive(): Promise<Uint8Array | null> {
    while (this.#chunks.length === 0 && !this.#ended) await new Promise<void>((resolve) => (this.#wake = resolve));
    return this.#chunks.shift() ?? null;
  }
}

/** The two ends of a link inside one process. */
export function linkPair(): [Link, Link] {
  const inboxes = [new Inbox(), new Inbox()];
  const end = (mine: Inbox, theirs: Inbox): Link => ({
    send: (bytes) => theirs.push(bytes),
    receive: () => mine.receive(),
    close: () => inboxes.forEach((inbox) => inbox.end()),
  });
  return [end(inboxes[0], inboxes[1]), end(inboxes[1], inboxes[0])];
}
