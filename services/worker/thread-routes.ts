import type { MessagePort } from "node:worker_threads";
import { ThreadTransport } from "../../src/messaging/thread-transport.js";
import { workerOf } from "../protocol.js";

/** The thread of the coordinator, registry and recorder. Workers' threads count from 0. */
export const MAIN_THREAD = -1;

export interface ThreadSetup {
  thread: number;
  threads: number;
  blocks: number;
  /** One to each other thread. */
  ports: Map<number, MessagePort>;
}

export function workerSubject(thread: number): string {
  return `worker-${thread}`;
}

export function connectThread({ ports, blocks, threads }: ThreadSetup): ThreadTransport {
  return new ThreadTransport(ports, (subject) => {
    const [, role, index] = /(block|worker)-(\d+)$/.exec(subject) ?? [];
    if (!role) return MAIN_THREAD;
    return role === "worker" ? Number(index) : workerOf(Number(index), blocks, threads);
  });
}
