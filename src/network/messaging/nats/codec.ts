// An envelope on the wire: MessagePack, followed by raw bytes if the body is one array.
import { addExtension, Packr } from "msgpackr";
import { acquireBuffer } from "../../../grid/buffers.js";
import type { Envelope } from "../transport.js";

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

export function encodeEnvelope(envelope: Envelope): [head: Uint8Array, array: Uint8Array] {
  const { body } = envelope;
  if (!(body instanceof Float64Array)) return [packValue(envelope), new Uint8Array(0)];
  return [
    packValue({ ...envelope, body: null, isArray: true }),
    new Uint8Array(body.buffer, body.byteOffset, body.byteLength),
  ];
}

/** Returns nothing if the bytes are not an envelope. */
export function decodeEnvelope(head: Uint8Array, array: Uint8Array): Envelope | undefined {
  const value = unpackValue(head) as (Envelope & { isArray?: boolean }) | undefined;
  if (typeof value !== "object" || value === null || array.length % 8 !== 0) return undefined;
  const { run, epoch, step, stage, phase, from, sequence, isArray } = value;
  if (![run, phase, from].every((text) => typeof text === "string")) return undefined;
  if (![epoch, step, stage, sequence].every(Number.isInteger)) return undefined;
  let { body } = value;
  if (isArray) {
    const values = acquireBuffer(array.length / 8);
    new Uint8Array(values.buffer).set(array);
    body = values;
  }
  return { run, epoch, step, stage, phase, from, sequence, body };
}
