// Markup in which every inserted string is text. Only the `html` tag and `trusted` make markup.
import { printable } from "../graph/errors.js";

export interface Markup {
  readonly markup: string;
}

type Part = Markup | string | number | false | undefined | readonly Part[];

export function html(pieces: TemplateStringsArray, ...parts: Part[]): Markup {
  return trusted(pieces.map((piece, i) => piece.replace(/\n\s+/g, "\n") + render(parts[i])).join(""));
}

/** For the project's own styles and script. */
export function trusted(markup: string): Markup {
  return { markup };
}

/** An element that carries JSON to the page's script. Without a `<` nothing in it can end the element. */
export function dataElement(value: unknown): Markup {
  return trusted(
    `<script id="data" type="application/json">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`,
  );
}

/** A user's text as the page shows it: without control codes, and not without end. */
export function clipped(text: string, most = 200): string {
  return printable(text.length > most ? `${text.slice(0, most).replace(/[\ud800-\udbff]$/, "")}…` : text);
}

function render(part: Part): string {
  if (part === false || part === undefined) return "";
  if (typeof part !== "object") return String(part).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return "markup" in part ? part.markup : part.map(render).join("");
}
