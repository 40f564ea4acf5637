// An envelope on the wire: a list in MessagePack, followed by raw bytes if the body is one array.
import { addExtension, Packr } from "msgpackr";
import { acquireBuffer } from "../../../grid/buffers.js";
import { type Envelope, envelopeFrom, type Label, labelOf } from "../transport.js";

const packr = new Packr({ useRecords: false, moreTypes: true });

/** msgpackr writes −0 as the integer 0, and a run must have the same bits on the wire as between threads. */
class NegativeZero {}
addExtension({ Class: NegativeZero, type: 1, write: () => 0, read: () => -0 });

function withSignedZeros(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? new NegativeZero() : value;
  if (Array.isArray(value)) return value.map(withSignedZeros);
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) copy[key] = withSignedZeros(copy[key]);
  return copy;
}

export function packValue(value: unknown): Uint8Array {
  return packr.pack(withSignedZeros(value));
}

/** Returns nothing for bytes that are not MessagePack. */
export function unpackValue(bytes: Uint8Array): unknown {
  try {
    return packr.unpack(bytes);
  } catch {
    return undefined;
  }
}

const NO_BYTES = new Uint8Array(0);

export function encodeEnvelope(envelope: Envelope): [head: Uint8Array, array: Uint8Array] {
  const { body } = envelope;
  const label = labelOf(envelope);
  if (!(body instanceof Float64Array)) return [packValue([...label, body]), NO_BYTES];
  return [packr.pack(label), new Uint8Array(body.buffer, body.byteOffset, body.byteLength)];
}

/** Returns nothing if the bytes are not an envelope. It keeps no view of them. */
export function decodeEnvelope(head: Uint8Array, array: Uint8Array): Envelope | undefined {
  // Bytes within a body would be unpacked as a view.
  const list = unpackValue(array.length > 0 ? head : Buffer.from(head));
  if (!Array.isArray(list) || array.length % 8 !== 0) return undefined;
  const [run, epoch, step, stage, phase, from, sequence, ...rest] = list;
  if (![run, phase, from].every((text) => typeof text === "string")) return undefined;
  if (![epoch, step, stage, sequence].every(Number.isInteger)) return undefined;
  if (rest.length > 0) return array.length > 0 ? undefined : envelopeFrom(list as Label, rest[0]);
  const values = acquireBuffer(array.length / 8);
  new Uint8Array(values.buffer).set(array);
  return envelopeFrom(list as Label, values);
}
