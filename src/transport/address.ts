import { UsageError, quote } from "../graph/errors.js";

export interface Address {
  readonly scheme: "tcp" | "ws" | "wss";
  readonly host: string;
  readonly port: number;
  /** For a WebSocket, the path with its query. */
  readonly path: string;
}

/** Reads HOST:PORT, [IPv6]:PORT, a bare port, which means loopback, or a ws:// or wss:// URL. */
export function parseAddress(text: string): Address {
  if (/^wss?:\/\//i.test(text) && URL.canParse(text)) {
    const { protocol, hostname, port, pathname, search, username, password } = new URL(text);
    if (username || password) throw new UsageError("an address takes no user name or password; use a shared secret");
    const scheme = protocol === "wss:" ? "wss" : "ws";
    const usual = scheme === "wss" ? 443 : 80;
    return {
      scheme,
      host: hostname.replace(/^\[|\]$/g, ""),
      port: port ? Number(port) : usual,
      path: pathname + search,
    };
  }
  const match = /^(?:(?:\[([^\]]+)\]|([^:/\s]*)):)?(\d{1,5})$/.exec(text);
  if (!match || Number(match[3]) > 65535) {
    throw new UsageError(
      `${quote(String(text))} is not an address; write HOST:PORT, as in 127.0.0.1:7000, or a ws:// or wss:// URL`,
    );
  }
  return { scheme: "tcp", host: match[1] || match[2] || "127.0.0.1", port: Number(match[3]), path: "" };
}

export function formatAddress({ scheme, host, port, path }: Address): string {
  const place = `${host.includes(":") ? `[${host}]` : host}:${port}`;
  return scheme === "tcp" ? place : `${scheme}://${place}${path === "/" ? "" : path}`;
}

/** Whether a host can only be this machine. No name is looked up, so a name that merely points here does not count. */
export function isLoopback(host: string): boolean {
  if (host.toLowerCase() === "localhost") return true;
  if (!host.includes(":")) return /^127(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}$/.test(host);
  const url = `ws://[${host}]`;
  return URL.canParse(url) && /^\[::(1|ffff:7f[\da-f]{2}:[\da-f]+)\]$/.test(new URL(url).hostname);
}
