// Turns the command's flags into links to the other sites.
import { type Command, Option } from "commander";
import { UsageError } from "../graph/errors.js";
import type { Links } from "../session/run-session.js";

export interface LinkFlags {
  readonly listen?: string;
  readonly connect?: string;
}

export interface LinkPlan {
  /** The arguments that name edges on this machine. */
  readonly files: readonly string[];
  /** Absent when every site runs in this process. */
  readonly open?: () => Promise<Links>;
}

export function addLinkOptions(command: Command): void {
  command.addOption(
    new Option("--listen <host:port>", "be one site, and wait here for the other").conflicts(["split", "splitBy"]),
  );
  command.addOption(
    new Option("--connect <host:port>", "be one site, and connect to the one that listens").conflicts([
      "listen",
      "split",
      "splitBy",
    ]),
  );
}

export function planLinks(files: readonly string[], { listen, connect }: LinkFlags): LinkPlan {
  const address = listen ?? connect;
  if (address === undefined) return { files };
  if (files.length > 1) throw new UsageError("a site that listens or connects takes one file");
  return {
    files,
    open: async () => (await import("../transport/tcp.js"))[listen === undefined ? "connect" : "listen"](address),
  };
}
