import { randomUUID } from "node:crypto";
import { ClusterError, InputError } from "../../../errors.js";
import { releaseBuffer } from "../../../grid/buffers.js";
import { type Bus, noTraffic, type Schema } from "../bus.js";
import type { Envelope } from "../transport.js";
import { decodeEnvelope, encodeEnvelope, packValue, unpackValue } from "./codec.js";
import { HEADER_BYTES, readFrame, writeFrame } from "./frames.js";
import { Greetings, isGreeting } from "./greetings.js";
import { KEPT_SWEEPS, Reassembly } from "./reassembly.js";
import { type BrokerOptions, listedServers } from "./servers.js";
import { type Dialling, Session } from "./session.js";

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

/** A thread's connection to a pool on a NATS broker, which may be a cluster of servers. */
export class Broker implements Bus {
  readonly traffic = noTraffic();
  /** Where receivers answer a greeting, and ask for the rest of a split message. */
  private readonly inbox: string;
  private readonly outgoing = new Map<number, Outgoing>();
  private readonly reassembly = new Reassembly((sender, ...request) =>
    this.session.publish(sender, [packValue(request)]),
  );
  private readonly greetings = new Greetings((subject, greeting) =>
    this.session.publish(`${this.prefix}.${subject}`, [greeting], this.inbox),
  );
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MILLISECONDS).unref();
  private nextId = 0;

  private constructor(
    private readonly session: Session,
    private readonly prefix: string,
  ) {
    this.inbox = `${prefix}.fetch.${randomUUID()}`;
    session.subscribe(this.inbox, (data) => {
      if (isGreeting(data)) this.greetings.takeAnswer(data);
      else this.sendRequested(unpackValue(data));
    });
    session.onMove = () => this.greetings.doubtAll();
  }

  /** Resolves with nothing if the dialling is cancelled. */
  static async connect(options: BrokerOptions, cluster: string, dialling: Dialling): Promise<Broker | undefined> {
    if (!/^[\w-]{1,64}$/.test(cluster))
      throw new InputError("--cluster takes up to 64 letters, digits, dashes and underscores.");
    const prefix = `silt.${cluster}`;
    const session = new Session(listedServers(options), prefix, dialling);
    return (await session.open()) ? new Broker(session, prefix) : undefined;
  }

  get isConnected(): boolean {
    return this.session.isConnected;
  }

  /** Whether it is connected, and not to the first server of its list. */
  get isOnFallback(): boolean {
    return this.session.isOnFallback;
  }

  failure(): Promise<ClusterError> {
    return this.session.failure;
  }

  send(subject: string, envelope: Envelope): void {
    // A body that is not handed over may change while the message is held.
    const parts = encodeEnvelope(envelope);
    this.greetings.whenOpen(subject, envelope, () => this.transmit(subject, parts, envelope.body));
  }

  listen(subject: string, receive: (envelope: Envelope) => void): () => void {
    const unsubscribe = this.session.subscribe(`${this.prefix}.${subject}`, (data, reply) => {
      const hasSender = reply.startsWith(`${this.prefix}.fetch.`);
      if (hasSender && isGreeting(data)) return this.session.publish(reply, [Buffer.from(data)]);
      const frame = hasSender ? readFrame(data) : undefined;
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

  broadcast(topic: string, value: unknown): void {
    const [subject, data] = [`${this.prefix}.${topic}`, packValue(value)];
    const limit = this.session.largestPayload;
    // A broadcast is not split, and the next would be as long.
    if (data.length <= limit) this.session.publish(subject, [data]);
    else
      this.session.fail(
        new ClusterError(
          `A message for ${subject} has ${data.length} bytes, over the broker's max_payload of ${limit}. Raise that.`,
        ),
      );
  }

  hear<Value>(topic: string, schema: Schema<Value>, receive: (value: Value) => void): void {
    this.session.subscribe(`${this.prefix}.${topic}`, (data) => {
      const value = schema.safeParse(unpackValue(data)).data;
      if (value === undefined) this.traffic.malformed++;
      else receive(value);
    });
  }

  close(): Promise<void> {
    clearInterval(this.sweeper);
    this.greetings.close();
    return this.session.close();
  }

  private sweep(): void {
    for (const [id, message] of this.outgoing) if (++message.silence > KEPT_SWEEPS) this.outgoing.delete(id);
    this.reassembly.sweep();
  }

  private transmit(subject: string, parts: Outgoing["parts"], body: unknown): void {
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
    for (let offset = frameBytes; offset < total; offset += frameBytes) message.unsent.add(offset);
    const isSplit = message.unsent.size > 0;
    if (isSplit) this.outgoing.set(id, message);
    this.sendFrame(id, message, 0, !isSplit && body instanceof Float64Array ? () => releaseBuffer(body) : undefined);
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

  private sendFrame(
    id: number,
    { subject, parts, frameBytes }: Outgoing,
    offset: number,
    onWritten?: () => void,
  ): void {
    const end = Math.min(offset + frameBytes, parts[0].length + parts[1].length);
    this.traffic.sentMessages++;
    this.traffic.sentBytes += HEADER_BYTES + end - offset;
    this.session.publish(subject, writeFrame(id, parts, offset, end), this.inbox, onWritten);
  }
}
