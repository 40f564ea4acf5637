import { randomUUID } from "node:crypto";
import { ThreadTransport } from "../../src/messaging/thread-transport.js";
import type { Transport } from "../../src/messaging/transport.js";
import { availableBytes, type Plan } from "../plan.js";
import { type Pool, type PoolWatcher, shareBlocks } from "../pool.js";
import { Threads } from "./threads.js";
import { Worker } from "./worker.js";

/** Workers in this process: compute threads, or for a small run the coordinator's own thread. */
export class EmbeddedPool implements Pool {
  readonly run = randomUUID();
  readonly transport: Transport;
  readonly recovers = false;
  readonly liveWorkers = 1;
  private readonly subjects: string[];
  private readonly host: Threads | Worker;

  constructor({ threads, inline }: Pick<Plan, "threads" | "inline">) {
    this.subjects = Array.from({ length: threads }, (_, thread) => `worker-${thread}`);
    if (inline) {
      this.transport = new ThreadTransport();
      this.host = new Worker(this.transport, this.subjects[0]);
    } else {
      this.host = new Threads(this.subjects);
      this.transport = this.host.transport;
    }
  }

  async gather(): Promise<{ threads: number; bytes: number }> {
    if (this.host instanceof Threads) await this.host.started();
    return { threads: this.subjects.length, bytes: availableBytes() };
  }

  place(blocks: number, watcher: PoolWatcher): Map<string, number[]> {
    if (this.host instanceof Threads) this.host.onFailure = watcher.lose;
    return shareBlocks(blocks, this.subjects);
  }

  async close(): Promise<void> {
    await this.host.close();
  }
}
