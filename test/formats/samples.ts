// One small weighted graph, with vertices 1 to 4, written in every format.
import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";

export const ROWS = [
  [1, 2, 4],
  [1, 3, 0.35],
  [2, 4, -1.25],
  [3, 4, 1200],
];

export const EDGES = ROWS.map(([u, v, w]) => `${u}>${v}:${w}`);

const each = (write, between = "\n") => ROWS.map(([u, v, w]) => write(u, v, w)).join(between);
const nodes = (write, between = "\n") => [1, 2, 3, 4].map(write).join(between);

/** A workbook of sheets, each given as rows of cells or as the XML of its rows. */
export function workbook(sheets, sharedStrings = "") {
  const cell = (value) =>
    typeof value === "number"
      ? `<c><v>${value.toPrecision(17)}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const names = Object.keys(sheets);
  const files = {
    "xl/workbook.xml": `<workbook xmlns:r="r"><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, i) => `<Relationship Id="r${i}" Target="worksheets/${i}.xml"/>`).join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${sharedStrings}</sst>`,
  };
  Object.values(sheets).forEach((rows: string | unknown[][], i) => {
    const xml = typeof rows === "string" ? rows : rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("");
    files[`xl/worksheets/${i}.xml`] = `<worksheet><sheetData>${xml}</sheetData></worksheet>`;
  });
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]);
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: "2020-01-01" }));
}

export function parquet(columnData, options = {}) {
  return Buffer.from(parquetWriteBuffer({ columnData, ...options }));
}

export const SAMPLES = {
  "g.csv": `source,target,weight\n${each((u, v, w) => `${u},${v},${w}`)}\n`,
  "g.tsv": each((u, v, w) => `${u}\t${v}\t${w}`),
  "g.txt": `# Directed graph: g.txt\n# Nodes: 4 Edges: 4\n${each((u, v, w) => `${u} ${v} ${w}`)}\n`,
  "out.g": `% asym signed\n% 4 4 4\n${each((u, v, w) => `${u} ${v} ${w} 1700000000`)}\n`,
  "counts.txt": `4 4\n${each((u, v, w) => `${u} ${v} ${w}`)}\n`,
  "g.edgelist": each((u, v, w) => `${u} ${v} {'color': 'dark red', 'weight': ${w}}`),
  "gephi.csv": `Source,Target,Type,Id,Label,Weight\n${each((u, v, w) => `${u},${v},Directed,${u}${v},,${w}`)}\n`,
  "matrix.csv": ",1,2,3,4\n1,,4,0.35,\n2,,,,-1.25\n3,,,,1200\n4,,,,\n",
  "g.mtx": `%%MatrixMarket matrix coordinate real general\n% note\n4 4 4\n${each((u, v, w) => `${u} ${v} ${w}`)}\n`,
  "g.gr": `c note\np sp 4 4\n${each((u, v, w) => `a ${u} ${v} ${w}`)}\n`,
  "g.graph": "% note\n4 4 001\n2 4 3 0.35\n1 4 4 -1.25\n1 0.35 4 1200\n2 -1.25 3 1200\n",
  "g.net": `*Vertices 4\n${nodes((v) => `${v} "${v}" 0.1 0.2`)}\n*Arcs\n${each((u, v, w) => `${u} ${v} ${w} c Blue`)}\n`,
  "g.graphml": `<?xml version="1.0"?>\n<graphml><key id="d0" for="edge" attr.name="weight"/><graph edgedefault="directed">\n${nodes((v) => `<node id="${v}"/>`)}\n${each((u, v, w) => `<edge source="${u}" target="${v}"><data key="d0">${w}</data></edge>`)}\n</graph></graphml>`,
  "g.gexf": `<gexf><graph defaultedgetype="directed"><nodes>${nodes((v) => `<node id="${v}" label="v${v}"/>`)}</nodes><edges>${each((u, v, w) => `<edge source="${u}" target="${v}" weight="${w}"/>`)}</edges></graph></gexf>`,
  "g.gml": `Creator "test"\ngraph [\ndirected 1\n${nodes((v) => `node [ id ${v - 1} label "${v}" graphics [ x 1 ] ]`)}\n${each((u, v, w) => `edge [ source ${u - 1} target ${v - 1} weight ${w} ]`)}\n]`,
  "g.dot": `/* note */ digraph "g" {\nnode [shape=box];\n${each((u, v, w) => `${u} -> "${v}" [label=<<b>x</b>>, weight=${w}];`)}\n}`,
  "g.json": `{"directed": true, "nodes": [${nodes((v) => `{"id": ${v}}`, ",")}],\n"links": [${each((u, v, w) => `{"weight": ${w}, "source": ${u}, "target": ${v}}`, ",\n")}]}`,
  "graphology.json": `{"nodes": [${nodes((v) => `{"key": "${v}"}`, ",")}], "edges": [${each((u, v, w) => `{"key": "${u}${v}", "source": "${u}", "target": "${v}", "attributes": {"weight": ${w}}}`, ",")}], "options": {"type": "directed"}}`,
  "rows.json": JSON.stringify(ROWS),
  "g.jsonl": each((u, v, w) => `{"from": "${u}", "to": ${v}, "cost": ${w}}`),
  "g.xlsx": workbook({ Sheet1: [["Source", "Target", "Weight"], ...ROWS] }),
  "g.parquet": parquet(
    [
      { name: "weight", type: "FLOAT", data: ROWS.map((row) => row[2]) },
      { name: "src", type: "INT64", data: ROWS.map((row) => BigInt(row[0])) },
      { name: "dst", type: "STRING", data: ROWS.map((row) => String(row[1])) },
    ],
    { rowGroupSize: 3 },
  ),
};

/** A zstd frame of uncompressed blocks. */
export function zstd(bytes, blockSize = 50) {
  const pieces = [Buffer.from("28b52ffd0048", "hex")];
  for (let at = 0; at < bytes.length; at += blockSize) {
    const block = bytes.subarray(at, at + blockSize);
    const header = Buffer.alloc(3);
    header.writeUIntLE(8 * block.length + (at + blockSize >= bytes.length ? 1 : 0), 0, 3);
    pieces.push(header, block);
  }
  return Buffer.concat(pieces);
}
