// In a cluster of servers a subscription takes time to reach the others, and what is published before that is lost.
// So a sender holds its first messages to a subject, and greets the listener until it answers. The answer shows that
// the way is open in both directions, which covers the requests for frames too.
import type { Scope } from "../mailbox.js";

const MAGIC = 0x4f4c4548;
const GREETING_BYTES = 8;

/** The wait before a greeting is repeated doubles from the first of these to the second. */
const FIRST_WAIT_MILLISECONDS = 10;
const LONGEST_WAIT_MILLISECONDS = 500;
/** About a minute's worth. The run has long since taken the messages for lost. */
const MOST_GREETINGS = 120;

/** The way to a subject, in one epoch. A worker's own subject outlives epochs, and it may have changed servers since. */
interface Way extends Scope {
  subject: string;
  /** What sends each message, until the listener has answered. */
  held?: (() => void)[];
  timer?: NodeJS.Timeout;
}

/** An answer is the greeting sent back. */
export function isGreeting(data: Buffer): boolean {
  return data.length === GREETING_BYTES && data.readUInt32LE(0) === MAGIC;
}

export class Greetings {
  /** By subject. */
  private readonly ways = new Map<string, Way>();
  /** By the number in their greeting. */
  private readonly unanswered = new Map<number, Way>();
  private nextId = 0;
  private latest?: Scope;

  constructor(private readonly greet: (subject: string, greeting: Buffer) => void) {}

  /** Calls `transmit` once the subject's listener has answered in this epoch, which is mostly at once. */
  whenOpen(subject: string, { run, epoch }: Scope, transmit: () => void): void {
    const way = this.ways.get(subject);
    if (way?.run !== run || way.epoch !== epoch) this.open({ subject, run, epoch, held: [transmit] });
    else if (way.held) way.held.push(transmit);
    else transmit();
  }

  takeAnswer(answer: Buffer): void {
    const id = answer.readUInt32LE(4);
    const way = this.unanswered.get(id);
    if (!way?.held) return;
    const { held } = way;
    clearTimeout(way.timer);
    this.unanswered.delete(id);
    way.held = undefined;
    for (const transmit of held) transmit();
  }

  /** Makes the next message to each subject wait for a new answer. */
  doubtAll(): void {
    for (const { subject, held } of this.ways.values()) if (!held) this.ways.delete(subject);
  }

  close(): void {
    for (const [id, way] of this.unanswered) this.giveUp(id, way);
  }

  private open(way: Way): void {
    this.forgetBefore(way);
    const id = this.nextId;
    this.nextId = (id + 1) >>> 0;
    this.ways.set(way.subject, way);
    this.unanswered.set(id, way);
    const greeting = Buffer.alloc(GREETING_BYTES);
    greeting.writeUInt32LE(MAGIC, 0);
    greeting.writeUInt32LE(id, 4);
    const repeat = (count: number, wait: number): void => {
      const longer = Math.min(2 * wait, LONGEST_WAIT_MILLISECONDS);
      const next = (): void => (count < MOST_GREETINGS ? repeat(count + 1, longer) : this.giveUp(id, way));
      way.timer = setTimeout(next, wait).unref();
      this.greet(way.subject, greeting);
    };
    repeat(1, FIRST_WAIT_MILLISECONDS);
  }

  /** Each epoch has its own subjects, which would otherwise pile up in a worker that serves run after run. */
  private forgetBefore({ run, epoch }: Way): void {
    if (this.latest?.run !== run || this.latest.epoch !== epoch) this.doubtAll();
    this.latest = { run, epoch };
  }

  private giveUp(id: number, way: Way): void {
    clearTimeout(way.timer);
    this.unanswered.delete(id);
    if (this.ways.get(way.subject) === way) this.ways.delete(way.subject);
  }
}
