import { once } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { MessageChannel, type MessagePort, Worker as Thread } from "node:worker_threads";
import { ClusterError, messageOf } from "../../src/errors.js";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";
import type { Transport } from "../../src/network/messaging/transport.js";
import { packagePath } from "../../src/package-path.js";
import { roomForThreads, threadLimits } from "../../src/planning/machine/address-space.js";
import type { Host } from "../subdomain/subdomain.js";

export interface ThreadSetup {
  /** Where the thread takes its assignments. */
  subject: string;
  /** To the main thread first, then to each other compute thread. */
  ports: MessagePort[];
  /** All those of the process that compute. */
  threads: number;
  /** Whether the main thread wants each block's report of each step. */
  reports: boolean;
}

/** Compute threads, each with a channel to every other and to this one. */
export class Threads {
  readonly transport: ThreadTransport;
  onFailure?: (error: ClusterError) => void;
  private readonly threads: Thread[] = [];
  private readonly starting: Promise<unknown>;

  constructor(
    readonly subjects: readonly string[],
    uplink?: Transport,
    threads = subjects.length,
    onReport?: Host["onReport"],
  ) {
    const ports: MessagePort[][] = Array.from({ length: subjects.length + 1 }, () => []);
    for (const [index, own] of ports.entries()) {
      for (const other of ports.slice(index + 1)) {
        const { port1, port2 } = new MessageChannel();
        own.push(port1);
        other.push(port2);
      }
    }
    this.transport = new ThreadTransport(ports[0], uplink);
    const room = roomForThreads();
    if (subjects.length > room) {
      const cause = `The limit on address space leaves room for ${room} more threads, not ${subjects.length}.`;
      this.starting = Promise.resolve(new ClusterError(`${cause} Raise ulimit -v, or use fewer --threads.`));
      return;
    }
    this.threads = subjects.map((subject, index) => {
      const workerData: ThreadSetup = { subject, ports: ports[index + 1], threads, reports: onReport !== undefined };
      const entry = packagePath("dist", "services", "worker", "thread.js");
      const thread = new Thread(entry, {
        workerData,
        transferList: workerData.ports,
        execArgv: [],
        resourceLimits: threadLimits(),
      });
      thread.once("message", () => thread.on("message", ([step, report]) => onReport?.(step, report)));
      return thread.on("error", (error) => this.onFailure?.(threadFailure(error)));
    });
    this.starting = Promise.all(this.threads.map((thread) => once(thread, "message"))).then(
      () => undefined,
      threadFailure,
    );
  }

  /** Resolves once every thread can be sent its assignment. */
  async started(): Promise<void> {
    const failure = await this.starting;
    if (failure) throw failure;
    while (!this.subjects.every((subject) => this.transport.reaches(subject))) await nextTurn();
  }

  /** The time that the threads have spent working. It can be read while they are busy. */
  busyMilliseconds(): number {
    return this.threads.reduce((sum, thread) => sum + thread.performance.eventLoopUtilization().active, 0);
  }

  async close(): Promise<void> {
    this.transport.close();
    await Promise.all(this.threads.map((thread) => thread.terminate()));
  }
}

function threadFailure(error: unknown): ClusterError {
  return new ClusterError(`A compute thread failed: ${messageOf(error)}`);
}
