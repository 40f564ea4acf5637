// Finding a loss takes seconds of idle waiting, so each run meets several faults, and the runs overlap.
import { test } from "vitest";
import { until } from "../support/cli.js";
import { atCall, atStep, during, startCluster } from "../support/cluster.js";
import { expectUndisturbed } from "../support/site.js";

function reveal(worker) {
  worker.isHidden = false;
}

test.concurrent("workers killed before any checkpoint, during one, and two at once during a recovery", async (context) => {
  const { expect } = context;
  const cluster = await startCluster(context.onTestFinished);
  const [first, second, third, spare, last] = await cluster.hire({}, {}, {}, { isHidden: true }, { isHidden: true });
  const run = cluster.run(3);
  await during(
    run,
    cluster.when(atStep(4), () => first.kill()),
  );
  await during(
    run,
    cluster.when(atCall("readField", 20), () => second.kill() ?? reveal(spare)),
  );
  await during(
    run,
    cluster.when(atCall("writeField"), () => third.kill() ?? spare.kill() ?? reveal(last)),
  );

  const log = await expectUndisturbed(expect, run);
  for (const { name } of [first, second]) expect(log).toContain(`Lost the worker ${name}.`);
  expect(log).toContain(`Placing 4 blocks on ${[second.name, third.name].sort().join(", ")}.`);
  expect(log).toContain(`Placing 4 blocks on ${last.name}.`);
  // The checkpoint of step 20 was never finished, so it is never read.
  expect(log.match(/Resumed from step \d+/g)).toEqual(["Resumed from step 10"]);
  expect(cluster.steps.filter((step) => step === 1)).toHaveLength(2);
  expect(run.summary().recoveries).toBeGreaterThanOrEqual(3);
});

test.concurrent("a frozen worker woken after it was replaced, a killed broker and a killed coordinator", async (context) => {
  const { expect } = context;
  const cluster = await startCluster(context.onTestFinished);
  const [, sleeper, spare] = await cluster.hire({}, {}, { isHidden: true });
  const run = cluster.run(2);
  await during(
    run,
    cluster.when(atStep(12), () => sleeper.kill("SIGSTOP") ?? reveal(spare)),
  );
  await during(
    run,
    cluster.when(atStep(14), () => sleeper.kill("SIGCONT")),
  );
  await sleeper.says(/The worker is free/);
  expect(run.output.log).toContain(`Lost the worker ${sleeper.name}.`);

  await during(
    run,
    cluster.when(atStep(23), () => cluster.nats.kill()),
  );
  await run.says(/Lost the connection to the broker/);
  await cluster.nats.start();

  await cluster.when(atStep(33), () => run.kill());
  expect((await run.ended).log).toMatch(/Connected to the broker again[\s\S]*Resumed from step 20/);
  const log = await expectUndisturbed(expect, cluster.run(2, ["--resume"]));
  expect(log).toContain("Resumed from step 30");
});

test.concurrent("messages split, delayed and repeated cost nothing, and each dropped one a rollback", async (context) => {
  const { expect } = context;
  const cluster = await startCluster(context.onTestFinished, { configuration: "max_payload: 4096" });
  const seen = { messages: 0, laterFrames: 0 };
  cluster.filter = ({ heartbeat, lease, frame }, forward) => {
    if (frame?.offset > 0) seen.laterFrames++;
    // NATS keeps each client's order, and beats rely on that; the actors' messages must not.
    const turn = heartbeat || lease ? 1 : seen.messages++;
    if (turn % 23 === 0) setTimeout(forward, 5);
    else forward();
    if (turn % 7 === 0 || (heartbeat ?? lease)) forward();
    if (turn % 31 === 0) setTimeout(forward, 300);
  };
  await cluster.hire({}, {});
  const run = cluster.run(2);
  const drops = [
    ({ envelope }) => envelope?.phase === "assignment",
    ({ envelope }) => envelope?.step === 12 && envelope.phase === "sums",
    ({ frame }) => frame?.offset > 0 && cluster.steps.at(-1) === 22,
  ];
  for (const matches of drops)
    await during(
      run,
      cluster.when(matches, () => "drop"),
    );
  const log = await expectUndisturbed(expect, run);
  expect(log.match(/A message was lost/g)).toHaveLength(drops.length);
  expect(seen.laterFrames).toBeGreaterThan(100);
  expect(cluster.nats.log()).not.toMatch(/maximum payload/i);
});

test.concurrent("a busy thread, a joiner and a worker's SIGTERM repeat no step", async (context) => {
  const { expect } = context;
  const cluster = await startCluster(context.onTestFinished);
  // Blocks the compute thread once, for longer than a silent worker or a standstill is borne.
  const blocker = cluster.write(
    "blocker.cjs",
    `const { Socket } = require("node:net");
    const { write } = Socket.prototype;
    let writesLeft = require("node:worker_threads").isMainThread ? -1 : 100;
    Socket.prototype.write = function (...parameters) {
      if (writesLeft-- === 0) {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 7000);
        console.log("The thread was blocked.");
      }
      return write.apply(this, parameters);
    };`,
  );
  const [leaver, joiner] = await cluster.hire({ env: { NODE_OPTIONS: `--require ${blocker}` } }, { isHidden: true });
  const run = cluster.run(1);
  await during(
    run,
    cluster.when(
      atStep(12),
      () => reveal(joiner) ?? cluster.when(({ heartbeat }) => heartbeat?.worker === joiner.name),
    ),
  );
  await during(
    run,
    cluster.when(atStep(24), () => leaver.kill("SIGTERM") ?? until(() => leaver.heartbeat.leaving)),
  );

  const log = await expectUndisturbed(expect, run);
  expect(log.match(/Handing the blocks over at step \d+/g).map((line) => line.slice(-2))).toEqual(["20", "24"]);
  expect(log.match(/Placing 4 blocks on [^.]*/g).map((line) => line.slice(20))).toEqual([
    leaver.name,
    [leaver.name, joiner.name].sort().join(", "),
    joiner.name,
  ]);
  expect(cluster.steps).toEqual(Array.from({ length: 40 }, (_, index) => index + 1));
  expect(run.summary().recoveries).toBe(0);
  expect(await leaver.ended).toMatchObject({ status: 143, stdout: expect.stringContaining("The thread was blocked.") });
});

test.concurrent("a run with no workers left can be resumed, and the next, which diverges, is not retried", async (context) => {
  const { expect } = context;
  const cluster = await startCluster(context.onTestFinished);
  const [only, next] = await cluster.hire({}, { isHidden: true, threads: 2 });
  const run = cluster.run(1, ["--wait", "1"]);
  await during(
    run,
    cluster.when(atStep(13), () => only.kill()),
  );
  const { status, stderr } = await run.ended;
  expect(stderr).toMatch(/No worker has served the run for 1 s.*--resume/);
  expect([status, run.summary().status]).toEqual([4, "failed"]);

  reveal(next);
  expect(await expectUndisturbed(expect, cluster.run(1, ["--resume"]))).toContain("Resumed from step 10");

  const unstable = cluster.run(1, ["--set", "time.dt=5"], { name: "unstable" });
  expect(await unstable.ended).toMatchObject({ status: 3, stderr: expect.stringContaining("The solution diverged") });
  expect(unstable.summary()).toMatchObject({ status: "diverged", recoveries: 0 });
  expect(next.output.log.match(/Serving the run/g)).toHaveLength(2);
});
