/*
 * A checkpoint file. Everything is little-endian.
 *
 *   8 bytes    "SILTCKPT"
 *   uint32     the format version
 *   uint32     the length of the description in bytes, a multiple of 8
 *   ...        the description: UTF-8 JSON, padded with spaces
 *   ...        the sections: float64, back to back, in the order of the description's table
 *   32 bytes   SHA-256(all bytes before the sections, then the 32 bytes of SHA-256(the sections))
 *
 * The inner hash is the run's stateHash, so one pass over the data gives both.
 * Later versions must keep this frame: it is how a sound file from the future is told from a damaged one.
 */

export const MAGIC = Buffer.from("SILTCKPT");
export const FORMAT_VERSION = 1;
export const PREFIX_BYTES = 16;
export const CHECKSUM_BYTES = 32;

export interface Description<Header> {
  step: number;
  /** Lengths are in doubles. */
  sections: { name: string; length: number }[];
  header: Header;
}

/** All bytes before the sections. */
export function encodeHead<Header>(description: Description<Header>): Buffer {
  const json = Buffer.from(JSON.stringify(description, tagSpecialNumber));
  const head = Buffer.alloc(PREFIX_BYTES + 8 * Math.ceil(json.length / 8), " ");
  MAGIC.copy(head);
  head.writeUInt32LE(FORMAT_VERSION, 8);
  head.writeUInt32LE(head.length - PREFIX_BYTES, 12);
  json.copy(head, PREFIX_BYTES);
  return head;
}

/** undefined if the magic is wrong. */
export function decodePrefix(prefix: Buffer): { version: number; sectionsStart: number } | undefined {
  if (!prefix.subarray(0, MAGIC.length).equals(MAGIC)) return undefined;
  return { version: prefix.readUInt32LE(8), sectionsStart: PREFIX_BYTES + prefix.readUInt32LE(12) };
}

export function decodeDescription<Header>(bytes: Buffer): Description<Header> {
  return JSON.parse(bytes.toString("utf8"), restoreSpecialNumber);
}

/** Plain JSON turns −0 into 0, and infinities and NaN into null; a resumed run needs them as they were. */
function tagSpecialNumber(_key: string, value: unknown): unknown {
  if (Object.is(value, -0)) return { $number: "-0" };
  return typeof value === "number" && !Number.isFinite(value) ? { $number: String(value) } : value;
}

function restoreSpecialNumber(_key: string, value: unknown): unknown {
  return typeof value === "object" && value !== null && "$number" in value ? Number(value.$number) : value;
}
