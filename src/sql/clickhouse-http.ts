// Queries over ClickHouse's HTTP interface, with tab-separated rows in both directions.
// It uses node:http, since fetch gives up on a query that takes five minutes.
import { randomUUID } from "node:crypto";
import { type IncomingMessage, request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import { InputError, PeerError, UsageError, quote } from "../graph/errors.js";
import { type Row, type Upload, firstLine } from "./engine.js";

export const TYPES = { int64: "Int64", uint64: "UInt64", double: "Float64", text: "String" };

const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r", "\0": "\\0" };
const UNESCAPES: Partial<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", 0: "\0" };

/** Codes of errors that say that a shard is out of reach. */
const SHARD_FAULTS = /^Code: (32|209|210|279)\b/;

const CONNECT_MS = 30_000;

export class ClickHouseHttp {
  readonly #endpoint: URL;
  readonly #auth: string;
  readonly #closing = new AbortController();

  constructor(
    url: URL,
    private readonly signal: AbortSignal | undefined,
  ) {
    const { secure = "false", user, password, ...rest } = Object.fromEntries(url.searchParams);
    const isSecure = /^(true|1|)$/i.test(secure);
    if (!isSecure && !/^(false|0)$/i.test(secure))
      throw new UsageError(`secure is true or false, not ${quote(secure)}`);
    this.#endpoint = new URL(
      `${isSecure ? "https" : "http"}://${url.hostname}:${url.port || (isSecure ? 8443 : 8123)}`,
    );
    const database = decoded(url.pathname.slice(1));
    this.#endpoint.search = String(new URLSearchParams({ ...rest, ...(database && { database }) }));
    const { CLICKHOUSE_USER, CLICKHOUSE_PASSWORD } = process.env;
    this.#auth = [
      decoded(url.username) || user || CLICKHOUSE_USER || "default",
      decoded(url.password) || password || CLICKHOUSE_PASSWORD || "",
    ].join(":");
  }

  async query(sql: string, uploads: readonly Upload[], onRow: (row: Row) => void): Promise<void> {
    const response = await this.#post(`${sql}\nFORMAT TabSeparatedWithNames`, uploads);
    try {
      await readRows(response, onRow);
    } finally {
      response.destroy();
    }
  }

  close(): void {
    this.#closing.abort();
  }

  #post(sql: string, uploads: readonly Upload[]): Promise<IncomingMessage> {
    const url = new URL(this.#endpoint);
    const boundary = randomUUID();
    const part = (names: string, content: Iterable<string>): Buffer[] =>
      [`--${boundary}\r\nContent-Disposition: form-data; ${names}\r\n\r\n`, ...content, "\r\n"].map((text) =>
        Buffer.from(text),
      );
    const parts = part('name="query"', [sql]);
    for (const upload of uploads) {
      const { name, columns } = upload;
      url.searchParams.set(
        `${name}_structure`,
        columns.map((column) => `${column.name} ${TYPES[column.type]}`).join(","),
      );
      parts.push(...part(`name="${name}"; filename="${name}"`, textOf(upload)));
    }
    const body = Buffer.concat([...parts, Buffer.from(`--${boundary}--\r\n`)]);
    return new Promise((resolve, reject) => {
      const request = (url.protocol === "https:" ? secureRequest : plainRequest)(url, {
        method: "POST",
        auth: this.#auth,
        headers: { "Content-Type": `multipart/form-data; boundary=${boundary}`, "Content-Length": body.length },
        // A kept connection may be closed by the server just as it is used again.
        agent: false,
        signal: AbortSignal.any([this.#closing.signal, ...(this.signal ? [this.signal] : [])]),
      });
      const timer = setTimeout(() => request.destroy(new Error("timed out")), CONNECT_MS).unref();
      let what = "cannot connect";
      request.on("socket", (socket) =>
        socket.once(url.protocol === "https:" ? "secureConnect" : "connect", () => {
          clearTimeout(timer);
          socket.setKeepAlive(true, CONNECT_MS);
          what = "lost the connection";
        }),
      );
      request.on("response", resolve).on("error", (error: NodeJS.ErrnoException) => {
        clearTimeout(timer);
        const cause = error.code === "EPROTO" ? "that port does not speak TLS" : firstLine(error.message) || error.code;
        reject(new PeerError(`${what} (${cause})`));
      });
      request.end(body);
    });
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new UsageError("the address has a stray %; write it as %25");
  }
}

/** An upload's rows, many lines at a time. */
function* textOf({ rowCount, columns }: Upload): Generator<string> {
  const field = (value: string | number): string | number =>
    typeof value === "string" ? value.replace(/[\\\t\n\r\0]/g, (character) => ESCAPES[character]) : value;
  for (let row = 0; row < rowCount;) {
    let text = "";
    for (; row < rowCount && text.length < 2 ** 20; row++)
      text += `${columns.map(({ at }) => field(at(row))).join("\t")}\n`;
    yield text;
  }
}

/**
 * The first line has the columns' names. A query that fails after its first rows has already sent the status 200, and
 * its error follows those rows as text. That shows by its lack of tabs: results of one column are short and come whole.
 */
async function readRows(response: IncomingMessage, onRow: (row: Row) => void): Promise<void> {
  let failure = response.statusCode === 200 ? undefined : "";
  let width: number | undefined;
  let rest = "";
  for await (const text of chunksOf(response)) {
    const lines = (rest + text).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      const fields = line.split("\t");
      const isRow = fields.length === (width ?? fields.length) && !/^\d*Code: \d+/.test(fields[fields.length - 1]);
      if (failure !== undefined || !isRow) failure = `${failure ?? ""}${line}\n`.slice(0, 4096);
      else if (width === undefined) width = fields.length;
      else onRow(line.includes("\\") ? fields.map(unescaped) : fields);
    }
  }
  if (failure !== undefined) throw faultOf(failure + rest, response.statusCode);
  if (rest !== "" || width === undefined) throw new PeerError("lost the connection (the answer is cut short)");
}

async function* chunksOf(response: IncomingMessage): AsyncGenerator<string> {
  try {
    yield* response.setEncoding("utf8") as AsyncIterable<string>;
  } catch (error) {
    throw new PeerError(`lost the connection (${firstLine((error as Error).message)})`);
  }
}

function unescaped(field: string): string | null {
  return field === "\\N" ? null : field.replace(/\\(.)/gs, (_, letter: string) => UNESCAPES[letter] ?? letter);
}

function faultOf(text: string, status: number | undefined): Error {
  const error = /Code: \d+.*/s.exec(text)?.[0];
  if (!error) {
    const hint = "the address needs the port of the HTTP interface, usually 8123";
    return new PeerError(`the server gave the status ${status} and no answer from ClickHouse; ${hint}`);
  }
  const message = firstLine(error.replace(/^.*?Exception: /s, "").replace(/, e\.what\(\) = .*/s, ""));
  return SHARD_FAULTS.test(error) ? new PeerError(`lost a shard (${message})`) : new InputError(message);
}
