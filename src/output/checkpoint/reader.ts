import { createHash, type Hash } from "node:crypto";
import { type FileHandle, open } from "node:fs/promises";
import { InputError } from "../../errors.js";
import { bytesOf, LARGEST_TRANSFER } from "../folder/files.js";
import { attemptAsync, codeOf, storageFailure } from "../folder/storage-failure.js";
import {
  CHECKSUM_BYTES,
  type Description,
  decodeDescription,
  decodePrefix,
  FORMAT_VERSION,
  PREFIX_BYTES,
} from "./format.js";

const BLOCK_BYTES = 4 * 2 ** 20;

/** A checkpoint whose checksum has been verified. Offsets and lengths are in doubles. */
export interface OpenCheckpoint<Header> {
  step: number;
  header: Header;
  lengthOf(section: string): number | undefined;
  /** Returns a fresh array with its own buffer. Reads may overlap in time. */
  read(section: string, offset: number, length: number): Promise<Float64Array>;
  close(): Promise<void>;
}

/** The file's contents are at fault, so an older checkpoint may serve. The message is the cause. */
export class Damage extends Error {}

export async function openCheckpoint<Header>(path: string, step: number): Promise<OpenCheckpoint<Header>> {
  const handle = await attemptAsync("read", path, open(path, "r"));
  try {
    const { version, sectionsStart, sectionsEnd } = await verify(handle);
    if (version > FORMAT_VERSION) {
      throw new InputError(
        `${path} was written by a later Silt (checkpoint format ${version}; this one reads ${FORMAT_VERSION}). ` +
          "Upgrade Silt, or start again with --overwrite.",
      );
    }
    const description = decodeDescription<Header>(await readRange(handle, PREFIX_BYTES, sectionsStart));
    const doubles = description.sections.reduce((sum, section) => sum + section.length, 0);
    if (sectionsStart + 8 * doubles !== sectionsEnd) throw new Damage("its table of sections does not fit its size");
    if (description.step !== step) throw new Damage(`it holds step ${description.step}, not the step in its name`);
    return readerOf(handle, path, description, sectionsStart);
  } catch (error) {
    await handle.close().catch(() => undefined);
    if (error instanceof Damage) throw error;
    if (codeOf(error) === "EIO") throw new Damage("the disk cannot read part of it");
    throw storageFailure("read", path, error);
  }
}

/** Nothing in the file is parsed, or sizes an allocation, until this has passed. */
async function verify(handle: FileHandle): Promise<{ version: number; sectionsStart: number; sectionsEnd: number }> {
  const { size } = await handle.stat();
  const sectionsEnd = size - CHECKSUM_BYTES;
  if (sectionsEnd < PREFIX_BYTES) throw new Damage(`it is truncated to ${size} bytes`);
  const prefix = decodePrefix(await readRange(handle, 0, PREFIX_BYTES));
  if (prefix === undefined) throw new Damage("it does not start as a Silt checkpoint does");
  if (prefix.sectionsStart > sectionsEnd) throw new Damage("it is truncated or corrupted within its header");
  const state = await hashRange(handle, prefix.sectionsStart, sectionsEnd);
  const checksum = (await hashRange(handle, 0, prefix.sectionsStart)).update(state.digest()).digest();
  if (!checksum.equals(await readRange(handle, sectionsEnd, size))) {
    throw new Damage("its checksum does not match, so it is truncated or corrupted");
  }
  return { ...prefix, sectionsEnd };
}

function readerOf<Header>(
  handle: FileHandle,
  path: string,
  { step, header, sections }: Description<Header>,
  sectionsStart: number,
): OpenCheckpoint<Header> {
  const places = new Map<string, { start: number; length: number }>();
  let start = sectionsStart;
  for (const { name, length } of sections) {
    places.set(name, { start, length });
    start += 8 * length;
  }
  return {
    step,
    header,
    lengthOf: (section) => places.get(section)?.length,
    async read(section, offset, length) {
      const place = places.get(section);
      const isRange = [offset, length].every((count) => Number.isInteger(count) && count >= 0);
      if (place === undefined || !isRange || offset + length > place.length) {
        throw new RangeError(`${path} has no values ${offset} to ${offset + length} in a section "${section}".`);
      }
      const values = new Float64Array(length);
      await attemptAsync("read", path, fill(handle, bytesOf(values), place.start + 8 * offset));
      return values;
    },
    close: () => attemptAsync("close", path, handle.close()),
  };
}

async function hashRange(handle: FileHandle, start: number, end: number): Promise<Hash> {
  const hash = createHash("sha256");
  const block = Buffer.alloc(Math.min(BLOCK_BYTES, end - start));
  for (let position = start; position < end; position += block.length) {
    const part = block.subarray(0, Math.min(block.length, end - position));
    await fill(handle, part, position);
    hash.update(part);
  }
  return hash;
}

async function readRange(handle: FileHandle, start: number, end: number): Promise<Buffer> {
  const bytes = Buffer.alloc(end - start);
  await fill(handle, bytes, start);
  return bytes;
}

async function fill(handle: FileHandle, bytes: Uint8Array, position: number): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    const length = Math.min(bytes.length - done, LARGEST_TRANSFER);
    const { bytesRead } = await handle.read(bytes, done, length, position + done);
    if (bytesRead === 0) throw new Damage("it became shorter while it was being read");
    done += bytesRead;
  }
}
