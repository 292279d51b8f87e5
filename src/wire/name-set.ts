// Sets of vertex names: the integers by their gaps, the others by what each adds to the one before it.
import { MAX_NAME_LENGTH, MAX_VERTICES } from "../graph/limits.js";
import { Names, integerName } from "../graph/names.js";
import { type Coder, demand } from "./coder.js";
import { codeCount } from "./numbers.js";
import { Subsets } from "./subset.js";
import { SortedTextModel } from "./text-model.js";

const LARGEST_INTEGER = 1e15 - 1;

/** The most names of `known` that the text model reads first, to learn what names look like. */
const PRIMER = 20_000;

/** Codes a set of names that has none in common with `known`, a set that writer and reader both have. */
export function codeNames(coder: Coder, known: Names, names?: Names): Names {
  const integers = codeIntegers(coder, known.integers, names?.integers);
  const strings = codeStrings(coder, known.strings, names?.strings);
  demand(known.size + integers.length + strings.length <= MAX_VERTICES, "it has too many vertices");
  return names ?? new Names(integers, strings);
}

/** Integers are coded by their ranks among those not known, so filling the holes in a known range is nearly free. */
function codeIntegers(coder: Coder, known: Float64Array, integers?: Float64Array): Float64Array {
  if (!coder.flag(integers && integers.length > 0)) return new Float64Array(0);
  let skipped = 0;
  const ranks = integers?.map((value) => {
    while (skipped < known.length && known[skipped] < value) skipped++;
    return value - skipped;
  });
  const least = codeCount(coder, LARGEST_INTEGER, ranks?.[0]);
  const size = 1 + codeCount(coder, LARGEST_INTEGER - least, ranks && ranks[ranks.length - 1] - least);
  const offsets = new Subsets().code(
    coder,
    size,
    ranks?.map((rank) => rank - least),
    MAX_VERTICES,
  );
  skipped = 0;
  const values = offsets.map((offset) => {
    while (skipped < known.length && known[skipped] <= least + offset + skipped) skipped++;
    return least + offset + skipped;
  });
  demand(values.length > 0 && values[values.length - 1] <= LARGEST_INTEGER, "an integer name is out of range");
  return values;
}

function codeStrings(coder: Coder, known: readonly string[], strings?: readonly string[]): readonly string[] {
  if (!coder.flag(strings && strings.length > 0)) return [];
  const count = 1 + codeCount(coder, MAX_VERTICES - 1, strings && strings.length - 1);
  const model = new SortedTextModel(count + Math.min(known.length, PRIMER), MAX_NAME_LENGTH);
  model.learn(known.slice(0, PRIMER));
  const result: string[] = [];
  for (let i = 0; i < count; i++) {
    const name = model.code(coder, strings?.[i]);
    demand(integerName(name) < 0 && (i === 0 || result[i - 1] < name), "names are out of order");
    result.push(name);
  }
  return result;
}
