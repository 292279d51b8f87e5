import { Readable, type Transform, pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "../graph/errors.js";
import { ByteStream, CHUNK_SIZE } from "./byte-stream.js";
import { FREE_EXPANDED_SIZE, MAX_EXPANSION, MAX_ZSTD_WINDOW, megabytes } from "./limits.js";

export type Compression = "gzip" | "zstd";

/** Containers that are recognized only to say what to do with them: offset, first bytes in hex, advice. */
const FOREIGN: readonly (readonly [number, RegExp, string])[] = [
  [0, /^425a683.(314159|177245)/, "bzip2 is not read; pipe it in with `bzip2 -dc FILE | edgewise ... -`"],
  [0, /^fd377a585a00/, "xz is not read; pipe it in with `xz -dc FILE | edgewise ... -`"],
  [0, /^377abcaf271c/, "this is a 7z archive; unpack it and name the graph's file"],
  [257, /^7573746172(00|202000)/, "this is a tar archive; unpack it and name the graph's file"],
  [0, /^d0cf11e0a1b11ae1/, "this is an .xls or password-protected workbook; save it as plain .xlsx or CSV"],
  [0, /^1f8b08|^28b52ffd/, "this is compressed twice; decompress it once"],
];

/** Undoes gzip or zstd, known by their first bytes. */
export async function decompress(raw: ByteStream): Promise<{ bytes: ByteStream; compression?: Compression }> {
  const start = (await raw.peek(4)).toString("hex");
  if (start.startsWith("1f8b")) {
    const bytes = new ByteStream(inflate(raw, createGunzip({ chunkSize: CHUNK_SIZE }), "gzip"));
    return { bytes, compression: "gzip" };
  }
  if (/^(28b52ffd|5.2a4d18)/.test(start)) return { bytes: new ByteStream(unzstd(raw)), compression: "zstd" };
  return { bytes: raw };
}

export async function refuseForeign(bytes: ByteStream): Promise<void> {
  const start = await bytes.peek(512);
  for (const [offset, pattern, advice] of FOREIGN) {
    if (pattern.test(start.toString("hex", offset, offset + 8))) throw new InputError(advice);
  }
}

export function checkExpansion(compressed: number, expanded: number): void {
  if (expanded <= Math.max(FREE_EXPANDED_SIZE, MAX_EXPANSION * compressed)) return;
  throw new InputError(
    `the data expands past the limit of ${megabytes(FREE_EXPANDED_SIZE)} and ${MAX_EXPANSION} times its ` +
      "compressed size; if that is intended, decompress it first",
  );
}

/** Runs chunks through one of zlib's decoders. */
export async function* inflate(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  decoder: Transform & { bytesWritten: number },
  kind: string,
): AsyncGenerator<Buffer> {
  // A failure anywhere in the pipeline destroys the decoder, and so surfaces in the loop below.
  pipeline(Readable.from(chunks, { highWaterMark: 1 }), decoder, () => undefined);
  let expanded = 0;
  try {
    for await (const chunk of decoder as AsyncIterable<Buffer>) {
      checkExpansion(decoder.bytesWritten, (expanded += chunk.length));
      yield chunk;
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (typeof code !== "string" || !code.startsWith("Z_")) throw error;
    throw code === "Z_BUF_ERROR" ? cutShort(kind) : damaged(kind);
  }
}

/** Walks the frames here and hands the decoder one block at a time, so that sizes are checked before they cost. */
async function* unzstd(raw: ByteStream): AsyncGenerator<Buffer> {
  const { Decompress } = await import("fzstd");
  let compressed = 0;
  let expanded = 0;
  const take = async (size: number): Promise<Buffer> => {
    const bytes = await raw.take(size);
    if (bytes.length < size) throw cutShort("zstd");
    compressed += size;
    return bytes;
  };
  while ((await raw.peek(1)).length > 0) {
    const magic = await take(4);
    if (magic.readUInt32LE() >>> 4 === 0x184d2a5) {
      for (let left = (await take(4)).readUInt32LE(); left > 0; left -= CHUNK_SIZE) {
        await take(Math.min(left, CHUNK_SIZE));
      }
      continue;
    }
    if (magic.readUInt32LE() !== 0xfd2fb528) throw damaged("zstd");
    const { header, contentSize, checksumSize } = await zstdHeader(take);
    const blocks: Buffer[] = [];
    const decoder = new Decompress((block) => void blocks.push(Buffer.from(block)));
    let pending = [magic, header];
    const frameStart = expanded;
    for (let last = false; !last; pending = []) {
      const blockHeader = await take(3);
      const fields = blockHeader.readUIntLE(0, 3);
      last = (fields & 1) === 1;
      pending.push(blockHeader, await take(((fields >> 1) & 3) === 1 ? 1 : fields >> 3));
      if (last) pending.push(await take(checksumSize));
      try {
        decoder.push(Buffer.concat(pending), last);
      } catch {
        throw damaged("zstd");
      }
      for (const block of blocks.splice(0)) {
        checkExpansion(compressed, (expanded += block.length));
        yield block;
      }
    }
    if (contentSize !== undefined && contentSize !== expanded - frameStart) throw damaged("zstd");
  }
}

/** The frame header of RFC 8878, section 3.1.1.1. */
async function zstdHeader(
  take: (size: number) => Promise<Buffer>,
): Promise<{ header: Buffer; contentSize: number | undefined; checksumSize: number }> {
  const [flags] = await take(1);
  const singleSegment = (flags & 0x20) !== 0;
  const window = await take(singleSegment ? 0 : 1);
  const dictionary = await take([0, 1, 2, 4][flags & 3]);
  const size = await take([singleSegment ? 1 : 0, 2, 4, 8][flags >> 6]);
  if (dictionary.some(Boolean)) throw new InputError("this zstd data needs a dictionary; decompress it first");
  const contentSize = size.reduceRight((sum, byte) => sum * 256 + byte, 0) + (size.length === 2 ? 256 : 0);
  const windowSize = singleSegment ? contentSize : 2 ** (10 + (window[0] >> 3)) * (1 + (window[0] & 7) / 8);
  if (windowSize > MAX_ZSTD_WINDOW) {
    throw new InputError(`the zstd window is past the limit of ${megabytes(MAX_ZSTD_WINDOW)}; decompress it first`);
  }
  return {
    header: Buffer.concat([Buffer.of(flags), window, dictionary, size]),
    contentSize: size.length > 0 ? contentSize : undefined,
    checksumSize: flags & 4,
  };
}

function cutShort(kind: string): InputError {
  return new InputError(`the ${kind} data ends early, so the file is truncated; copy it again`);
}

function damaged(kind: string): InputError {
  return new InputError(`the ${kind} data is damaged; copy the file again`);
}
