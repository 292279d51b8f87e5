import { describe, expect, test } from "vitest";
import { InputError } from "../../src/graph/errors.js";
import { read } from "./helpers.js";
import { parquet, workbook } from "./samples.js";

const CSV = "source,target,weight\nZoë,Bob €,1234.5\nBob €,Al,-2.25\n";
const EDGES = ["Zoë>Bob €:1234.5", "Bob €>Al:-2.25"];
const semicolons = CSV.replaceAll(",", ";");

describe("saved forms", () => {
  test.each([
    ["a byte-order mark", `\ufeff${CSV}`],
    ["UTF-16", Buffer.from(`\ufeff${CSV}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${CSV}`, "utf16le").swap16()],
    ["UTF-16 without a mark", Buffer.from(CSV, "utf16le")],
    ["mixed line ends", CSV.replace("\n", "\r\n").replace("5\n", "5\r")],
    ["no last line end", CSV.trim()],
    ["tabs", CSV.replaceAll(",", "\t")],
    ["pipes", CSV.replaceAll(",", "|")],
    ["semicolons", semicolons],
    ["decimal commas", semicolons.replaceAll(".", ",")],
    ["quoted decimal commas", CSV.replace(/-?\d+\.\d+/g, (number) => `"${number.replace(".", ",")}"`)],
    ["thousands commas", CSV.replace("1234.5", '"1,234.5"')],
    ["thousands points", semicolons.replaceAll(".", ",").replace("1234", "1.234")],
    ["thousands spaces", semicolons.replaceAll(".", ",").replace("1234", "1\u202f234")],
    ["thousands apostrophes", semicolons.replace("1234", "1'234")],
    ["a sep= line", `sep=;\r\n${semicolons}`],
    ["a title", `Routes, by cost\n\n${CSV}`],
    ["a padded title and details", `Routes,,\nExported,2024-01-02,\n,,\n${CSV}`],
    ["empty rows", `\n${CSV.replaceAll("\n", "\n\n  \n,,\n")}`],
    ["padding", CSV.replaceAll(",", " ,\t ").replace("Al", "\u00a0Al\u00a0")],
    ["quotes everywhere", CSV.replace(/[^,\n]+/g, '"$&"')],
    ["a separator at the end of each row", CSV.replaceAll("\n", ",\n")],
    ["capitals in the header", CSV.replace("source,target,weight", "SOURCE,Target,WEIGHT")],
    ["other usual names", CSV.replace("source,target,weight", "from_node_id,ToNodeId,Distance (km)")],
    ["another order of columns", CSV.replace(/(.*),(.*),(.*)/g, "$3,$2,$1")],
    ["a pandas index", ",source,target,weight\n0,Zoë,Bob €,1234.5\n1,Bob €,Al,-2.25\n"],
    ["R's row names", '"from","to","cost"\n"1","Zoë","Bob €",1234.5\n"2","Bob €","Al",-2.25\n'],
    ["no header", CSV.slice(CSV.indexOf("\n") + 1)],
    ["comments", `# exported, "today\n${CSV}# the end\n`],
    ["a true minus sign", CSV.replace("-", "\u2212")],
    ["brackets for a minus", CSV.replace("-2.25", "(2.25)")],
    ["exponents", CSV.replace("1234.5", "1.2345E+03").replace("-2.25", "-225e-2")],
    ["decomposed accents", CSV.normalize("NFD")],
    ["spaces, with quoted names", 'Zoë  "Bob €" 1234.5 # note\n"Bob €"\tAl -2.25\n'],
  ])("%s", async (_, content) => {
    const { edges, warnings } = await read(content, { pieceSize: 5 });
    expect([edges, warnings]).toEqual([EDGES, []]);
  });

  test("windows-1252 is a guess, and other code pages take the option", async () => {
    const guessed = await read(Buffer.from(CSV.replaceAll("€", "\x80"), "latin1"), { pieceSize: 1 });
    expect([guessed.edges, guessed.warnings]).toEqual([EDGES, [expect.stringContaining("--encoding")]]);
    expect((await read(Buffer.from("\xe4\xe0,1\n", "latin1"), { encoding: "windows-1251" })).edges).toEqual(["да>1"]);
  });
});

test.each([
  ["007,7\n1e5,100000\n__proto__,job#1\n", ["007>7", "1e5>100000", "__proto__>job#1"]],
  [
    "1 2\n9007199254740992 9007199254740993\n4294967297 01\n",
    ["1>2", "9007199254740992>9007199254740993", "4294967297>01"],
  ],
  ['source,target\n"a,""b""","c\nd"\n5\'10",""""\n', ['a,"b">c\nd', '5\'10">"']],
  ["source,target\n#tag,%x\n", ["#tag>%x"]],
  ["source,target\n", []],
  ["source,target,5\nsource,a,2\n", ["source>target:5", "source>a:2"]],
  ["u,v\nv,w\n", ["u>v", "v>w"]],
  ["u,v,w\n1,2,3\n", ["1>2:3"]],
  ["worker,job\nann,weld\n", ["ann>weld"]],
  ["foo,bar\n1,2\n", ["1>2"]],
  ["0,1\nann,bob\n", ["ann>bob"]],
  ["New York,San Juan\nSan Juan,Los Angeles\n", ["New York>San Juan", "San Juan>Los Angeles"]],
  ["New York\tSan Juan\t3\n", ["New York>San Juan:3"]],
  ["1 2\t3\n2 5\t4\n", ["1>2:3", "2>5:4"]],
  ["1\t\t2\n2\t\t5\n", ["1>2", "2>5"]],
  ["a b 1,5\nb c 2,25\n", ["a>b:1.5", "b>c:2.25"]],
  ["a;b;1,5\nb;c;2,25\n", ["a>b:1.5", "b>c:2.25"]],
  ["a,b,1.234\n", ["a>b:1.234"]],
  ["a,b,0.0\nb,c,100.00\nc,d,-0\n", ["a>b:0", "b>c:100", "c>d:0"]],
  ["id,source,target,timestamp,label\n9,a,b,1700000000,4\n", ["a>b"]],
  ["source,target,cost,weight\na,b,1,2\n", ["a>b:2"]],
  ["start,end,source,target\n1,2,a,b\n", ["a>b"]],
  ["source,target\na,b\nsource,target\nb,c\n", ["a>b", "b>c"]],
  ["# SRC DST TIMESTAMP\n1 2 1700000000\n", ["1>2"]],
  ["3 2\n1 2\n2 3\n3 1\n", ["3>2", "1>2", "2>3", "3>1"]],
  [
    "s,t\n1,2\n2,3\n3,4\n4,5\n5,6\n6,7\n7,8\n8,9\n9,1\n1,3\n2,s\n",
    "s>t 1>2 2>3 3>4 4>5 5>6 6>7 7>8 8>9 9>1 1>3 2>s".split(" "),
  ],
  ["s,1,2\n1,3,4\n2,3,1\n", ["s>1:2", "1>3:4", "2>3:1"]],
  ["source,origin,destination\nweb,a,b\n", ["a>b"]],
  ["job,worker\nweld,ann\n", ["weld>ann"]],
  ["0 1 {}\n1 2 {}\n", ["0>1", "1>2"]],
])("%j", async (content, edges) => {
  expect((await read(content)).edges).toEqual(edges);
});

test.each([
  ["source,target\na,b\nc\n", /line 3: the row "c" has 1 field/],
  ["a\nb,c\nc,d\n", /line 1: the row "a" has 1 field/],
  ['source,target\n"a\nb",c\n,d\n', /line 4: the source is blank/],
  ["source,target,weight\na,b,1\nb,c,NaN\n", /line 3: the weight "NaN" is not a number/],
  ["a,b,heavy\nb,c,2\n", /line 1: the weight "heavy" is not a number/],
  ["a,b,n/a\nc,d,2\n", /line 1.*not a number.*--header/],
  ["source,target,weight\na,b,\n", /line 2: the weight is blank.*--default-weight/],
  ["a b 1\nb c\nc d 2\n", /line 2: the weight is blank/],
  ["source,target,weight\na,b,1,234\n", /line 2: the row has 4 fields/],
  ["a\tb\t1,234\n", /line 1: .*--decimal/],
  ["a;b;1.234\n", /line 1: .*--decimal/],
  ["a;b;1,5\nb;c;2.5\n", /line 2: .*--decimal/],
  ["a,b,1000000000000000\n", /past the exact range/],
  ["source,target,cost,distance\na,b,1,2\n", /"cost", "distance" could be the weight.*--weight/],
  ["source,target,foo\na,b,1\n", /numbers under "foo".*--weight/],
  ["target,weight,date\na,1,2024-01-01\n", /--columns/],
  ["7 2 1082040961\n3 4 1082155839\n", /looks like timestamps.*--unweighted/],
  ["0,a,b\n1,b,c\n2,c,d\n", /counts the rows.*--columns/],
  ['source,target\na,"b\nc,d\n', /line 2: a quote opens here and never closes/],
  ['source,target\n"a"b,c\n', /line 2: text follows a closing quote/],
  [Buffer.concat([Buffer.from("source,target\né,b\n"), Buffer.from("é,c\n", "latin1")]), /line 3: .*UTF-8 in part/],
  ["5 3\n1 2 1\n2 3 1\n", /declares 3 edges but holds 2/],
  [",a,b,c,d\na,0,1,0,0\nb,1,0,0,0\n", /4 columns and 2 rows.*truncated/],
])("%j is refused", async (content, message) => {
  const error = await read(content).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message).toMatch(/^edges\.txt/);
});

test.each([
  ["ann,bob\ncat,dan\n", /taken for an edge.*--header/, { header: true }, ["cat>dan"]],
  ["actor,movie\nann,up\n", /taken for a header.*--no-header/, { header: false }, ["actor>movie", "ann>up"]],
  ['a,b,"1,234"\n', /read as 1234.*--decimal/, { decimal: "," }, ["a>b:1.234"]],
  ["a;b;1,234\n", /read as 1\.234.*--decimal/, { decimal: "." }, ["a>b:1234"]],
  ["source,target,time\na,b,5\n", /"time" was not taken.*--weight/, { weight: "TIME" }, ["a>b:5"]],
  ["a,b,5,6\n", /column 3 was taken.*--weight/, { weight: 4 }, ["a>b:6"]],
  ["3 2\n1 2\n2 3\n", /taken for counts.*--no-header/, { header: false }, ["3>2", "1>2", "2>3"]],
  ["My graph\n1,2\n2,3\n", /taken for a title.*--skip/, { skip: 1 }, ["1>2", "2>3"]],
  [",a,b\na,0,5\nb,0,0\n", /taken for no edge.*--zeros/, { zeros: "edge" }, ["a>a:0", "a>b:5", "b>a:0", "b>b:0"]],
])("%j gets a warning, which the option settles", async (content, warning, options, edges) => {
  expect((await read(content)).warnings).toEqual([expect.stringMatching(warning)]);
  expect(await read(content, options)).toMatchObject({ edges, warnings: [] });
});

test("options choose columns and fill blanks", async () => {
  const table = "p,q,r,s\na,b,1,\nc,d,2,3\n";
  expect((await read(table, { columns: ["Q", "p", "r"] })).edges).toEqual(["b>a:1", "d>c:2"]);
  expect((await read(table, { columns: [1, "2"], header: true })).edges).toEqual(["a>b", "c>d"]);
  expect((await read(table, { columns: ["p", "q", "s"], defaultWeight: 0.5 })).edges).toEqual(["a>b:0.5", "c>d:3"]);
  await expect(read(table, { columns: ["p", "x"], header: true })).rejects.toThrow(
    'no column "x"; the columns are "p", "q"',
  );
  expect((await read("1:2\n2:3\n", { delimiter: ":", negate: true })).edges).toEqual(["1>2:-1", "2>3:-1"]);
});

test("a third column cannot be at fault when weights are not read", async () => {
  const { edges } = await read("source,target,weight\na,b,heavy\nb,c,\nc,d\n", { weights: false });
  expect(edges).toEqual(["a>b", "b>c", "c>d"]);
});

test("declared direction, sides and isolated vertices are kept", async () => {
  expect((await read("# Undirected graph: x\n1 2\n")).directed).toBe(false);
  expect(await read("% sym unweighted\n% 1 3 3\n1 2\n")).toMatchObject({ directed: false, names: ["1", "2", "3"] });
  expect((await read("% bip unweighted\n% 1 2 3\n1 1\n")).info).toMatchObject({
    vertexCount: 5,
    isolatedCount: 3,
    loopCount: 0,
  });
  expect((await read("4\n2\n0 1 0.5\n1 2 0.5\n")).names).toEqual(["0", "1", "2", "3"]);
  const mixed = await read("Source,Target,Type\na,b,Directed\nb,c,Undirected\n");
  expect([mixed.edges, mixed.info.edgeCount]).toEqual([["a>b", "b>c", "c>b"], 2]);
  expect((await read("Source,Target,Type\na,b,Directed\nb,c,Undirected\n", { undirected: true })).edges).toEqual([
    "a>b",
    "b>c",
  ]);
});

test("labeled matrices", async () => {
  expect((await read('"a" "b"\n"a" 0 1\n"b" 1 0\n')).edges).toEqual(["a>b:1", "b>a:1"]);
  expect((await read("km;b;a\na;1,5;-\nb;-;2\n")).edges).toEqual(["a>b:1.5", "b>a:2"]);
  expect((await read(",x,y,z\na,1,0,1\n", { format: "matrix" })).info).toMatchObject({
    sides: { left: 1, right: 3 },
    edgeCount: 2,
  });
  expect((await read("0 1\n1 1\n", { format: "matrix", header: false })).edges).toEqual(["1>2:1", "2>1:1", "2>2:1"]);
});

test("info counts loops and repeats, and gives the range of weights", async () => {
  const { info } = await read("a,b,1\nb,a,-2.5\na,b,3\nc,c,0\n");
  expect(info).toMatchObject({
    format: "csv",
    loopCount: 1,
    repeatCount: 1,
    weights: { min: -2.5, max: 3, digits: 1 },
  });
  expect(info.firstRows[1]).toEqual(["b", "a", -2.5]);
  expect((await read("a,b,1\nb,a,2\n", { undirected: true })).info.repeatCount).toBe(1);
});

test("a workbook's sheets, shared strings and gaps", async () => {
  const strings = "<si><t>from</t></si><si><t>to</t></si><si><r><t>A</t></r><r><t>nn </t></r><rPh><t>x</t></rPh></si>";
  const header = '<row r="3"><c r="B3" t="s"><v>0</v></c><c r="D3" t="s"><v>1</v></c></row>';
  const edge = '<row r="5"><c r="B5" t="s"><v>2</v></c><c r="D5"><f>3+4</f><v>7</v></c></row>';
  const book = workbook(
    {
      Notes: [
        ["x", "y"],
        ["y", "z"],
      ],
      Edges: header + edge,
      Bad: `${header}<row r="9"><c r="B9"><v>1</v></c></row>`,
    },
    strings,
  );
  expect((await read(book)).edges).toEqual(["Ann>7"]);
  expect((await read(book, { sheet: 1 })).edges).toEqual(["x>y", "y>z"]);
  await expect(read(book, { sheet: "bad" })).rejects.toThrow("row 9: the target is blank");
  await expect(read(book, { sheet: "other" })).rejects.toThrow('the sheets are "Notes", "Edges", "Bad"');
});

test("Parquet keeps long ids, and names the row of a null", async () => {
  const file = parquet([
    { name: "source", type: "INT64", data: [9007199254740993n, -1n] },
    { name: "target", type: "INT32", data: [1, 2] },
    { name: "cost", type: "DOUBLE", data: [0.1, null] },
  ]);
  await expect(read(file)).rejects.toThrow("row 2: the weight is blank");
  expect((await read(file, { defaultWeight: 0 })).edges).toEqual(["9007199254740993>1:0.1", "-1>2:0"]);
});
