// What a finished run prints and writes.
import type { Command } from "commander";
import { UsageError, counted } from "../graph/errors.js";
import type { Definition, Result } from "../problems/problem.js";
import type { RunOptions } from "../session/run-session.js";
import { checkWritable, writeAtomically } from "./atomic-file.js";
import { summarize } from "./summary.js";
import { separatorFor, tableText } from "./table-text.js";
import { print, warn } from "./terminal.js";

export interface OutputFlags {
  readonly json?: boolean;
  readonly output?: string;
  /** Standard output is the link, so nothing is printed. */
  readonly stdio?: boolean;
}

export function addOutputOptions(command: Command): void {
  command.option("--json", "print the whole result as JSON instead of a summary");
  command.option("-o, --output <file>", "write the result (.json), or the answer as a table (.csv, .tsv)");
}

export class Outputs {
  /** Added to the options of the run, for outputs that follow its messages. */
  readonly runOptions: RunOptions = {};

  /** Refuses at once the files that could not be written after the run. */
  constructor(
    private readonly definition: Definition,
    private readonly flags: OutputFlags,
    inputs: readonly string[],
  ) {
    const { output } = flags;
    if (output === undefined) return;
    if (!/\.(json|csv|tsv)$/i.test(output)) throw new UsageError(`--output ${output} must end in .json, .csv or .tsv`);
    checkWritable(output, inputs);
  }

  deliver(result: Result): void | Promise<void> {
    const { definition, flags } = this;
    if (result.weights?.rounded) {
      warn(
        `weights were rounded to ${counted(result.weights.digits, "digit")} after the point; --precision sets how many`,
      );
    }
    // The answer is printed first, so that a full disk does not lose it.
    if (!flags.stdio) print(flags.json ? JSON.stringify(result) : summarize(definition, result));
    if (flags.output === undefined) return;
    const isJson = /\.json$/i.test(flags.output);
    writeAtomically(
      flags.output,
      isJson ? [JSON.stringify(result), "\n"] : tableText(definition.table(result), separatorFor(flags.output)),
    );
  }
}
