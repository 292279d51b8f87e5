import { SaxesParser } from "saxes";
import { InputError, printable } from "../../graph/errors.js";
import { MAX_DEPTH, MAX_LINE_LENGTH, megabytes } from "../limits.js";

export type XmlAttributes = Readonly<Partial<Record<string, string>>>;

/** Element names come without their prefix. `text` is what stood since the last tag. */
export interface XmlHandler {
  open(name: string, attributes: XmlAttributes): void;
  close(name: string, text: string): void;
}

/** Parses XML as it arrives. Only the five built-in entities and character references exist, and nothing is fetched. */
export class XmlReader {
  readonly #parser = new SaxesParser();
  readonly #decoder = new TextDecoder();
  #started = false;
  #bytesSinceTag = 0;

  constructor(handler: XmlHandler) {
    const parser = this.#parser;
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    let depth = 0;
    let text = "";
    parser.on("opentag", ({ name, attributes }) => {
      if (++depth > MAX_DEPTH) throw new InputError(`elements nest deeper than the limit of ${MAX_DEPTH}`);
      text = "";
      this.#bytesSinceTag = 0;
      handler.open(local(name), attributes);
    });
    parser.on("closetag", ({ name }) => {
      depth--;
      handler.close(local(name), text);
      text = "";
    });
    parser.on("text", (more) => (text += more));
    parser.on("cdata", (more) => (text += more));
    parser.on("error", ({ message }) => {
      const cause = printable(message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 120));
      if (cause === "undefined entity")
        throw new InputError("XML entities are not expanded; write the text itself, and & as &amp;");
      throw new InputError(
        /^(unclosed|unexpected end)/.test(cause)
          ? `the XML ends early (${cause}), so the file is truncated`
          : `the XML is not well-formed: ${cause}`,
      );
    });
  }

  get line(): number {
    return this.#parser.line;
  }

  write(chunk: Buffer): void {
    if (this.#bytesSinceTag > MAX_LINE_LENGTH) {
      throw new InputError(`a tag or text is longer than the limit of ${megabytes(MAX_LINE_LENGTH)}`);
    }
    this.#bytesSinceTag += chunk.length;
    let text = this.#decoder.decode(chunk, { stream: true });
    if (!this.#started) text = text.trimStart();
    this.#started ||= text !== "";
    this.#parser.write(text);
  }

  end(): void {
    this.#parser.close();
  }

  async readAll(chunks: AsyncIterable<Buffer>): Promise<void> {
    for await (const chunk of chunks) this.write(chunk);
    this.end();
  }
}

export function required(attributes: XmlAttributes, name: string, element: string): string {
  const value = attributes[name];
  if (value === undefined) throw new InputError(`the <${element}> has no "${name}"; add it`);
  return value;
}
