import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { onceFree } from "./in-use.js";
import { attempt, codeOf, storageFailure } from "./storage-failure.js";

/** Node.js refuses a single read or write of 2 GiB or more. */
export const LARGEST_TRANSFER = 2 ** 30;

/** A write that takes no bytes and gives no error would otherwise be repeated for ever. */
function progressOf(written: number): number {
  if (written === 0) throw Object.assign(new Error("no bytes were written"), { code: "ENOSPC" });
  return written;
}

/** Returns the count of bytes. A disk that fills up first takes part of a write; only the next gives the reason. */
export function writeAllSync(descriptor: number, content: string | Uint8Array, position?: number): number {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let done = 0; done < bytes.length; ) {
    const length = Math.min(bytes.length - done, LARGEST_TRANSFER);
    done += progressOf(writeSync(descriptor, bytes, done, length, position === undefined ? null : position + done));
  }
  return bytes.length;
}

/** Bytes of a file, which go after all those before them unless they name their place. */
export type Piece = Uint8Array | { position: number; bytes: Uint8Array };
export type Pieces = AsyncIterable<Piece> | Iterable<Piece>;

export async function writeAll(handle: FileHandle, bytes: Uint8Array, position: number): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    const length = Math.min(bytes.length - done, LARGEST_TRANSFER);
    done += progressOf((await handle.write(bytes, done, length, position + done)).bytesWritten);
  }
}

/** Shorter than asked at the end of the file. */
export function readAt(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  let done = 0;
  while (done < length) {
    const count = readSync(descriptor, bytes, done, length - done, position + done);
    if (count === 0) break;
    done += count;
  }
  return bytes.subarray(0, done);
}

export function withDescriptor<Result>(path: string, flags: string, work: (descriptor: number) => Result): Result {
  const descriptor = openSync(path, flags);
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Makes the names in a folder survive a power cut, on file systems that offer it. */
export function syncDirectory(path: string): void {
  try {
    withDescriptor(path, "r", fsyncSync);
  } catch (error) {
    const unsupported = ["EINVAL", "ENOTSUP", "EISDIR", "EPERM", "EACCES", "EBADF"].includes(codeOf(error) ?? "");
    if (!unsupported) throw storageFailure("write", path, error);
  }
}

/** The same for a folder's own name and those above it, any of which may be new. */
export function syncParents(path: string): void {
  for (let folder = resolve(path); folder !== dirname(folder); folder = dirname(folder)) {
    try {
      withDescriptor(dirname(folder), "r", fsyncSync);
    } catch (error) {
      // They may be another's, or on a file system of any kind, so only the disk's own failure counts.
      if (codeOf(error) === "EIO") throw storageFailure("write", dirname(folder), error);
    }
  }
}

/** The names in a folder; none if there is no such folder. */
export function namesIn(path: string): string[] {
  try {
    return readdirSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return [];
    throw storageFailure("list", path, error);
  }
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

export function textIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw storageFailure("read", path, error);
  }
}

/** The text of a file under /proc or /sys. It is empty on a system that lacks the file, or hides it. */
export function systemFile(path: string, read: (path: string, encoding: "utf8") => string = readFileSync): string {
  try {
    return read(path, "utf8").trim();
  } catch {
    return "";
  }
}

/** Deletes a file or folder if it is there. A symbolic link is not followed. */
export function remove(path: string, patience?: number): void {
  attempt("delete", path, () =>
    onceFree("delete", path, () => rmSync(path, { recursive: true, force: true }), patience),
  );
}

/** A view, not a copy. Every host that Silt runs on is little-endian, as its file formats are. */
export function bytesOf(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

/** Passes on a stream of doubles whose length a file header has already promised. */
export async function* promised<Chunk extends Float64Array | { values: Float64Array }>(
  name: string,
  length: number,
  chunks: AsyncIterable<Chunk> | Chunk[],
): AsyncGenerator<Chunk> {
  let count = 0;
  for await (const chunk of chunks) {
    count += chunk instanceof Float64Array ? chunk.length : chunk.values.length;
    if (count > length) throw new RangeError(`"${name}" has more than the ${length} values it should have.`);
    yield chunk;
  }
  if (count < length) throw new RangeError(`"${name}" has ${count} of the ${length} values it should have.`);
}
