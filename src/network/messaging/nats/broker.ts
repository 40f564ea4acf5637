import { randomUUID } from "node:crypto";
import { ClusterError, InputError } from "../../../errors.js";
import { releaseBuffer } from "../../../grid/buffers.js";
import type { Envelope, Transport } from "../transport.js";
import { decodeEnvelope, encodeEnvelope, packValue, unpackValue } from "./codec.js";
import { type BrokerOptions, connectToBroker, type Dialling } from "./connection.js";
import { HEADER_BYTES, readFrame, writeFrame } from "./frames.js";
import { KEPT_SWEEPS, Reassembly } from "./reassembly.js";
import { Session } from "./session.js";

export type { BrokerOptions };

const LARGEST_FRAME = 2 ** 20;
const SWEEP_MILLISECONDS = 1000;

interface Outgoing {
  subject: string;
  parts: [Uint8Array, Uint8Array];
  frameBytes: number;
  /** The offsets of the frames that nobody has asked for yet. */
  unsent: Set<number>;
  /** Sweeps since a frame was last asked for. */
  silence: number;
}

export interface Traffic {
  sentMessages: number;
  sentBytes: number;
  receivedMessages: number;
  receivedBytes: number;
  /** Messages that made no sense, and were ignored. */
  malformed: number;
}

/** A process's one connection to a pool on a NATS broker: the actors' transport, and broadcasts beside it. */
export class Broker implements Transport {
  readonly traffic: Traffic = { sentMessages: 0, sentBytes: 0, receivedMessages: 0, receivedBytes: 0, malformed: 0 };
  /** Where receivers ask for the rest of a split message. */
  private readonly inbox: string;
  private readonly outgoing = new Map<number, Outgoing>();
  private readonly reassembly = new Reassembly((sender, ...request) =>
    this.session.publish(sender, packValue(request)),
  );
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MILLISECONDS).unref();
  private nextId = 0;

  private constructor(
    private readonly session: Session,
    private readonly prefix: string,
  ) {
    this.inbox = `${prefix}.fetch.${randomUUID()}`;
    this.session.subscribe(this.inbox, ({ data }) => this.sendRequested(unpackValue(data)));
  }

  /** Resolves with nothing if the dialling is cancelled. */
  static async connect(options: BrokerOptions, cluster: string, dialling: Dialling): Promise<Broker | undefined> {
    if (!/^[\w-]{1,64}$/.test(cluster))
      throw new InputError("--cluster takes up to 64 letters, digits, dashes and underscores.");
    const prefix = `silt.${cluster}`;
    const connected = await connectToBroker(options, dialling);
    return connected && new Broker(new Session(...connected, prefix, dialling.warn), prefix);
  }

  get isConnected(): boolean {
    return this.session.isConnected;
  }

  /** Resolves when the broker is of no more use, as when it denies a subject or no longer takes the credentials. */
  failure(): Promise<ClusterError> {
    return this.session.failure;
  }

  send(subject: string, envelope: Envelope): void {
    const parts = encodeEnvelope(envelope);
    const total = parts[0].length + parts[1].length;
    const frameBytes = Math.min(this.session.largestPayload, LARGEST_FRAME) - HEADER_BYTES;
    const message: Outgoing = {
      subject: `${this.prefix}.${subject}`,
      parts,
      frameBytes,
      unsent: new Set(),
      silence: 0,
    };
    const id = this.nextId;
    this.nextId = (id + 1) >>> 0;
    this.sendFrame(id, message, 0);
    for (let offset = frameBytes; offset < total; offset += frameBytes) message.unsent.add(offset);
    if (message.unsent.size > 0) this.outgoing.set(id, message);
    else if (envelope.body instanceof Float64Array) releaseBuffer(envelope.body);
  }

  listen(subject: string, receive: (envelope: Envelope) => void): () => void {
    const unsubscribe = this.session.subscribe(`${this.prefix}.${subject}`, ({ data, reply = "" }) => {
      const frame = reply.startsWith(`${this.prefix}.fetch.`) ? readFrame(data) : undefined;
      const whole = frame && this.reassembly.accept(subject, reply, frame);
      const envelope = whole && decodeEnvelope(whole.subarray(0, frame.headBytes), whole.subarray(frame.headBytes));
      if (!frame || (whole && !envelope)) {
        this.traffic.malformed++;
        return;
      }
      this.traffic.receivedMessages++;
      this.traffic.receivedBytes += data.length;
      if (envelope) receive(envelope);
    });
    return () => {
      unsubscribe();
      this.reassembly.forget(subject);
    };
  }

  /** Sends a small value to every process of the pool that hears the topic. */
  broadcast(topic: string, value: unknown): void {
    const [subject, data] = [`${this.prefix}.${topic}`, packValue(value)];
    const limit = this.session.largestPayload;
    // A broadcast is not split, and the next would be as long.
    if (data.length <= limit) this.session.publish(subject, data);
    else
      this.session.fail(
        new ClusterError(
          `A message for ${subject} has ${data.length} bytes, over the broker's max_payload of ${limit}. Raise that.`,
        ),
      );
  }

  /** Passes on the broadcasts that fit the schema. */
  hear<Value>(
    topic: string,
    schema: { safeParse(value: unknown): { data?: Value } },
    receive: (value: Value) => void,
  ): void {
    this.session.subscribe(`${this.prefix}.${topic}`, ({ data }) => {
      const value = schema.safeParse(unpackValue(data)).data;
      if (value === undefined) this.traffic.malformed++;
      else receive(value);
    });
  }

  close(): Promise<void> {
    clearInterval(this.sweeper);
    return this.session.close();
  }

  private sweep(): void {
    for (const [id, message] of this.outgoing) if (++message.silence > KEPT_SWEEPS) this.outgoing.delete(id);
    this.reassembly.sweep();
  }

  private sendRequested(request: unknown): void {
    const [id, first, end] = Array.isArray(request) ? request : [];
    const message = this.outgoing.get(id);
    if (!message || typeof first !== "number" || typeof end !== "number") return;
    for (let offset = first; offset < end && message.unsent.delete(offset); offset += message.frameBytes)
      this.sendFrame(id, message, offset);
    message.silence = 0;
    if (message.unsent.size === 0) this.outgoing.delete(id);
  }

  private sendFrame(id: number, { subject, parts, frameBytes }: Outgoing, offset: number): void {
    const end = Math.min(offset + frameBytes, parts[0].length + parts[1].length);
    const frame = writeFrame(id, parts, offset, end);
    this.traffic.sentMessages++;
    this.traffic.sentBytes += frame.length;
    this.session.publish(subject, frame, this.inbox);
  }
}
