// The manual's pages, and how their blocks are read. docs/architecture.md states the convention for writers.
import { existsSync, readFileSync, readdirSync } from "node:fs";

export const PAGES = [
  "README.md",
  ...["docs", "examples"].flatMap((folder) =>
    existsSync(folder) ? readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`) : [],
  ),
].filter((file) => file.endsWith(".md") && existsSync(file));

export const read = (page) => readFileSync(page, "utf8");

/** A fenced block with the mark above it, if any, or a `setup` comment. */
const BLOCK = /^(?:<!-- not run: (.+) -->\n+)?```(\w*)\n([^]*?)^```$|^<!-- setup:\s([^]*?)-->$/gm;

/** A page's blocks in order. `start` is where a block's text begins in the page, and `gap` what lies before the block. */
export function blocksOf(text) {
  let end = 0;
  return Array.from(text.matchAll(BLOCK), (match) => {
    const [whole, excuse, language = "sh", body, setup] = match;
    const gap = text.slice(end, match.index);
    end = match.index + whole.length;
    const code = body ?? setup;
    const line = text.slice(0, match.index).split("\n").length;
    return { language, code, excuse, gap, line, start: end - 3 - code.length };
  });
}

export const proseOf = (text) => text.replace(BLOCK, "");

/** The commands of a `console` block, each with the output shown for it. */
export function commandsOf(code) {
  return Array.from(code.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm), ([, command, shown]) => ({
    command,
    shown,
  }));
}

/** The one kind of address that a block may use. The test gives it a free port in place of the one shown. */
export const LOOPBACK = /\b127\.0\.0\.1:\d+/g;

/** The part of some code that would reach another host or a server, if there is one. */
export function outreachOf(code) {
  const signs = [
    /\b[a-z][a-z\d]*:\/\/(?!127\.0\.0\.1:\d)\S*/,
    /--(listen|connect)[ =](?!(ws:\/\/)?127\.0\.0\.1:\d)\S*/,
    /(?<![.\w])(listen|connect|WebSocket)\((?!"(ws:\/\/)?127\.0\.0\.1:\d)\S*/,
    /(?<=^|[\s;|&(])(ssh|npm|npx|git|curl|wget|docker|kubectl|psql|--rsh)(?=[\s=])/,
    /(?<=\s)(?!duckdb:|127\.0\.0\.1:\d)[\w.@-]+:(?!\/\/)[\w~./-]+(?=\s|$)/,
  ];
  return signs.map((sign) => sign.exec(code)?.[0]).find(Boolean);
}

/** The anchors that a page's headings get. */
export function anchorsOf(text) {
  const seen = new Map();
  return Array.from(proseOf(text).matchAll(/^#+ (.+)$/gm), ([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-");
    const earlier = seen.get(anchor) ?? 0;
    seen.set(anchor, earlier + 1);
    return earlier === 0 ? anchor : `${anchor}-${earlier}`;
  });
}
