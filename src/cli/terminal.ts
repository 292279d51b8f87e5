import { printable } from "../graph/errors.js";

/** Writes one line of error or warning to standard error. */
export function complain(message: string): void {
  process.stderr.write(`edgewise: ${printable(withoutPasswords(message))}\n`);
}

/** A database's address that is mistyped, or in the wrong place, is taken for a file's name and quoted as one. */
function withoutPasswords(message: string): string {
  return message.replace(/(:\/\/?[^\s:/@]*:)\S*@/g, "$1***@").replace(/([?&]password=)[^&\s]*/gi, "$1***");
}

export function warn(message: string): void {
  complain(`warning: ${message}`);
}

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}
