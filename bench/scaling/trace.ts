// Records a run's real actors on one thread, one at a time: what each computes, and which message it needs first.

import { randomUUID } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Pool, type Resources, shareBlocks } from "../../services/pool.js";
import { Run } from "../../services/run.js";
import { Worker } from "../../services/worker/worker.js";
import { cached } from "../../src/cached.js";
import type { LoadedCase } from "../../src/index.js";
import { Mailbox } from "../../src/network/messaging/mailbox.js";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";
import type { Envelope } from "../../src/network/messaging/transport.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import { planRun } from "../../src/planning/plan.js";
import { inScratchFolder } from "../timing.js";

/** About what a message takes on the wire besides an array. */
const ENVELOPE_BYTES = 250;

export interface Message {
  id: number;
  to: string;
  bytes: number;
  /** Seconds into the task that sends it. */
  after: number;
}

/** What an actor does from taking one message until it waits again. */
export interface Task {
  actor: string;
  /** A message that was sent before the trace began is −1. */
  needs: number;
  seconds: number;
  sends: Message[];
}

export interface Trace {
  blocks: number;
  steps: number;
  /** In the order in which they ran. */
  tasks: Task[];
}

/** Takes over all mailboxes of the process, so it needs one of its own. */
class Tracer implements Pool {
  readonly run = randomUUID();
  readonly transport = new ThreadTransport();
  readonly recovers = false;
  readonly liveWorkers = 1;
  readonly tasks: Task[] = [];
  private recording = false;
  private readonly worker = new Worker(this.transport, "worker");
  private ids = new WeakMap<Envelope, number>();
  private sent = 0;
  private queue: { actor: string; envelope: Envelope; resume(): void }[] = [];
  private isDraining = false;
  private current?: Task & { started: number };

  constructor() {
    const { receive, handle } = Mailbox.prototype;
    const { transport } = this;
    const send = transport.send.bind(transport);
    const inTurn = (actor: string, envelope: Envelope, resume: () => void): void => {
      this.queue.push({ actor, envelope, resume });
      if (!this.isDraining) void this.drain();
    };
    Mailbox.prototype.receive = function (from, phase) {
      return new Promise((resolve, reject) => {
        receive
          .call(this, from, phase)
          .then((envelope) => inTurn(this.name, envelope, () => resolve(envelope)), reject);
      });
    };
    Mailbox.prototype.handle = function (phase, handler) {
      handle.call(this, phase, (envelope) => inTurn(this.name, envelope, () => handler(envelope)));
    };
    transport.send = (subject, envelope) => {
      this.note(subject.slice(subject.lastIndexOf(".") + 1), envelope);
      send(subject, envelope);
    };
  }

  record(isOn: boolean): void {
    this.recording = isOn;
  }

  async gather(): Promise<Resources> {
    return { threads: 1, bytes: Number.POSITIVE_INFINITY };
  }

  place(blocks: number): Map<string, number[]> {
    return shareBlocks(blocks, ["worker"]);
  }

  async close(): Promise<void> {
    this.worker.close();
  }

  private note(to: string, envelope: Envelope): void {
    const { current } = this;
    if (!this.recording) return;
    if (current?.actor !== envelope.from) throw new Error(`${envelope.from} has sent outside its turn.`);
    const bytes = ENVELOPE_BYTES + (envelope.body instanceof Float64Array ? envelope.body.byteLength : 0);
    this.ids.set(envelope, this.sent);
    current.sends.push({ id: this.sent++, to, bytes, after: (performance.now() - current.started) / 1000 });
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    await nextTurn();
    while (this.queue.length > 0) {
      for (const { actor, envelope, resume } of this.queue.splice(0)) {
        const task = { actor, needs: this.ids.get(envelope) ?? -1, seconds: 0, sends: [], started: performance.now() };
        const wasRecording = this.recording;
        this.current = task;
        resume();
        // An actor may give up one turn of the event loop in the middle of a task.
        await nextTurn();
        await nextTurn();
        task.seconds = (performance.now() - task.started) / 1000;
        if (this.recording || wasRecording) this.tasks.push(task);
      }
    }
    this.isDraining = false;
  }
}

/** The steps after the warm-up. */
export async function traceRun(loaded: LoadedCase, blocks: number[], warmUp: number): Promise<Trace> {
  const tracer = new Tracer();
  const plan = planRun(loaded.case, { threads: 1, blocks });
  const last = loaded.case.time.steps ?? 0;
  await inScratchFolder((out) => {
    const onProgress = ({ step }: { step: number }): void => tracer.record(step >= warmUp && step < last);
    return new Run(loaded, tracer, () => plan, RunFolder.open(out, "new"), { out, onProgress }).done;
  });
  // The last task has gone on to end the run.
  return { blocks: plan.layout.blockCount, steps: last - warmUp, tasks: tracer.tasks.slice(0, -1) };
}

/** Each actor's CPU seconds per step. */
export function secondsByActor({ tasks, steps }: Trace): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { actor, seconds } of tasks) totals.set(actor, cached(totals, actor, () => 0) + seconds / steps);
  return totals;
}
