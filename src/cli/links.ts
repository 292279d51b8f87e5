// Turns the command's flags and arguments into a route to the other sites.
import { type Command, InvalidArgumentError, Option } from "commander";
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { UsageError } from "../graph/errors.js";
import { MAX_SITES } from "../graph/limits.js";
import type { Route } from "../transport/route.js";
import type { SecurityOptions } from "../transport/security.js";
import { connectRoute, listenRoute } from "../transport/sockets.js";
import { type DatabaseFlags, checkDatabaseFlags, databaseFlagsAt } from "./databases.js";
import { anyNumber, wholeNumber } from "./flags.js";
import { type ShellFlags, launchOf, parseRemote } from "./remote.js";
import { warn } from "./terminal.js";

export interface LinkFlags extends ShellFlags {
  readonly listen?: string;
  readonly connect?: string;
  readonly stdio?: boolean;
  readonly sites?: number;
  readonly wait?: number;
  readonly timeout?: number;
  readonly origin?: readonly string[];
  readonly secretFile?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly ca?: string;
  readonly insecure?: boolean;
}

export interface LinkPlan {
  /** The arguments that name edges on this machine. */
  readonly files: readonly string[];
  /** With sites on other hosts: the table or query that is left for this one. */
  readonly databases?: DatabaseFlags;
  /** Absent when every site runs in this process. */
  readonly others?: Others;
}

export interface Others {
  readonly isHub: boolean;
  /** `farArgs` are the problem and its flags, for the sites that this one starts. */
  readonly route: (farArgs: readonly string[]) => Route;
}

/** A shorter secret could be guessed by someone who has recorded a handshake. */
const SHORT_SECRET = 16;

/** A short --timeout shortens the wait for sites to come too, but not below this. */
const LEAST_WAIT = 10;

function seconds(text: string): number {
  const value = anyNumber(text);
  if (value >= 0.1) return value;
  throw new InvalidArgumentError("It must be at least 0.1.");
}

export function addLinkOptions(command: Command): void {
  const role = (flags: string, help: string, ...others: string[]): Command =>
    command.addOption(new Option(flags, help).conflicts([...others, "split", "splitBy"]));
  role("--listen <address>", "be one site, and wait for the others at HOST:PORT, ws://... or wss://...");
  role("--connect <address>", "be one site, and connect to the one that listens", "listen");
  role("--stdio", "be one site, and talk on standard input and output", "listen", "connect");
  command
    .option("--sites <n>", "with --listen: how many sites take part, this one included", wholeNumber(2, MAX_SITES))
    .option("--rsh <command>", "start host:path sites with this instead of ssh")
    .option("--edgewise-path <command>", "how to run edgewise on those hosts")
    .option("--wait <seconds>", "how long to wait for sites to come (600 listening, 15 connecting)", seconds)
    .option("--timeout <seconds>", "give up on a site that is silent for this long (120)", seconds);
}

export function addSecurityOptions(command: Command): void {
  command
    .option("--secret-file <file>", "encrypt with a shared secret, as from `edgewise secret`; or set EDGEWISE_SECRET")
    .option("--cert <file>", "encrypt with this certificate (PEM)")
    .option("--key <file>", "the certificate's private key (PEM)")
    .option("--ca <file>", "accept only sites whose certificate this authority signed (PEM)")
    .option("--insecure", "allow a link off loopback with neither secret nor certificates")
    .option(
      "--origin <url>",
      "let web pages from here join a WebSocket listener (repeatable)",
      (url: string, urls?: string[]) => [...(urls ?? []), url],
    );
}

export function planLinks(
  args: readonly string[],
  flags: LinkFlags & DatabaseFlags & { split?: unknown; splitBy?: unknown },
): LinkPlan {
  const { listen, connect, stdio, sites } = flags;
  const parsed = args.map((argument) => (stdio ? undefined : parseRemote(argument)));
  const remotes = parsed.filter((remote) => remote !== undefined);
  const files = args.filter((_, i) => !parsed[i]);
  const paths = args.map((argument, i) => parsed[i]?.path ?? argument);
  checkDatabaseFlags(paths, flags);
  const address = listen ?? connect;
  const only = (applies: boolean, where: string, given: Record<string, unknown>): void => {
    const flag = Object.keys(given).find((name) => given[name] !== undefined);
    if (!applies && flag) throw new UsageError(`--${flag} goes with ${where}`);
  };
  const { secretFile, cert, key, ca, wait, origin, rsh, edgewisePath } = flags;
  only(address !== undefined, "--listen or --connect", { "secret-file": secretFile, cert, key, ca, wait });
  only(listen !== undefined, "--listen", { origin, sites: stdio && sites === 2 ? undefined : sites });
  only(remotes.length > 0, "a file named as host:path", { rsh, "edgewise-path": edgewisePath });

  if (remotes.length > 0) {
    if (address !== undefined || (flags.split ?? flags.splitBy) !== undefined)
      throw new UsageError(`a file on ${remotes[0].host} does not go with --listen, --connect or --split`);
    if (files.length > 1) throw new UsageError("with files on other hosts, give at most one on this machine");
    if (remotes.length >= MAX_SITES) throw new UsageError(`a run has at most ${MAX_SITES} sites`);
    const route = (farArgs: readonly string[]): Route => ({
      kind: "launch",
      launches: parsed.flatMap((remote, i) => {
        // A query goes only to the host that runs it.
        const own = Object.entries(databaseFlagsAt(paths, i, flags)).filter(([, value]) => value !== undefined);
        const others = farArgs.filter((arg) => !/^--(table|query)=/.test(arg));
        return remote ? launchOf(remote, [...others, ...own.map(([name, value]) => `--${name}=${value}`)], flags) : [];
      }),
    });
    const { table, query } = files.length > 0 ? databaseFlagsAt(paths, parsed.indexOf(undefined), flags) : {};
    const databases = {
      table: table === undefined ? undefined : [table],
      query: query === undefined ? undefined : [query],
    };
    return { files, databases, others: { isHub: true, route } };
  }
  if (address === undefined && !stdio) return { files };
  if (files.length > 1) throw new UsageError("a site with --listen, --connect or --stdio takes one file");
  if (address === undefined) return planStdio(files[0], sites !== undefined);

  const options = {
    ...readSecurity(flags),
    sites,
    origins: origin,
    wait: wait ?? (flags.timeout && Math.max(flags.timeout, LEAST_WAIT)),
  };
  const route = (listen === undefined ? connectRoute : listenRoute)(address, options);
  if (options.secret && options.secret.trim().length < SHORT_SECRET)
    warn("the secret is short enough to guess; `edgewise secret` makes a strong one");
  return { files, others: { isHub: listen !== undefined, route: () => route } };
}

function planStdio(file: string, isHub: boolean): LinkPlan {
  if (file === "-") throw new UsageError("--stdio needs standard input for the link; give the edges in a file");
  if (process.stdout.isTTY)
    throw new UsageError(
      "--stdio talks to another site, not to a terminal; to start one over ssh, name its file as host:path",
    );
  // No shell has seen the path, so the home folder is still to be filled in.
  return {
    files: [file.startsWith("~/") ? join(homedir(), file.slice(2)) : file],
    others: { isHub, route: () => ({ kind: "stdio" }) },
  };
}

function readSecurity({ secretFile, cert, key, ca, insecure }: LinkFlags): SecurityOptions {
  const read = (flag: string, path: string | undefined): string | undefined => {
    try {
      // Latin-1 keeps apart secrets that are not UTF-8.
      const bytes = path === undefined ? undefined : readFileSync(path);
      return bytes?.toString(Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1");
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      throw new UsageError(`cannot read ${flag} ${path}: ${code === "ENOENT" ? "no such file" : code}`);
    }
  };
  const secret = read("--secret-file", secretFile) ?? (process.env.EDGEWISE_SECRET || undefined);
  return { secret, cert: read("--cert", cert), key: read("--key", key), ca: read("--ca", ca), insecure };
}
