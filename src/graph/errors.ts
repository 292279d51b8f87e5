/** The data is at fault: a file, a row, a weight, or a vertex that no site knows. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** The call is at fault: an unknown option, options that exclude each other, or a method past its size limit. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** The link or another site is at fault. */
export class PeerError extends Error {
  override readonly name = "PeerError";

  /** True when the run finished but its result failed a site's check. */
  readonly refuted: boolean;

  constructor(message: string, options: ErrorOptions & { refuted?: boolean } = {}) {
    super(message, options);
    this.refuted = options.refuted ?? false;
  }
}

/** Users' or peers' text as it should stand in a message: in quotes, on one line, short, with no control codes. */
export function quote(text: string): string {
  return printable(JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text));
}

/** Escapes the characters that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** A whole number with thousands separators, the same in every locale. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 edge", "2 edges". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** "812 bytes", "19.7 KB", "487 KB", in powers of 1,000. */
export function byteSize(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  let size = bytes / 1000;
  let unit = 0;
  for (; size >= 999.5 && unit < 3; unit++) size /= 1000;
  return `${size.toFixed(size < 99.95 ? 1 : 0)} ${["KB", "MB", "GB", "TB"][unit]}`;
}

/** A misspelled option would otherwise give another graph, or lift a limit, without a word. */
export function checkOptionNames(
  caller: string,
  options: unknown,
  known: readonly string[],
  internal: readonly string[] = [],
): void {
  if (typeof options !== "object" || options === null) throw new UsageError(`${caller} takes its options as an object`);
  const unknown = Object.entries(options).find(
    ([key, value]) => value !== undefined && ![...known, ...internal].includes(key),
  );
  if (unknown) throw new UsageError(`${caller} has no option ${quote(unknown[0])}; it takes ${known.join(", ")}`);
}
