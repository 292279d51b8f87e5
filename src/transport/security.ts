// Which layers protect a link, and which links are refused for having none.
import { UsageError } from "../graph/errors.js";
import { type Address, formatAddress, isLoopback } from "./address.js";

export interface SecurityOptions {
  /** A secret that all sites share. It encrypts the link, and proves each end to the other. */
  readonly secret?: string;
  /** This site's certificate chain, in PEM. */
  readonly cert?: string | Uint8Array;
  /** The private key of `cert`, in PEM. */
  readonly key?: string | Uint8Array;
  /** The authority that must have signed the other end's certificate, in PEM. */
  readonly ca?: string | Uint8Array;
  /** Allows a link beyond this machine that is not encrypted, or that anyone may join. */
  readonly insecure?: boolean;
}

/** Whether the connection starts with TLS of its own. A secret's TLS runs inside that, and inside any WebSocket. */
export function hasOuterTls({ scheme }: Address, { cert, ca }: SecurityOptions): boolean {
  return scheme === "wss" || cert !== undefined || ca !== undefined;
}

/** Refuses options that do not go together, and an open link beyond this machine. It touches no socket. */
export function checkSecurity(role: "listen" | "connect", address: Address, options: SecurityOptions): void {
  const { secret, cert, key, ca, insecure } = options;
  if (secret !== undefined && (typeof secret !== "string" || secret.trim() === ""))
    throw new UsageError("the secret must be text and not empty; `edgewise secret` makes one");
  if ((cert === undefined) !== (key === undefined)) throw new UsageError("--cert and --key go together");
  const outer = hasOuterTls(address, options);
  if (outer && address.scheme === "ws") throw new UsageError("certificates need a wss:// address, not ws://");
  if (role === "listen" && outer && cert === undefined && (ca !== undefined || secret === undefined))
    throw new UsageError(`to listen with ${ca === undefined ? "wss://" : "--ca"}, give --cert and --key too`);
  const provesPeer = secret !== undefined || (role === "listen" ? ca !== undefined : outer);
  if (provesPeer || insecure || isLoopback(address.host)) return;
  const danger = outer ? "anyone could join the run" : "anyone on the way could read the run or join it";
  throw new UsageError(
    `${formatAddress(address)} is not a loopback address, so ${danger}; give --secret-file (\`edgewise secret\` makes one), or --cert, --key and --ca, or else --insecure`,
  );
}
