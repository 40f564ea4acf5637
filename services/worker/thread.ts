// The entry point of a compute thread.
import { parentPort, workerData } from "node:worker_threads";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";
import type { ThreadNews, ThreadSetup } from "./threads.js";
import { Worker } from "./worker.js";

const { subject, ports, threads, polls, reports, access } = workerData as ThreadSetup;
const tell = (news: ThreadNews): void => parentPort?.postMessage(news);
// The NATS client is loaded only in a cluster.
const connection = access && new (await import("./own-connection.js")).OwnConnection(access, tell);
const transport = new ThreadTransport(ports, ports[0], polls);
new Worker(transport, subject, threads, {
  onReport(step, report) {
    if (reports) tell({ step, report });
  },
  prepare: async (assignment) => transport.bypassUplink(await connection?.transportFor(assignment)),
});
parentPort?.postMessage("started");
