import { type Settings, flagOf } from "../problems/problem.js";

/** A problem with its method and options, as the command takes them. */
export function commandLineOf(problem: string, method: string, options: Settings): string {
  const flags = Object.entries(options).map(([key, value]) => {
    if (value === true) return flagOf(key);
    return `${flagOf(key)} ${/^[\w.-]+$/.test(String(value)) ? value : JSON.stringify(value)}`;
  });
  return [problem, `--method ${method}`, ...flags].join(" ");
}
