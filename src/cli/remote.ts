// Sites that are named as host:path, and the command lines that start them.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { UsageError, quote } from "../graph/errors.js";
import type { Launch } from "../transport/route.js";

export interface Remote {
  /** With its `user@`, if any. */
  readonly host: string;
  readonly path: string;
}

export interface ShellFlags {
  readonly rsh?: string;
  readonly edgewisePath?: string;
}

/** As the first argument, it says that the others are percent-encoded. */
const ESCAPED = "--escaped";

/** Reads `[user@]host:path`. URLs, `duckdb:PATH`, Windows drives and files that exist here are not that. */
export function parseRemote(argument: string): Remote | undefined {
  if (/^([a-z][a-z\d+.-]*:\/\/|duckdb:|[a-z]:[\\/])/i.test(argument)) return undefined;
  if (process.platform === "win32" && /^[a-z]:/i.test(argument)) return undefined;
  const match = /^([^/\\:]*@)?(?:\[([^\]/]+)\]|([^/\\:]+)):(.*)$/s.exec(argument);
  if (!match || existsSync(argument)) return undefined;
  const [, user = "", address, name, path] = match;
  const host = address ?? name;
  // ssh would take a leading hyphen for an option, and may hand the name to a shell.
  if (!/^(\w[\w.+@-]*@)?$/.test(user) || !/^[\w:][\w.:%-]*$/.test(host))
    throw new UsageError(`${quote(user + host)} is not a host name; write user@host:path, or ./ before a local file`);
  if (path === "") throw new UsageError(`${quote(argument)} names no file; write host:path`);
  return { host: user + host, path };
}

/**
 * The command that starts a remote site with these arguments. ssh hands its words to a shell, and `docker exec` does
 * not, so no quoting suits both. Instead, whatever a shell would act on is percent-encoded.
 */
export function launchOf({ host, path }: Remote, args: readonly string[], flags: ShellFlags): Launch {
  const shell = splitWords(flags.rsh ?? "ssh");
  if (shell.length === 0) throw new UsageError("--rsh needs a command");
  if (!shell.includes("%h")) shell.push("%h", ...(/^(kubectl|oc)(\.exe)?$/.test(basename(shell[0])) ? ["--"] : []));
  const plain = [...args, "--stdio", /^[-=]/.test(path) ? `./${path}` : path];
  const escaped = plain.map(escapeWord);
  const program = (flags.edgewisePath ?? "edgewise").split(" ").filter((word) => word !== "");
  if (program.length === 0 || program[0].startsWith("-")) throw new UsageError("--edgewise-path needs a command");
  const tail = escaped.every((word, i) => word === plain[i]) ? plain : [ESCAPED, ...escaped];
  return { host, words: [...shell.map((word) => (word === "%h" ? host : word)), ...program, ...tail] };
}

function escapeWord(word: string): string {
  const hex = (byte: number): string => `%${byte.toString(16).padStart(2, "0")}`;
  return word.replace(/[^\w./:=+-]/gu, (character) => Array.from(Buffer.from(character), hex).join(""));
}

/** The command's arguments as the site that launched this one meant them. */
export function unescapeArguments(args: readonly string[]): readonly string[] {
  if (args[0] !== ESCAPED) return args;
  const decode = (run: string): string => Buffer.from(run.replaceAll("%", ""), "hex").toString();
  return args.slice(1).map((word) => word.replace(/(%[\da-f]{2})+/gi, decode));
}

/** Splits a command at its spaces. Quotes group, and nothing is expanded. */
function splitWords(command: string): string[] {
  const word = /(?:[^\s"']|"[^"]*"|'[^']*')+/g;
  if (command.replace(word, "").trim() !== "") throw new UsageError(`--rsh ${quote(command)} has an unclosed quote`);
  return (command.match(word) ?? []).map((text) => text.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
}
