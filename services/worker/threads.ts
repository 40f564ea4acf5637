import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { MessageChannel, type MessagePort, Worker as Thread } from "node:worker_threads";
import { ClusterError, messageOf } from "../../src/errors.js";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";
import { packagePath } from "../../src/package-path.js";
import { roomForThreads, threadLimits } from "../../src/planning/machine/address-space.js";
import { usableCores } from "../../src/planning/machine/cores.js";
import type { BlockReport } from "../subdomain/step-relay.js";
import type { ComputeThreads, ThreadHost } from "./compute-threads.js";
import type { BrokerAccess, ConnectionNews } from "./own-connection.js";

export interface ThreadSetup {
  /** Where the thread takes its assignments. */
  subject: string;
  /** To the main thread first, then to each other compute thread. */
  ports: MessagePort[];
  /** All those of the process that compute. */
  threads: number;
  /** Whether the main thread wants each block's report of each step. */
  reports: boolean;
  /** Whether the thread may poll for messages, since no other of the process needs its core. */
  polls: boolean;
  access?: BrokerAccess;
}

export type ThreadNews = ConnectionNews | { step: number; report: BlockReport };

/** Compute threads, each with a channel to every other and to this one. */
export class Threads implements ComputeThreads {
  readonly transport: ThreadTransport;
  onFailure?: (error: ClusterError) => void;
  private readonly threads: Thread[] = [];
  private readonly starting: Promise<unknown>;

  /** `threads` counts this one too, if it computes. */
  constructor(
    private readonly subjects: readonly string[],
    private readonly host: ThreadHost = {},
    { threads = subjects.length, access }: Partial<Pick<ThreadSetup, "threads" | "access">> = {},
  ) {
    const ports: MessagePort[][] = Array.from({ length: subjects.length + 1 }, () => []);
    for (const [index, own] of ports.entries()) {
      for (const other of ports.slice(index + 1)) {
        const { port1, port2 } = new MessageChannel();
        own.push(port1);
        other.push(port2);
      }
    }
    const polls = threads > 1 && threads <= usableCores();
    this.transport = new ThreadTransport(ports[0], host.uplink, polls && threads > subjects.length);
    const room = roomForThreads();
    if (subjects.length > room) {
      const cause = `The limit on address space leaves room for ${room} more threads, not ${subjects.length}.`;
      this.starting = Promise.resolve(new ClusterError(`${cause} Raise ulimit -v, or use fewer --threads.`));
      return;
    }
    this.threads = subjects.map((subject, index) => {
      const reports = host.onReport !== undefined;
      const workerData: ThreadSetup = { subject, ports: ports[index + 1], threads, reports, polls, access };
      const entry = packagePath("dist", "services", "worker", "thread.js");
      const thread = new Thread(entry, {
        workerData,
        transferList: workerData.ports,
        execArgv: [],
        resourceLimits: threadLimits(),
      });
      thread.once("message", () => thread.on("message", (news) => this.hear(news)));
      return thread.on("error", (error) => this.onFailure?.(threadFailure(error)));
    });
    this.starting = Promise.all(this.threads.map((thread) => once(thread, "message"))).then(
      () => undefined,
      threadFailure,
    );
  }

  async started(): Promise<void> {
    const failure = await this.starting;
    if (failure) throw failure;
    while (!this.subjects.every((subject) => this.transport.reaches(subject))) await nextTurn();
  }

  busyMilliseconds(): number {
    return this.threads.reduce((sum, thread) => sum + thread.performance.eventLoopUtilization().active, 0);
  }

  async close(): Promise<void> {
    this.transport.close();
    await Promise.all(this.threads.map((thread) => thread.terminate()));
  }

  private hear(news: ThreadNews): void {
    if ("report" in news) this.host.onReport?.(news.step, news.report);
    else if ("traffic" in news) this.host.onTraffic?.(news.traffic);
    else if ("warning" in news) this.host.onWarning?.(news.warning);
    else this.onFailure?.(new ClusterError(news.failure));
  }
}

function threadFailure(error: unknown): ClusterError {
  return new ClusterError(`A compute thread failed: ${messageOf(error)}`);
}
