import { cached } from "../../cached.js";
import { ClusterError } from "../../errors.js";
import type { Envelope, Stamp, Transport } from "./transport.js";

/** One placing of a run's actors. */
export interface Scope {
  run: string;
  epoch: number;
}

interface Waiter {
  resolve(envelope: Envelope): void;
  reject(error: Error): void;
}

/** The messages of one phase from one sender, or those who wait for them. */
interface Channel {
  arrived: Envelope[];
  waiting: Waiter[];
}

/** Messages from one sender that have overtaken an earlier one. */
interface SenderQueue {
  next: number;
  early: Map<number, Envelope>;
}

/** An actor's end of the transport. It restores each sender's order, drops repeats, and keeps messages until asked. */
export class Mailbox {
  /** Put on every message sent. */
  stamp: Stamp = { step: 0, stage: 0 };
  private readonly sent = new Map<string, number>();
  private readonly senders = new Map<string, SenderQueue>();
  private readonly channels = new Map<string, Channel>();
  private readonly handlers = new Map<string, (envelope: Envelope) => void>();
  private readonly stopListening: () => void;
  /** Set once the mailbox is closed. */
  closedBy?: Error;
  /** Counts what has been sent. Only arrays have their bytes counted. */
  readonly traffic = { messages: 0, bytes: 0 };

  constructor(
    private readonly transport: Transport,
    readonly scope: Scope,
    readonly name: string,
  ) {
    this.stopListening = transport.listen(this.subjectOf(name), (envelope) => this.accept(envelope));
  }

  get isWaiting(): boolean {
    return [...this.channels.values()].some(({ waiting }) => waiting.length > 0);
  }

  send(to: string, phase: string, body: unknown, subject: string = this.subjectOf(to)): void {
    if (this.closedBy) return;
    const sequence = this.sent.get(to) ?? 0;
    this.sent.set(to, sequence + 1);
    this.traffic.messages++;
    if (body instanceof Float64Array) this.traffic.bytes += body.byteLength;
    const { run, epoch } = this.scope;
    const { step, stage } = this.stamp;
    this.transport.send(subject, { run, epoch, step, stage, phase, from: this.name, sequence, body });
  }

  /** The next message of this phase from this sender. */
  receive(from: string, phase: string): Promise<Envelope> {
    if (this.closedBy) return Promise.reject(this.closedBy);
    const channel = this.channelOf(from, phase);
    const arrived = channel.arrived.shift();
    return arrived
      ? Promise.resolve(arrived)
      : new Promise((resolve, reject) => channel.waiting.push({ resolve, reject }));
  }

  /** The next array of this phase from an actor that works on the same stage as this one. */
  async receiveInStage(from: string, phase: string): Promise<Float64Array> {
    const { step, stage, body } = await this.receive(from, phase);
    if (step !== this.stamp.step || stage !== this.stamp.stage) {
      throw new ClusterError(
        `${this.name} is at step ${this.stamp.step}, but got ${phase} of step ${step} from ${from}.`,
      );
    }
    return body as Float64Array;
  }

  /** Passes every message of this phase, from anyone, to a function. */
  handle(phase: string, handler: (envelope: Envelope) => void): void {
    this.handlers.set(phase, handler);
  }

  /** Stops the actor: whatever waits for a message, now or later, gets this error. */
  close(reason: Error = new ClusterError(`${this.name} was shut down.`)): void {
    if (this.closedBy) return;
    this.closedBy = reason;
    this.stopListening();
    for (const { waiting } of this.channels.values()) for (const waiter of waiting) waiter.reject(reason);
    this.channels.clear();
  }

  private subjectOf(name: string): string {
    return `${this.scope.run}.${this.scope.epoch}.${name}`;
  }

  private channelOf(from: string, phase: string): Channel {
    return cached(this.channels, `${from} ${phase}`, () => ({ arrived: [], waiting: [] }));
  }

  private accept(envelope: Envelope): void {
    if (envelope.run !== this.scope.run || envelope.epoch !== this.scope.epoch) return;
    const sender = cached(this.senders, envelope.from, () => ({ next: 0, early: new Map() }));
    if (envelope.sequence > sender.next) sender.early.set(envelope.sequence, envelope);
    if (envelope.sequence !== sender.next) return;
    for (let next: Envelope | undefined = envelope; next; next = sender.early.get(sender.next)) {
      sender.early.delete(sender.next++);
      this.deliver(next);
    }
  }

  private deliver(envelope: Envelope): void {
    const handler = this.handlers.get(envelope.phase);
    if (handler) {
      handler(envelope);
      return;
    }
    const channel = this.channelOf(envelope.from, envelope.phase);
    const waiter = channel.waiting.shift();
    if (waiter) waiter.resolve(envelope);
    else channel.arrived.push(envelope);
  }
}
