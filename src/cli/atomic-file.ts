import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "../graph/errors.js";

const BUFFER_CHARACTERS = 2 ** 16;

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

export function writeFailure(path: string, error: unknown): unknown {
  const { code } = error as NodeJS.ErrnoException;
  return code ? new UsageError(`cannot write ${path}: ${CAUSES[code] ?? code}`, { cause: error }) : error;
}

/** Refuses, before any work is done, an output that cannot be written or that would replace one of the `inputs`. */
export function checkWritable(path: string, inputs: readonly string[] = []): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new UsageError(`cannot write ${path}: it is a folder`);
    const isInput = (input: string): boolean => {
      try {
        const { dev, ino } = statSync(input);
        return dev === existing?.dev && ino === existing.ino;
      } catch {
        return false;
      }
    };
    if (existing?.isFile() && inputs.some(isInput))
      throw new UsageError(`${path} is an input of this run; write to another file`);
    accessSync(existing && !existing.isFile() ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw writeFailure(path, error);
  }
}

/** A file that appears whole or not at all: it is written beside its place, and renamed when it is complete. */
export class AtomicFile {
  readonly #path: string;
  /** Undefined for a pipe or device, which is written directly. */
  readonly #move: { from: string; to: string } | undefined;
  readonly #descriptor: number;
  #buffer = "";
  #open = true;
  readonly #onExit = (): void => this.discard();

  constructor(path: string) {
    this.#path = path;
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      const to = existing?.isFile() ? realpathSync(path) : path;
      if (!existing || existing.isFile())
        this.#move = { from: join(dirname(to), `.${basename(to)}.${process.pid}.part`), to };
      this.#descriptor = openSync(this.#move?.from ?? path, "w");
      if (existing?.isFile()) fchmodSync(this.#descriptor, existing.mode);
    } catch (error) {
      throw writeFailure(path, error);
    }
    process.setMaxListeners(process.getMaxListeners() + 1).once("exit", this.#onExit);
  }

  write(text: string): void {
    this.#buffer += text;
    if (this.#buffer.length >= BUFFER_CHARACTERS) this.#attempt(() => this.#flush());
  }

  commit(): void {
    this.#attempt(() => {
      this.#flush();
      if (!this.#move) return;
      fsyncSync(this.#descriptor);
      renameSync(this.#move.from, this.#move.to);
    });
    this.discard();
  }

  /** Releases the file. Unless it was committed, nothing is left of it. */
  discard(): void {
    if (!this.#open) return;
    this.#open = false;
    process.off("exit", this.#onExit).setMaxListeners(process.getMaxListeners() - 1);
    closeSync(this.#descriptor);
    if (this.#move) rmSync(this.#move.from, { force: true });
  }

  #flush(): void {
    writeFileSync(this.#descriptor, this.#buffer);
    this.#buffer = "";
  }

  #attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.discard();
      throw writeFailure(this.#path, error);
    }
  }
}

export function writeAtomically(path: string, pieces: Iterable<string>): void {
  const file = new AtomicFile(path);
  for (const piece of pieces) file.write(piece);
  file.commit();
}
