// A frame is one NATS message: a header of five 32-bit numbers, then a run of an encoded envelope's bytes.
const MAGIC = 0x544c4953;
export const HEADER_BYTES = 20;

/** Larger than any message of a block, whose whole memory is 4 GiB. */
const LARGEST_MESSAGE = 2 ** 31;

export interface Frame {
  /** Numbers the sender's messages. */
  id: number;
  /** The lengths of the envelope's MessagePack and of the whole, and where this frame's bytes belong. */
  headBytes: number;
  totalBytes: number;
  offset: number;
  bytes: Uint8Array;
}

/** The frame with bytes [offset, end) of a message: its header, and views of the message's parts. */
export function writeFrame(
  id: number,
  [head, array]: [Uint8Array, Uint8Array],
  offset: number,
  end: number,
): Uint8Array[] {
  const header = Buffer.allocUnsafe(HEADER_BYTES);
  for (const [index, value] of [MAGIC, id, head.length, head.length + array.length, offset].entries())
    header.writeUInt32LE(value, 4 * index);
  const fromArray = array.subarray(Math.max(0, offset - head.length), Math.max(0, end - head.length));
  return [header, head.subarray(offset, end), fromArray];
}

/** Returns nothing if the data is not a frame. */
export function readFrame(data: Buffer): Frame | undefined {
  if (data.length <= HEADER_BYTES) return undefined;
  const [magic, id, headBytes, totalBytes, offset] = [0, 1, 2, 3, 4].map((index) => data.readUInt32LE(4 * index));
  const bytes = data.subarray(HEADER_BYTES);
  const fits = headBytes <= totalBytes && totalBytes <= LARGEST_MESSAGE && offset + bytes.length <= totalBytes;
  return magic === MAGIC && fits ? { id, headBytes, totalBytes, offset, bytes } : undefined;
}
