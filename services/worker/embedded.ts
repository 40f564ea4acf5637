import { randomUUID } from "node:crypto";
import type { Transport } from "../../src/network/messaging/transport.js";
import { availableBytes, type Plan } from "../../src/planning/plan.js";
import { type Pool, type PoolWatcher, type Resources, shareBlocks } from "../pool.js";
import { Threads } from "./threads.js";
import { Worker } from "./worker.js";

/** Workers in this process. Unless its share of a step would be long, the coordinator's own thread is one of them. */
export class EmbeddedPool implements Pool {
  readonly run = randomUUID();
  readonly transport: Transport;
  readonly recovers = false;
  readonly liveWorkers = 1;
  private readonly subjects: string[];
  private readonly threads: Threads;
  private readonly ownWorker?: Worker;

  constructor({ threads, inline }: Pick<Plan, "threads" | "inline">) {
    this.subjects = Array.from({ length: threads }, (_, thread) => `worker-${thread}`);
    this.threads = new Threads(this.subjects.slice(inline ? 1 : 0), {}, { threads });
    this.transport = this.threads.transport;
    this.ownWorker = inline ? new Worker(this.transport, this.subjects[0], threads) : undefined;
  }

  async gather(): Promise<Resources> {
    await this.threads.started();
    return { threads: this.subjects.length, bytes: availableBytes() };
  }

  place(blocks: number, watcher: PoolWatcher): Map<string, number[]> {
    this.threads.onFailure = watcher.lose;
    return shareBlocks(blocks, this.subjects);
  }

  async close(): Promise<void> {
    this.ownWorker?.close();
    await this.threads.close();
  }
}
