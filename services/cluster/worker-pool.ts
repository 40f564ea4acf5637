import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ClusterError } from "../../src/errors.js";
import type { Bus } from "../../src/network/messaging/bus.js";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";
import type { Transport } from "../../src/network/messaging/transport.js";
import { buildVersion } from "../../src/version.js";
import type { NoticeListener } from "../coordinator/notices.js";
import { type Pool, type PoolWatcher, type Resources, shareBlocks } from "../pool.js";
import {
  BEAT_MILLISECONDS,
  type Heartbeat,
  heartbeatSchema,
  type Lease,
  leaseSchema,
  SILENT_BEATS,
  threadSubjects,
} from "./heartbeats.js";

/** If the run waits and nothing computes or travels for this many beats, a message has been lost. */
const STALLED_BEATS = 8;

export interface WorkerPoolOptions extends NoticeListener {
  /** The workers to wait for at the start. */
  workers: number;
  /** How long a run that has lost all its workers waits for one. */
  waitSeconds: number;
}

/** The coordinator's view of the workers on a broker: who is alive, who serves this run, and whether they get on. */
export class WorkerPool implements Pool {
  readonly run = randomUUID();
  readonly transport: Transport;
  private readonly version = buildVersion();
  private readonly known = new Map<string, Heartbeat & { silence: number }>();
  private readonly refused = new Set<string>();
  private claims: string[] = [];
  /** The workers that hold blocks, and who watches them. */
  private placed: string[] = [];
  private watcher?: PoolWatcher;
  private blocks?: number;
  private isGathering = false;
  private othersWaitBeats = 0;
  private activity = 0;
  private quietBeats = 0;
  private failure?: ClusterError;
  /** What the latest worker to fail has said, until blocks are placed again. */
  private workerFailure?: string;
  private readonly timer = setInterval(() => this.beat(), BEAT_MILLISECONDS);

  constructor(
    private readonly broker: Bus,
    private readonly options: WorkerPoolOptions,
  ) {
    this.transport = new ThreadTransport([], broker);
    broker.hear("heartbeat", heartbeatSchema, (heartbeat) => this.meet(heartbeat));
    broker.hear("lease", leaseSchema, ({ run, version, waiting }) => {
      // A run of another version has no use for the workers that this one could take.
      if (waiting && run !== this.run && version === this.version) this.othersWaitBeats = 3;
    });
    void broker.failure().then((failure) => {
      this.failure = failure;
    });
  }

  get recovers(): boolean {
    return this.failure === undefined;
  }

  get liveWorkers(): number {
    return [...this.known.values()].filter(({ run }) => run === this.run).length;
  }

  get change(): Pool["change"] {
    if (this.placed.some((worker) => this.known.get(worker)?.leaving)) return "leaving";
    const hasRoom = this.placed.length < (this.blocks ?? 0) && this.othersWaitBeats === 0;
    return hasRoom && this.usable().length > this.placed.length ? "joining" : undefined;
  }

  /**
   * At the start this takes exactly the workers asked for, however long they take, unless all that came have failed.
   * Later it takes all that are of use.
   */
  async gather(isCancelled: () => boolean): Promise<Resources> {
    const { workers, waitSeconds, onNotice } = this.options;
    const [least, most] = this.blocks === undefined ? [workers, workers] : [1, this.blocks];
    let deadline = Number.POSITIVE_INFINITY;
    let reported = -1;
    this.watcher = undefined;
    this.placed = [];
    this.isGathering = true;
    this.announce();
    try {
      for (; !isCancelled(); await sleep(20)) {
        if (this.failure) throw this.failure;
        const available = this.available();
        // Holding too few would starve another run that could start.
        const chosen = available.length < least ? [] : available.slice(0, most);
        this.claim(chosen.map(({ worker }) => worker));
        if (chosen.length > 0 && chosen.every(({ run }) => run === this.run)) {
          const total = (key: "threads" | "bytes"): number => chosen.reduce((sum, worker) => sum + worker[key], 0);
          return { threads: total("threads"), bytes: total("bytes") };
        }
        if (this.blocks === undefined && (!this.workerFailure || this.known.size > 0))
          deadline = Number.POSITIVE_INFINITY;
        else deadline = Math.min(deadline, performance.now() + 1000 * waitSeconds);
        // Workers that have been claimed get time to answer, but one that never does must not hold the run for ever.
        if (performance.now() > deadline + (chosen.length === 0 ? 0 : 2 * SILENT_BEATS * BEAT_MILLISECONDS))
          throw this.noWorkersError();
        if (chosen.length === 0 && available.length !== reported)
          onNotice?.("info", `Waiting for workers: ${available.length} of ${least}.`);
        reported = available.length;
      }
      return { threads: 0, bytes: 0 };
    } finally {
      this.isGathering = false;
    }
  }

  place(blocks: number, watcher: PoolWatcher): Map<string, number[]> {
    this.blocks = blocks;
    this.workerFailure = undefined;
    this.claim(this.claims.slice(0, blocks));
    this.placed = this.claims;
    this.watcher = watcher;
    this.quietBeats = 0;
    const all = this.placed.map((worker) => threadSubjects(worker, this.known.get(worker)?.threads ?? 1));
    // With more threads than blocks, every worker gives up its last threads, so that each still has work.
    const used = all.map((subjects) => [...subjects]);
    for (let count = used.flat().length; count > blocks; count--)
      used.reduce((most, other) => (other.length > most.length ? other : most)).pop();
    const placement = shareBlocks(blocks, used.flat());
    this.options.onNotice?.("info", `Placing ${blocks} blocks on ${this.placed.join(", ")}.`);
    return new Map(all.flat().map((subject) => [subject, placement.get(subject) ?? []]));
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.claim([]);
    await this.broker.close();
  }

  private noWorkersError(): ClusterError {
    const { waitSeconds } = this.options;
    const cause = this.broker.isConnected
      ? `No worker has served the run for ${waitSeconds} s (--wait). Start workers`
      : `The broker is still out of reach after ${waitSeconds} s (--wait). Bring it back`;
    return new ClusterError(`${cause}, then run again with --resume. ${this.workerFailure ?? ""}`.trimEnd());
  }

  private usable(): Heartbeat[] {
    return [...this.known.values()].filter(({ run, leaving }) => !leaving && (run === null || run === this.run));
  }

  /** Workers that already serve this run come first. */
  private available(): Heartbeat[] {
    return this.usable().sort(
      (first, second) =>
        Number(first.run === null) - Number(second.run === null) || first.worker.localeCompare(second.worker),
    );
  }

  private meet(heartbeat: Heartbeat): void {
    const { worker, version, failure } = heartbeat;
    if (version === this.version) {
      this.known.set(worker, { ...heartbeat, silence: 0 });
      if (failure === undefined) return;
      this.workerFailure = `The worker ${worker} has failed: ${failure}`;
      this.options.onNotice?.("warning", this.workerFailure);
    } else if (!this.refused.has(worker)) {
      this.refused.add(worker);
      this.options.onNotice?.(
        "warning",
        `Refused the worker ${worker}: it has version ${version}, and this run has ${this.version}.`,
      );
    }
  }

  private claim(workers: string[]): void {
    const sorted = workers.toSorted();
    if (sorted.join() === this.claims.join()) return;
    this.claims = sorted;
    this.announce();
  }

  private announce(): void {
    const { run, version, claims } = this;
    const waiting = this.isGathering && claims.length === 0;
    const isServed = (worker: string): boolean => this.known.get(worker)?.run === run;
    const settled = claims.length > 0 && claims.length === this.liveWorkers && claims.every(isServed);
    this.broker.broadcast("lease", { run, version, claims: settled ? [] : claims, settled, waiting } satisfies Lease);
  }

  private beat(): void {
    this.othersWaitBeats = Math.max(0, this.othersWaitBeats - 1);
    for (const [worker, known] of this.known) {
      // One that is free and leaving has said its last.
      if (++known.silence > SILENT_BEATS || (known.leaving && known.run === null)) this.known.delete(worker);
    }
    const lost = this.placed.filter((worker) => this.known.get(worker)?.run !== this.run);
    const activity = this.placed.reduce(
      (sum, worker) => sum + (this.known.get(worker)?.activity ?? 0),
      this.broker.traffic.receivedMessages,
    );
    // A worker that is falling silent is the likelier cause of a standstill, and must not be given blocks again.
    const allAreHeard = this.placed.every((worker) => (this.known.get(worker)?.silence ?? 0) <= 2);
    this.quietBeats = activity === this.activity && this.watcher?.isWaiting() ? this.quietBeats + 1 : 0;
    this.activity = activity;
    if (this.failure) this.watcher?.lose(this.failure);
    else if (lost.length > 0) this.watcher?.lose(new ClusterError(`Lost the worker ${lost.join(" and ")}.`));
    else if (this.quietBeats >= STALLED_BEATS && allAreHeard)
      this.watcher?.lose(new ClusterError("A message was lost."));
    this.announce();
  }
}
