// The info command: how a file was read.
import type { Command } from "commander";
import type { Description } from "../formats/describe.js";
import { counted, grouped, printable, quote } from "../graph/errors.js";
import { type InputFlags, addInputOptions, readFiles } from "./input.js";
import { print } from "./terminal.js";

const DELIMITERS: Partial<Record<string, string>> = { ",": "comma", ";": "semicolon", "\t": "tab", " ": "spaces" };

export function addInfoCommand(program: Command): void {
  const command = program
    .command("info")
    .summary("show how a file is read")
    .description("Shows how a file is read: its format and columns, its counts and weights, and its first rows.")
    .argument("<file>", "a file of edges, or - for standard input")
    .option("--json", "print the description as JSON");
  addInputOptions(command.optionsGroup("Input:"));
  command.action(run);
}

async function run(file: string, flags: InputFlags & { readonly json?: boolean }): Promise<void> {
  const [reading] = await readFiles([file], flags, { describing: true });
  const description = (await import("../formats/describe.js")).describe(reading);
  if (flags.json) return print(JSON.stringify(description));
  for (const [title, text] of linesOf(description, flags)) {
    if (text) print(`${title.padEnd(12)}${printable(text)}`);
  }
}

function linesOf(info: Description, flags: InputFlags): [string, string | undefined][] {
  const { delimiter, sides, source, target, sheet } = info;
  const list = (...items: (string | false | undefined)[]): string => items.filter(Boolean).join(", ");
  const directions = {
    directed: "directed",
    undirected: "undirected",
    mixed: "mixed; an undirected edge is two arcs in directed problems",
    undeclared: "not declared; rows are arcs unless --undirected is given",
  };
  return [
    ["Format", list(info.format, info.variant, info.compression, sheet !== undefined && `sheet ${quote(sheet)}`)],
    ["Encoding", info.encoding],
    ["Delimiter", delimiter && (DELIMITERS[delimiter] ?? delimiter)],
    ["Header", info.header === undefined ? undefined : info.header ? "yes" : "no"],
    ["Columns", list(...Object.entries(info.columns ?? {}).map(([role, name]) => `${role} ${quote(name)}`))],
    ["Names", info.names && `${info.names}s; --names ${info.names === "id" ? "label" : "id"} changes that`],
    ["Direction", sides ? "two-mode" : directions[info.direction]],
    [
      "Vertices",
      list(
        grouped(info.vertexCount),
        sides && `${grouped(sides.left)} on the left and ${grouped(sides.right)} on the right`,
        info.isolatedCount > 0 && `${grouped(info.isolatedCount)} isolated`,
      ),
    ],
    [
      "Edges",
      list(
        grouped(info.edgesInGraph),
        info.edgeCount !== info.edgesInGraph && `from ${counted(info.edgeCount, "entry", "entries")}`,
        `with ${counted(info.loopCount, "loop")} and ${counted(info.repeatCount, "repeat")}`,
      ),
    ],
    ["Weights", weightsOf(info, flags)],
    ["Flow", list(source && `from ${quote(source)}`, target && `to ${quote(target)}`)],
    ...info.firstRows.map(([tail, head, weight], row): [string, string] => [
      row === 0 ? "First rows" : "",
      `${quote(tail)} ${info.direction === "undirected" ? "--" : "->"} ${quote(head)}${weight === undefined ? "" : `  ${weight}`}`,
    ]),
  ];
}

function weightsOf({ weights, decimal }: Description, { negate, rates }: InputFlags): string {
  if (!weights) return "none; every edge weighs 1";
  const notes = [
    weights.digits > 0 ? `${counted(weights.digits, "digit")} after the point` : "whole numbers",
    weights.truncated && "further digits cut off",
    decimal === "," && "written with a decimal comma",
    negate && "negated",
    rates && "as -ln of the rates",
  ];
  return `${weights.min} to ${weights.max}, ${notes.filter(Boolean).join(", ")}`;
}
