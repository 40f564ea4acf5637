import { MessageChannel, Worker as Thread } from "node:worker_threads";
import { ClusterError, messageOf } from "../../src/errors.js";
import { ThreadTransport } from "../../src/messaging/thread-transport.js";
import type { Transport } from "../../src/messaging/transport.js";
import { packagePath } from "../../src/package-path.js";
import { connectThread, MAIN_THREAD, type ThreadSetup, workerSubject } from "./thread-routes.js";
import { Worker } from "./worker.js";

/** The workers that a coordinator may place blocks on, and the transport that reaches them. */
export interface Pool {
  transport: Transport;
  /** The subject that each worker listens to. */
  workers: string[];
  /** Called if a worker is lost. */
  onLoss?: (error: Error) => void;
  close(): Promise<void>;
}

/** One worker on the caller's own thread: no message changes threads. */
export function startInlinePool(transport: Transport = new ThreadTransport()): Pool {
  const worker = new Worker(transport, workerSubject(0));
  return { transport, workers: [workerSubject(0)], close: async () => worker.close() };
}

/** Worker threads in this process, each with a channel to every other. */
export function startThreadPool(threads: number, blocks: number): Pool {
  const setups = Array.from(
    { length: threads + 1 },
    (_, index): ThreadSetup => ({ thread: MAIN_THREAD + index, threads, blocks, ports: new Map() }),
  );
  for (const [index, first] of setups.entries()) {
    for (const second of setups.slice(index + 1)) {
      const { port1, port2 } = new MessageChannel();
      first.ports.set(second.thread, port1);
      second.ports.set(first.thread, port2);
    }
  }
  const [main, ...others] = setups;
  const transport = connectThread(main);
  const running = others.map((setup) => {
    const entry = packagePath("dist", "services", "worker", "thread.js");
    const thread = new Thread(entry, { workerData: setup, transferList: [...setup.ports.values()], execArgv: [] });
    thread.on("error", (error) => pool.onLoss?.(new ClusterError(`A worker thread failed: ${messageOf(error)}`)));
    return thread;
  });
  const pool: Pool = {
    transport,
    workers: others.map(({ thread }) => workerSubject(thread)),
    async close() {
      transport.close();
      await Promise.all(running.map((thread) => thread.terminate()));
    },
  };
  return pool;
}
