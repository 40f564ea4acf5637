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

/** The frame with bytes [offset, end) of a message. */
export function writeFrame(id: number, [head, array]: [Uint8Array, Uint8Array], offset: number, end: number): Buffer {
  const frame = Buffer.allocUnsafe(HEADER_BYTES + end - offset);
  for (const [index, value] of [MAGIC, id, head.length, head.length + array.length, offset].entries())
    frame.writeUInt32LE(value, 4 * index);
  const fromHead = head.subarray(offset, end);
  frame.set(fromHead, HEADER_BYTES);
  frame.set(
    array.subarray(Math.max(0, offset - head.length), Math.max(0, end - head.length)),
    HEADER_BYTES + fromHead.length,
  );
  return frame;
}

/** Returns nothing if the data is not a frame. */
export function readFrame(data: Uint8Array): Frame | undefined {
  if (data.length <= HEADER_BYTES) return undefined;
  const view = new DataView(data.buffer, data.byteOffset, HEADER_BYTES);
  const [magic, id, headBytes, totalBytes, offset] = [0, 1, 2, 3, 4].map((index) => view.getUint32(4 * index, true));
  const bytes = data.subarray(HEADER_BYTES);
  const fits = headBytes <= totalBytes && totalBytes <= LARGEST_MESSAGE && offset + bytes.length <= totalBytes;
  return magic === MAGIC && fits ? { id, headBytes, totalBytes, offset, bytes } : undefined;
}
