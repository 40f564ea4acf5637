import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { messageOf } from "../../src/errors.js";
import type { Broker } from "../../src/network/messaging/nats/broker.js";
import type { Envelope, Transport } from "../../src/network/messaging/transport.js";
import { availableBytes } from "../../src/planning/plan.js";
import { buildVersion } from "../../src/version.js";
import type { NoticeListener } from "../coordinator/notices.js";
import type { Assignment } from "../protocol.js";
import type { BlockReport } from "../subdomain/step-relay.js";
import { Threads } from "../worker/threads.js";
import {
  BEAT_MILLISECONDS,
  type Heartbeat,
  type Lease,
  leaseSchema,
  SILENT_BEATS,
  threadSubjects,
} from "./heartbeats.js";

export interface WorkerListener extends NoticeListener {
  /** A block here has finished a step. */
  onReport?(step: number, report: BlockReport): void;
}

/** Threads that work for less of a beat than this are only turning their event loops. */
const BUSY_SHARE = 0.02;

/**
 * The main thread of `silt worker`. It only passes messages between the broker and the compute threads, and beats,
 * so it stays responsive however long they compute.
 */
export class WorkerProcess {
  readonly name = `${hostname()
    .replace(/[^\w-]/g, "-")
    .slice(0, 64)}-${process.pid}-${randomBytes(3).toString("hex")}`;
  private readonly version = buildVersion();
  private readonly threads: Threads;
  private readonly warnedOf = new Set<string>();
  private run: string | null = null;
  private leaving = false;
  private silence = 0;
  private activity = 0;
  private seen = { busy: 0, messages: 0 };
  private end?: () => void;

  constructor(
    private readonly broker: Broker,
    threads: number,
    private readonly listener: WorkerListener,
  ) {
    const gateway: Transport = {
      send: (subject, envelope) => broker.send(subject, envelope),
      listen: (subject, receive) =>
        broker.listen(subject, (envelope) => void (this.admits(subject, envelope) && receive(envelope))),
    };
    this.threads = new Threads(threadSubjects(this.name, threads), gateway, threads, listener.onReport);
  }

  get isServing(): boolean {
    return this.run !== null;
  }

  /** Serves one run after another. After the signal, it resolves once its blocks have been taken over. */
  async serve(signal: AbortSignal): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    try {
      await this.threads.started();
      this.listener.onNotice?.(
        "info",
        `The worker ${this.name} is ready, with ${this.threads.subjects.length} compute threads.`,
      );
      await new Promise<void>((resolve, reject) => {
        this.end = resolve;
        this.threads.onFailure = reject;
        void this.broker.failure().then(reject);
        this.broker.hear("lease", leaseSchema, (lease) => this.consider(lease));
        timer = setInterval(() => this.beat(), BEAT_MILLISECONDS);
        const leave = (): void => {
          this.leaving = true;
          this.announce();
        };
        signal.addEventListener("abort", leave);
        if (signal.aborted) leave();
        else this.announce();
      });
    } catch (error) {
      // The run's log is where the user looks first.
      this.leaving = true;
      this.run = null;
      this.announce(messageOf(error));
      throw error;
    } finally {
      clearInterval(timer);
      await this.threads.close();
      await this.broker.close();
    }
  }

  /** Only the run that this worker serves may reach its threads. */
  private admits(subject: string, { run, body }: Envelope): boolean {
    return (
      run === this.run &&
      (!this.threads.subjects.includes(subject) || Array.isArray((body as Assignment | undefined)?.blocks))
    );
  }

  private consider({ run, version, claims, waiting }: Lease): void {
    const isClaimed = claims.includes(this.name);
    if (run === this.run) {
      this.silence = 0;
      if (!isClaimed) this.release("has released it");
    } else if (version !== this.version && !this.warnedOf.has(run)) {
      this.warnedOf.add(run);
      this.listener.onNotice?.(
        "warning",
        `The run ${run} refuses this worker: it has version ${version}, and the worker has ${this.version}.`,
      );
    } else if (this.run === null && !this.leaving && (isClaimed || waiting)) {
      if (isClaimed) {
        this.run = run;
        this.silence = 0;
        this.listener.onNotice?.("info", `Serving the run ${run}.`);
      }
      this.announce();
    }
  }

  private release(why: string): void {
    this.listener.onNotice?.("info", `The worker is free: the run ${this.run} ${why}.`);
    const dismissal: Envelope = {
      run: "",
      epoch: 0,
      step: 0,
      stage: 0,
      phase: "dismissal",
      from: this.name,
      sequence: 0,
      body: null,
    };
    for (const subject of this.threads.subjects) this.threads.transport.send(subject, dismissal);
    this.run = null;
    this.announce();
  }

  private beat(): void {
    const seen = { busy: this.threads.busyMilliseconds(), messages: this.broker.traffic.receivedMessages };
    if (seen.busy - this.seen.busy > BUSY_SHARE * BEAT_MILLISECONDS || seen.messages > this.seen.messages)
      this.activity++;
    this.seen = seen;
    if (this.run !== null && ++this.silence > SILENT_BEATS) this.release("has fallen silent");
    else this.announce();
  }

  private announce(failure?: string): void {
    const { name: worker, version, run, leaving, activity } = this;
    const threads = this.threads.subjects.length;
    this.broker.broadcast("heartbeat", {
      worker,
      version,
      threads,
      bytes: availableBytes(),
      run,
      leaving,
      activity,
      ...(failure && { failure }),
    } satisfies Heartbeat);
    if (leaving && run === null) this.end?.();
  }
}
