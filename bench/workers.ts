import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { startClusterRun } from "../services/cluster/cluster-run.js";
import type { RunOptions } from "../services/run.js";
import type { LoadedCase } from "../src/index.js";
import { Broker } from "../src/network/messaging/nats/broker.js";
import { packagePath } from "../src/package-path.js";

export async function connect(url: string, cluster: string): Promise<Broker> {
  const dialling = { seconds: 5, isCancelled: () => false, warn: console.error };
  return (await Broker.connect({ url }, cluster, dialling)) as Broker;
}

/** Coordinates a run in this process, on two new workers of one thread. `optionsFor` gets their process ids. */
export async function runOnWorkers(
  url: string,
  loaded: LoadedCase,
  optionsFor: (workers: number[]) => RunOptions,
): Promise<void> {
  const cluster = `bench-${randomUUID()}`;
  const broker = await connect(url, cluster);
  const command = [packagePath("bin", "silt.js"), "worker", "--cluster", cluster, "--threads", "1"];
  const workers = [0, 1].map(() =>
    spawn(process.execPath, command, { env: { ...process.env, SILT_NATS: url }, stdio: "ignore" }),
  );
  try {
    const options = optionsFor(workers.map(({ pid }) => pid as number));
    await startClusterRun(loaded, broker, { ...options, workers: 2, waitSeconds: 5 }).done;
  } finally {
    await Promise.all(workers.map((worker) => worker.kill() && once(worker, "exit")));
  }
}
