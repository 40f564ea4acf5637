import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { messageOf } from "../../src/errors.js";
import { addTraffic, type Bus } from "../../src/network/messaging/bus.js";
import type { Envelope, Transport } from "../../src/network/messaging/transport.js";
import { availableBytes } from "../../src/planning/plan.js";
import { buildVersion } from "../../src/version.js";
import type { NoticeListener } from "../coordinator/notices.js";
import type { Assignment } from "../protocol.js";
import type { BlockReport } from "../subdomain/step-relay.js";
import type { ComputeThreads, ThreadHost } from "../worker/compute-threads.js";
import {
  BEAT_MILLISECONDS,
  type Heartbeat,
  type Lease,
  leaseSchema,
  SILENT_BEATS,
  threadSubjects,
} from "./heartbeats.js";

export interface WorkerOptions extends NoticeListener {
  /** A block here has finished a step. */
  onReport?(step: number, report: BlockReport): void;
  threads: number;
  /** Starts a thread for each subject. */
  startThreads(subjects: readonly string[], host: ThreadHost): ComputeThreads;
  /** It must differ from every other worker's. By default it is made of the host's name and the process's id. */
  name?: string;
}

function uniqueName(): string {
  const host = hostname().replace(/[^\w-]/g, "-");
  return `${host.slice(0, 64)}-${process.pid}-${randomBytes(3).toString("hex")}`;
}

/** Threads that work for less of a beat than this are only turning their event loops. */
const BUSY_SHARE = 0.02;

/**
 * The main thread of `silt worker`. It only beats, and passes messages between the broker and the compute threads that
 * have no connection of their own, so it stays responsive however long they compute.
 */
export class WorkerProcess {
  readonly name: string;
  private readonly subjects: string[];
  private readonly version = buildVersion();
  private readonly threads: ComputeThreads;
  private readonly warnedOf = new Set<string>();
  private run: string | null = null;
  private leaving = false;
  private silence = 0;
  private activity = 0;
  private seen = { busy: 0, messages: 0 };
  private end?: () => void;

  constructor(
    private readonly broker: Bus,
    private readonly options: WorkerOptions,
  ) {
    const uplink: Transport = {
      send: (subject, envelope) => broker.send(subject, envelope),
      listen: (subject, receive) =>
        broker.listen(subject, (envelope) => void (this.admits(subject, envelope) && receive(envelope))),
    };
    this.name = options.name ?? uniqueName();
    this.subjects = threadSubjects(this.name, options.threads);
    this.threads = options.startThreads(this.subjects, {
      uplink,
      onReport: options.onReport,
      onTraffic: (traffic) => addTraffic(broker.traffic, traffic),
      onWarning: (message) => options.onNotice?.("warning", message),
    });
  }

  get isServing(): boolean {
    return this.run !== null;
  }

  /** Serves one run after another. After the signal, it resolves once its blocks have been taken over. */
  async serve(signal: AbortSignal): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    try {
      await this.threads.started();
      this.options.onNotice?.(
        "info",
        `The worker ${this.name} is ready, with ${this.subjects.length} compute threads.`,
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
      run === this.run && (!this.subjects.includes(subject) || Array.isArray((body as Assignment | undefined)?.blocks))
    );
  }

  private consider({ run, version, claims, settled, waiting }: Lease): void {
    const isClaimed = claims.includes(this.name);
    if (run === this.run) {
      this.silence = 0;
      if (!isClaimed && !settled) this.release("has released it");
    } else if (version !== this.version && !this.warnedOf.has(run)) {
      this.warnedOf.add(run);
      this.options.onNotice?.(
        "warning",
        `The run ${run} refuses this worker: it has version ${version}, and the worker has ${this.version}.`,
      );
    } else if (this.run === null && !this.leaving && (isClaimed || waiting)) {
      if (isClaimed) {
        this.run = run;
        this.silence = 0;
        this.options.onNotice?.("info", `Serving the run ${run}.`);
      }
      this.announce();
    }
  }

  private release(why: string): void {
    this.options.onNotice?.("info", `The worker is free: the run ${this.run} ${why}.`);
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
    for (const subject of this.subjects) this.threads.transport.send(subject, dismissal);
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
    const threads = this.subjects.length;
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
