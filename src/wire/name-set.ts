// Sets of vertex names: the integers by their gaps, the others by what each adds to the one before it.
import { bitLength } from "../graph/arithmetic.js";
import { InputError, PeerError, grouped } from "../graph/errors.js";
import { MAX_NAME_LENGTH, MAX_VERTICES } from "../graph/limits.js";
import { Names, integerName } from "../graph/names.js";
import { Coder, demand } from "./coder.js";
import { Gaps, codeCount } from "./numbers.js";
import { SortedTextModel, type TextStyle } from "./text-model.js";

const LARGEST_INTEGER = 1e15 - 1;

/** The text model first reads this much of `known`, to learn what names look like. */
const PRIMER_NAMES = 20_000;
const PRIMER_CHARACTERS = 2 ** 18;

/** Text with fewer new characters than this is always mixed. */
const LONG_TEXT = 2 ** 18;

/** Past this many, mixing takes so long that a quick style is worth a third more bytes. */
const HUGE_TEXT = 2 ** 22;

const SAMPLE_RUNS = 8;
const SAMPLE_CHARACTERS = 2 ** 16;

/** How many characters a set of names may have in all. A few bytes can stand for thousands of them. */
export function mostCharacters(maxVertices: number): number {
  return 2 ** 24 + 40 * maxVertices;
}

export function tooManyVertices(maxVertices: number): PeerError {
  return new PeerError(`another site's names would pass the limit of ${grouped(maxVertices)} vertices`);
}

/**
 * Codes a set of names that has none in common with `known`, a set that writer and reader both have. A reader refuses,
 * before it allocates anything, more names than would make `maxVertices` with `others`.
 */
export function codeNames(
  coder: Coder,
  known: Names,
  names?: Names,
  maxVertices = MAX_VERTICES,
  others = known.size,
): Names {
  const admit = (count: number): void => {
    if ((others += count) > (coder.writing ? MAX_VERTICES : maxVertices))
      throw tooManyVertices(coder.writing ? MAX_VERTICES : maxVertices);
  };
  const integers = codeIntegers(coder, known.integers, admit, names?.integers);
  const strings = codeStrings(coder, known.strings, admit, mostCharacters(maxVertices), names?.strings);
  return names ?? new Names(integers, strings);
}

/** About how many bits `codeNames` takes with nothing known, or 0 if that is surely less than `least`. */
export function estimateNameBits({ integers, strings }: Names, least: number): number {
  let bits = 0;
  for (let i = 1; i < integers.length; i++) {
    const gap = integers[i] - integers[i - 1];
    if (i === 1 || gap !== integers[i - 1] - integers[i - 2]) bits += bitLength(gap) + 1;
  }
  const fresh = freshCharacters(strings);
  if (bits + 8 * fresh < least) return 0;
  const sample = sampleOf(strings, fresh);
  return fresh === 0 ? bits : bits + (sampleBits(sample, "mixed") * fresh) / freshCharacters(sample);
}

/**
 * Integers are coded by their ranks among those not known, so filling the holes in a known range is nearly free.
 * Of the ranks from the least to the greatest, either those in the set are listed or those not in it.
 */
function codeIntegers(
  coder: Coder,
  known: Float64Array,
  admit: (count: number) => void,
  integers?: Float64Array,
): Float64Array {
  if (!coder.flag(integers && integers.length > 0)) return new Float64Array(0);
  let skipped = 0;
  const ranks = integers?.map((value) => {
    while (skipped < known.length && known[skipped] < value) skipped++;
    return value - skipped;
  });
  const least = codeCount(coder, LARGEST_INTEGER, ranks?.[0]);
  const size = 1 + codeCount(coder, LARGEST_INTEGER - least, ranks && ranks[ranks.length - 1] - least);
  const holes = size <= 2 * MAX_VERTICES && coder.flag(ranks && 2 * ranks.length > size);
  const listed = codeCount(
    coder,
    holes ? size : Math.min(size, MAX_VERTICES),
    ranks && (holes ? size - ranks.length : ranks.length),
  );
  const count = holes ? size - listed : listed;
  demand(count > 0 && (!holes || count > listed), "a set of integer names is miscounted");
  admit(count);

  const values = ranks ?? new Float64Array(count);
  const gaps = new Gaps();
  let filled = 0;
  let next = least;
  for (let left = listed; left > 0; left--) {
    const slack = least + size - next - left;
    let gap = ranks && !holes ? ranks[filled] - next : 0;
    while (ranks && holes && ranks[filled + gap] === next + gap) gap++;
    if (slack > 0) gap = gaps.code(coder, slack / (left + 1), gap);
    demand(gap <= slack, "an integer name is out of range");
    if (holes) for (let i = 0; i < gap; i++) values[filled++] = next + i;
    else values[filled++] = next + gap;
    next += gap + 1;
  }
  if (integers) return integers;
  while (filled < count) values[filled++] = next++;
  for (let i = 0; i < count; i++) {
    while (skipped < known.length && known[skipped] <= values[i] + skipped) skipped++;
    values[i] += skipped;
  }
  demand(values[count - 1] <= LARGEST_INTEGER, "an integer name is out of range");
  return values;
}

function codeStrings(
  coder: Coder,
  known: readonly string[],
  admit: (count: number) => void,
  most: number,
  strings?: readonly string[],
): readonly string[] {
  if (!coder.flag(strings && strings.length > 0)) return [];
  const count = 1 + codeCount(coder, MAX_VERTICES - 1, strings && strings.length - 1);
  admit(count);
  if (strings && strings.reduce((sum, name) => sum + name.length, 0) > mostCharacters(MAX_VERTICES))
    throw new InputError(
      `the vertex names pass the limit of ${grouped(mostCharacters(MAX_VERTICES))} characters in all; use shorter ones`,
    );
  let style = strings && chooseStyle(strings);
  style = coder.chance(2 ** -10, style !== "mixed") ? (coder.flag(style === "pairs") ? "pairs" : "columns") : "mixed";
  let primed = 0;
  const primer = known.slice(0, PRIMER_NAMES).filter((name) => (primed += name.length) <= PRIMER_CHARACTERS);
  const model = new SortedTextModel(count + primer.length, MAX_NAME_LENGTH, style);
  model.learn(primer);
  if (strings) {
    for (const name of strings) model.code(coder, name);
    return strings;
  }
  const result: string[] = [];
  for (let i = 0, characters = 0; i < count; i++) {
    const name = model.code(coder);
    demand(integerName(name) < 0 && (i === 0 || result[i - 1] < name), "names are out of order");
    if ((characters += name.length) > most)
      throw new PeerError(`another site's names pass the limit of ${grouped(most)} characters in all`);
    result.push(name);
  }
  return result;
}

function chooseStyle(strings: readonly string[]): TextStyle {
  const fresh = freshCharacters(strings);
  if (fresh < LONG_TEXT) return "mixed";
  const sample = sampleOf(strings, fresh);
  const [mixed, columns, pairs] = (["mixed", "columns", "pairs"] as const).map((style) => sampleBits(sample, style));
  if (Math.min(columns, pairs) > mixed * (fresh < HUGE_TEXT ? 1 : 4 / 3)) return "mixed";
  return columns <= pairs ? "columns" : "pairs";
}

/** The characters that sorted strings do not share with the one before, with one for each end. */
function freshCharacters(strings: readonly string[]): number {
  let fresh = 0;
  let previous = "";
  for (const name of strings) {
    let shared = 0;
    while (shared < previous.length && name.charCodeAt(shared) === previous.charCodeAt(shared)) shared++;
    fresh += name.length - shared + 1;
    previous = name;
  }
  return fresh;
}

/** A few runs of neighbors, from all over the list. */
function sampleOf(strings: readonly string[], fresh: number): readonly string[] {
  if (fresh <= SAMPLE_CHARACTERS) return strings;
  const stride = Math.ceil(strings.length / SAMPLE_RUNS);
  const run = Math.ceil((stride * SAMPLE_CHARACTERS) / fresh);
  return Array.from({ length: SAMPLE_RUNS }, (_, i) => strings.slice(i * stride, i * stride + run)).flat();
}

function sampleBits(sample: readonly string[], style: TextStyle): number {
  const coder = new Coder();
  const model = new SortedTextModel(sample.length, MAX_NAME_LENGTH, style);
  for (const name of sample) model.code(coder, name);
  return coder.bits;
}
