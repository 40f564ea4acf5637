// The benchmark's replay of a cluster, on traces whose duration is known.

import { expect, test } from "vitest";
import { busiestServerBytes, replay } from "../../bench/scaling/replay.js";

const FREE = { seconds: 0, secondsPerByte: 0, latency: 0 };
const cluster = (parts) => ({ threadsPerWorker: 1, threads: FREE, wire: FREE, bytesPerSecond: Infinity, ...parts });
const task = (actor, needs, seconds, ...sends) => ({
  actor,
  needs,
  seconds,
  sends: sends.map(([id, to, bytes, after]) => ({ id, to, bytes, after })),
});
const trace = (...tasks) => ({ blocks: 3, steps: 1, tasks });

test("a message leaves within its task, and costs both ends, the latency and its bytes", () => {
  const run = trace(task("block-0", -1, 4, [0, "block-1", 100, 1]), task("block-1", 0, 8));
  const wire = { seconds: 0.5, secondsPerByte: 0.01, latency: 2 };
  expect(replay(run, cluster({ wire, bytesPerSecond: 25 }))).toBe(1 + 1.5 + 2 + 4 + 1.5 + 8);
  expect(replay(run, cluster({ wire, threadsPerWorker: 2 }))).toBe(1 + 8);
});

test("a block and its shard take turns on one core, and blocks do not", () => {
  expect(replay(trace(task("block-0", -1, 3), task("shard-0", -1, 2), task("block-1", -1, 4)), cluster())).toBe(5);
});

test("messages to one worker share its link, and count for the servers at both ends", () => {
  const run = trace(
    task("block-0", -1, 0, [0, "block-2", 10, 0]),
    task("block-1", -1, 0, [1, "block-2", 30, 0]),
    task("block-2", 0, 0),
    task("block-2", 1, 0),
  );
  expect(replay(run, cluster({ bytesPerSecond: 10 }))).toBe(4);
  expect([1, 2, 3].map((threads) => busiestServerBytes(run, threads))).toEqual([40, 40, 0]);
});

test("a trace that waits for a message that is never sent is refused", () => {
  expect(() => replay(trace(task("block-0", 7, 1)), cluster())).toThrow("stood still");
});
