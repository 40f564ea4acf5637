import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { startClusterRun } from "../services/cluster/cluster-run.js";
import { median } from "../services/coordinator/run-log.js";
import { brief, briefBytes } from "../src/brief.js";
import { tabulate } from "../src/cli/display.js";
import { acquireBuffer, releaseBuffer } from "../src/grid/buffers.js";
import { buildCase, runCase } from "../src/index.js";
import { Broker } from "../src/network/messaging/nats/broker.js";
import type { Envelope } from "../src/network/messaging/transport.js";
import { packagePath } from "../src/package-path.js";
import { CASES } from "./cases.js";
import { inChild, type Timing, timeSteps, withoutOutput } from "./timing.js";

/** In each stage: sums and placements, the normal velocity, two for the pressure, and the halos. Then the step's own two. */
const ROUNDS_PER_STEP = 3 * 6 + 2;

async function connect(url: string, cluster: string): Promise<Broker> {
  return (await Broker.connect({ url }, cluster, {
    seconds: 5,
    isCancelled: () => false,
    warn: console.error,
  })) as Broker;
}

async function timeOnWorkers(url: string): Promise<Timing> {
  const cluster = `bench-${randomUUID()}`;
  const broker = await connect(url, cluster);
  const command = [packagePath("bin", "silt.js"), "worker", "--cluster", cluster, "--threads", "1"];
  const workers = [0, 1].map(() =>
    spawn(process.execPath, command, { env: { ...process.env, SILT_NATS: url }, stdio: "ignore" }),
  );
  try {
    return await timeSteps(
      (options) =>
        startClusterRun(withoutOutput(CASES.suspension), broker, { ...options, workers: 2, waitSeconds: 5 }).done,
    );
  } finally {
    await Promise.all(workers.map((worker) => worker.kill() && once(worker, "exit")));
  }
}

/** The median time for an array to go from one connection through the broker to another. */
async function timeDelivery(url: string, length: number, count: number): Promise<number> {
  const cluster = `bench-${randomUUID()}`;
  const [sender, receiver] = await Promise.all([connect(url, cluster), connect(url, cluster)]);
  let arrive = (): void => {};
  receiver.listen("sink", ({ body }) => {
    releaseBuffer(body as Float64Array);
    arrive();
  });
  await new Promise((resolve) => setTimeout(resolve, 200));
  const seconds: number[] = [];
  for (let sequence = 0; sequence < count; sequence++) {
    const envelope: Envelope = {
      run: "",
      epoch: 0,
      step: 0,
      stage: 0,
      phase: "",
      from: "",
      sequence,
      body: acquireBuffer(length),
    };
    const started = performance.now();
    await new Promise<void>((resolve) => {
      arrive = resolve;
      sender.send("sink", envelope);
    });
    seconds.push((performance.now() - started) / 1000);
  }
  await Promise.all([sender.close(), receiver.close()]);
  return median(seconds);
}

/** Bytes that a block sends in a step of the suspension, by the number of slabs. */
async function measureTraffic(): Promise<Map<number, Timing>> {
  const traffic = new Map<number, Timing>();
  const loaded = buildCase(CASES.suspension.document, {
    overrides: ["time.steps=5", "output.fields=false", "checkpoint=false"],
  });
  for (const slabs of [4, 8, 16])
    traffic.set(slabs, await timeSteps((options) => runCase(loaded, { ...options, blocks: [1, 1, slabs] })));
  const rows = [...traffic].map(([slabs, { bytes, messages }]) => [
    String(slabs),
    briefBytes(bytes / slabs),
    brief(messages / slabs, 3),
  ]);
  console.log(`\n${tabulate([["Slabs", "Bytes per block per step", "Messages per block per step"], ...rows])}`);
  return traffic;
}

/** A step is its arithmetic, its rounds of messages, and the bytes that each process, or the one broker, must move. */
function printModel(single: Timing, bytesPerBlock: number, latency: number, rate: number): void {
  const rows = [8, 64, 512].map((cores) => {
    // One slab of 16 planes for each core, between the sizes that are worth a cluster and that one could hold.
    const cells = Math.max(256, Math.min(16 * cores, 2048));
    const scale = cells / 128;
    const compute = ((single.seconds - single.registrySeconds) * scale ** 3) / cores;
    const registry = single.registrySeconds * scale ** 3;
    const perProcess = (bytesPerBlock * scale ** 2) / rate;
    const efficiency = (wire: number): string =>
      `${((100 * compute) / (compute + registry + ROUNDS_PER_STEP * latency + wire)).toFixed(0)}%`;
    const fluidOnly = `${((100 * compute) / (compute + ROUNDS_PER_STEP * latency + perProcess)).toFixed(0)}%`;
    return [
      String(cores),
      `${cells}³`,
      brief(compute, 3),
      brief(registry, 3),
      brief(perProcess, 3),
      fluidOnly,
      efficiency(perProcess),
      efficiency(cores * perProcess),
    ];
  });
  const head = [
    "Cores",
    "Grid",
    "Blocks (s)",
    "Registry (s)",
    "Wire (s)",
    "Few particles",
    "Suspension",
    "…through one link",
  ];
  console.log(`\nA model of the efficiency, not a measurement:\n${tabulate([head, ...rows])}`);
}

export async function benchCluster(url: string, repeat: number): Promise<void> {
  const pairs: [embedded: number, cluster: number][] = [];
  for (let turn = 0; turn < repeat; turn++)
    pairs.push([(await inChild<Timing>("suspension", 2)).seconds, (await timeOnWorkers(url)).seconds]);
  const [embedded, cluster] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  console.log(
    `suspension: ${brief(embedded, 3)} s a step on 2 threads, ${brief(cluster, 3)} s on 2 workers: ${brief(cluster / embedded, 3)} times.`,
  );
  const latency = await timeDelivery(url, 1, 500);
  const rate = 2 ** 23 / (await timeDelivery(url, 2 ** 20, 30));
  console.log(`A small message takes ${brief(1000 * latency, 2)} ms; large ones move at ${briefBytes(rate)}/s.`);
  const traffic = await measureTraffic();
  printModel(await inChild<Timing>("suspension", 1), (traffic.get(16)?.bytes ?? 0) / 16, latency, rate);
}
