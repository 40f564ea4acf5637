// The entry point of a worker thread in an embedded run.
import { workerData } from "node:worker_threads";
import { connectThread, type ThreadSetup, workerSubject } from "./thread-routes.js";
import { Worker } from "./worker.js";

const setup = workerData as ThreadSetup;
new Worker(connectThread(setup), workerSubject(setup.thread));
