import { UsageError, quote } from "../graph/errors.js";

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** Reads HOST:PORT, [IPv6]:PORT, or a bare port, which means loopback. */
export function parseAddress(text: string): Address {
  const match = /^(?:(?:\[([^\]]+)\]|([^:/\s]*)):)?(\d{1,5})$/.exec(text);
  if (!match || Number(match[3]) > 65535)
    throw new UsageError(`${quote(text)} is not an address; write HOST:PORT, as in 127.0.0.1:7000`);
  return { host: match[1] || match[2] || "127.0.0.1", port: Number(match[3]) };
}
