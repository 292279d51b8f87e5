import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { InputError } from "../../src/graph/errors.js";
import { Random } from "../../src/graph/random.js";
import { read } from "./helpers.js";
import { SAMPLES, zstd } from "./samples.js";

const ROUNDS = Number(process.env.EDGEWISE_FUZZ_ROUNDS ?? 120);
const PIECES = [
  ..."\n\r\t ,;\"'#%*{}[]<>/\\:=&-.e01\0é\ufeff",
  "\n\n",
  "->",
  "--",
  "null",
  "1e999",
  "99999999999999999999",
  "__proto__",
  "&#xD800;",
  "\\ud800",
  "source",
  "weight",
];
const OPTIONS = [
  {},
  {},
  { weights: false },
  { describing: true },
  { rates: true },
  { header: true },
  { splitBy: "1" },
  { names: "label" },
  { format: "matrix" },
  { columns: [2, 1] },
];

function mutated(bytes, random) {
  for (let count = 1 + random.below(3); count > 0; count--) {
    const at = random.below(bytes.length + 1);
    const from = random.below(bytes.length + 1);
    const [inserted, removed] = [
      [Buffer.from(PIECES[random.below(PIECES.length)]), random.below(2)],
      [Buffer.of(random.below(256)), 1],
      [Buffer.alloc(0), random.below(20)],
      [Buffer.alloc(0), random.below(2) * bytes.length],
      [bytes.subarray(from, from + random.below(40)), 0],
    ][random.below(5)];
    bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  }
  return bytes;
}

const seeds = Object.entries({
  ...SAMPLES,
  "g.gz": gzipSync(SAMPLES["g.csv"]),
  "g.zst": zstd(Buffer.from(SAMPLES["g.csv"])),
  "array.mtx": "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
  "modes.net": '*Vertices 3 1\n1 "a"\n2 "b"\n3 "c"\n*Matrix\n0 1\n*Edgeslist\n1 2 3\n',
  "names.csv": 'sep=;\nA title\nfrom;to;cost\n"a ""b""";c;1.234,5\nc;"d\ne";−2\n',
});

test.each(seeds)("damaged copies of %s give a sound graph or an input error", async (name, content) => {
  const random = new Random(content.length);
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = mutated(Buffer.from(content), random);
    const options = { name, pieceSize: 16 + random.below(300), ...OPTIONS[random.below(OPTIONS.length)] };
    const outcome = await read(bytes, options).catch((error) => error);
    const context = `${JSON.stringify(bytes.toString("latin1"))} ${JSON.stringify(options)} ${outcome.stack}`;
    if (outcome instanceof Error) {
      expect(outcome, context).toBeInstanceOf(InputError);
      expect(outcome.message, context).not.toMatch(/\p{Cc}/u);
      continue;
    }
    const { names, tails, heads, weights } = outcome.graph.parts;
    expect(
      [...tails, ...heads].every((vertex) => vertex >= 0 && vertex < names.size),
      context,
    ).toBe(true);
    expect(weights?.every(Number.isSafeInteger) ?? true, context).toBe(true);
    expect(outcome.info.edgesInGraph).toBe(tails.length);
  }
});

test("any names survive being written as CSV and read back", async () => {
  const random = new Random(2);
  const pieces = PIECES.filter((piece) => piece !== "\0");
  const name = () => Array.from({ length: 1 + random.below(4) }, () => pieces[random.below(pieces.length)]).join("");
  for (let round = 0; round < ROUNDS; round++) {
    const rows = Array.from({ length: 1 + random.below(6) }, () => [name(), name()]);
    const delimiter = ",;\t"[round % 3];
    const lines = rows.map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter));
    const text = [`source${delimiter}target`, ...lines].join(["\n", "\r\n"][round % 2]);
    expect((await read(text, { pieceSize: 1 + random.below(9) })).edges, JSON.stringify(text)).toEqual(
      rows.map((row) => row.join(">")),
    );
  }
});
