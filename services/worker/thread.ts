// The entry point of a compute thread.
import { parentPort, workerData } from "node:worker_threads";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";
import type { ThreadSetup } from "./threads.js";
import { Worker } from "./worker.js";

const { subject, ports, threads, reports } = workerData as ThreadSetup;
new Worker(
  new ThreadTransport(ports, ports[0]),
  subject,
  threads,
  (...report) => reports && parentPort?.postMessage(report),
);
parentPort?.postMessage("started");
