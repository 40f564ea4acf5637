// Simulated time. One event runs at a time, and all the promises that it settles run before the next, so whatever
// code is running belongs to that event's process.
import { createHash } from "node:crypto";
import { xoroshiro128plus } from "pure-rand";
import TinyQueue from "tinyqueue";

const realImmediate = setImmediate;

export class Random {
  constructor(seed) {
    // Neighbouring seeds would begin alike.
    this.generator = xoroshiro128plus(createHash("sha256").update(String(seed)).digest().readInt32LE());
  }

  between = (least, most) => least + ((most - least) * (this.generator.unsafeNext() >>> 0)) / 2 ** 32;
  below = (count) => Math.floor(this.between(0, count));
  chance = (share) => this.between(0, 1) < share;
  pick = (choices) => choices[this.below(choices.length)];
  /** As likely in each decade. */
  scale = (least, most) => least * (most / least) ** this.between(0, 1);
}

export class Process {
  isDead = false;
  /** While it is frozen: the events that it has missed. */
  missed = undefined;
  /** Milliseconds of blocking sleep, which pass on its own clock only. */
  slept = 0;

  constructor(name) {
    this.name = name;
  }
}

export class Scheduler {
  now = 0;
  /** The process of the faults and the operator. */
  outside = new Process("outside");
  current = this.outside;
  /** How often each thing has happened. */
  counts = {};
  onCount = undefined;
  /** The latest of the events that a person would want to read. */
  story = [];
  failure = undefined;
  queue = new TinyQueue([], (first, second) => first.time - second.time || first.order - second.order);
  scheduled = 0;
  hash = createHash("sha256");

  constructor(seed) {
    this.random = new Random(seed);
  }

  /** Returns the event, whose `work` may be taken away. */
  after(milliseconds, work, process = this.current) {
    const event = { time: this.now + milliseconds, order: this.scheduled++, process, work };
    this.queue.push(event);
    return event;
  }

  freeze(process) {
    process.missed ??= [];
  }

  thaw(process) {
    for (const event of process.missed ?? []) this.queue.push(event);
    process.missed = undefined;
  }

  trace(text, bytes) {
    this.hash.update(`${this.now} ${this.current.name} ${text}\n`);
    if (bytes) this.hash.update(bytes);
  }

  tell(text) {
    if (this.current.isDead) return;
    this.trace(text);
    this.story.push(`${(this.now / 1000).toFixed(4)} s, ${this.current.name}: ${text}`);
  }

  count(name) {
    if (this.current.isDead) return;
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    this.onCount?.(name);
  }

  /** Keeps the first. */
  fail(reason) {
    this.failure ??= reason;
  }

  /** Runs events until `isOver`, or a failure. */
  async run(isOver) {
    while (!this.failure && !isOver()) {
      const event = this.queue.pop();
      const { time, process, work } = event;
      if (!work || process.isDead) continue;
      if (process.missed) {
        process.missed.push(event);
        continue;
      }
      this.now = Math.max(this.now, time);
      this.current = process;
      try {
        work();
      } catch (error) {
        if (!process.isDead) this.fail(`An uncaught exception: ${error.stack}`);
      }
      await new Promise(realImmediate);
    }
    this.current = this.outside;
  }
}
