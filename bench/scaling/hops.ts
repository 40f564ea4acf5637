// What a message costs on this machine, from arrays that go to and fro within this thread.

import { randomUUID } from "node:crypto";
import { MessageChannel } from "node:worker_threads";
import { brief, briefBytes } from "../../src/brief.js";
import { acquireBuffer, releaseBuffer } from "../../src/grid/buffers.js";
import { Mailbox } from "../../src/network/messaging/mailbox.js";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";
import type { Transport } from "../../src/network/messaging/transport.js";
import { connect } from "../workers.js";
import type { Cluster } from "./replay.js";

export type Hops = Omit<Cluster, "threadsPerWorker">;

const SMALL = { length: 64, count: 4000 };
const LARGE = { length: 2 ** 15, count: 400 };
/** For a sleeping thread to wake, which one thread cannot measure. */
const WAKING_SECONDS = 2e-5;

/** Per message, the wall time and this process's CPU time, which is that of both ends. */
async function bounce(ends: Transport[], { length, count }: typeof SMALL): Promise<{ wall: number; cpu: number }> {
  const scope = { run: randomUUID(), epoch: 0 };
  const mailboxes = ends.map((end, index) => new Mailbox(end, scope, `end-${index}`));
  const pass = async (): Promise<void> => {
    for (let index = 0; index < count; index++) {
      const [from, to] = [mailboxes[index % 2], mailboxes[(index + 1) % 2]];
      from.send(to.name, "array", acquireBuffer(length));
      releaseBuffer(await to.receiveInStage(from.name, "array"));
    }
  };
  await pass();
  const [started, used] = [performance.now(), process.cpuUsage()];
  await pass();
  const { user, system } = process.cpuUsage(used);
  for (const mailbox of mailboxes) mailbox.close();
  return { wall: (performance.now() - started) / 1000 / count, cpu: (user + system) / 1e6 / count };
}

/** Over the broker at this address. What is not the ends' CPU time is the server's. */
export async function measureHops(url: string): Promise<Hops> {
  const { port1, port2 } = new MessageChannel();
  const threads = [port1, port2].map((port) => new ThreadTransport([port], port));
  const between = await bounce(threads, SMALL);
  port1.close();
  const cluster = `bench-${randomUUID()}`;
  const brokers = await Promise.all([connect(url, cluster), connect(url, cluster)]);
  const [small, large] = [await bounce(brokers, SMALL), await bounce(brokers, LARGE)];
  await Promise.all(brokers.map((broker) => broker.close()));
  const bytes = 8 * (LARGE.length - SMALL.length);
  const serverSeconds = ({ wall, cpu }: typeof small): number => Math.max(0, wall - cpu);
  return {
    threads: { seconds: between.cpu / 2, secondsPerByte: 0, latency: WAKING_SECONDS },
    wire: {
      seconds: small.cpu / 2,
      secondsPerByte: (large.cpu - small.cpu) / 2 / bytes,
      latency: serverSeconds(small),
    },
    bytesPerSecond: bytes / Math.max(serverSeconds(large) - serverSeconds(small), 1e-9),
  };
}

/** Between machines a message passes two servers, and a network of 10 Gbit/s and 0.1 ms. */
export function acrossMachines({ threads, wire, bytesPerSecond }: Hops): Hops {
  return {
    threads,
    wire: { ...wire, latency: 2 * wire.latency + 1e-4 },
    bytesPerSecond: Math.min(bytesPerSecond, 1.25e9),
  };
}

export function describeHops({ threads, wire, bytesPerSecond }: Hops): string {
  const micro = (seconds: number): string => `${brief(1e6 * seconds, 2)} µs`;
  return (
    `A message costs each end ${micro(threads.seconds)} between threads. Between workers it costs each ` +
    `${micro(wire.seconds)} and ${brief(1e9 * wire.secondsPerByte, 2)} ns a byte, and travels for ` +
    `${micro(wire.latency)} and at ${briefBytes(bytesPerSecond)}/s.`
  );
}
