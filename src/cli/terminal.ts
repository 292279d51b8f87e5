import { printable } from "../graph/errors.js";

/** Writes one line of error or warning to standard error. */
export function complain(message: string): void {
  process.stderr.write(`edgewise: ${printable(message)}\n`);
}

export function warn(message: string): void {
  complain(`warning: ${message}`);
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}
