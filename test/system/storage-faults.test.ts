// Losses that strike while the slabs are cut anew, or while a checkpoint is written beside the steps.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { cloud2d, wide2d } from "../support/cases.js";
import { until } from "../support/cli.js";
import { atCall, atStep, during, startCluster } from "../support/cluster.js";
import { fingerprint } from "../support/folders.js";

/** Expects the run to end as one in a single process does. Returns its log. */
async function expectCalm(expect, cluster, run, options) {
  const { status, log } = await run.ended;
  expect(status, log).toBe(0);
  const calm = cluster.silt(["run", options.path, "--out", `${run.out}-calm`, "--blocks", options.blocks]);
  await calm.says(/Finished/);
  expect(fingerprint(run.out)).toEqual(fingerprint(`${run.out}-calm`));
  return log;
}

test.concurrent("a hand-over at the step of a re-cut, and a worker killed within the re-cut", async (context) => {
  const { expect } = context;
  const cluster = await startCluster(context.onTestFinished);
  const [leaver, victim] = await cluster.hire({}, {}, {});
  const options = {
    path: cluster.write("cloud.yaml", JSON.stringify({ ...cloud2d, checkpoint: false })),
    blocks: "1x4",
  };
  const run = cluster.run(3, [], options);
  await during(
    run,
    cluster.when(atStep(100), () => leaver.kill("SIGTERM") ?? until(() => leaver.heartbeat.leaving)),
  );
  // The first epoch is handed over, the second is cut anew, and the third loads the moved state.
  const isLoading = (message) => atCall("writeField")(message) && message.envelope.epoch === 2;
  await during(
    run,
    cluster.when(isLoading, () => victim.kill()),
  );
  const log = await expectCalm(expect, cluster, run, options);
  expect(log.match(/Resumed from step \d+/g)).toEqual(["Resumed from step 100", "Resumed from step 100"]);
  expect(run.summary().recoveries).toBe(1);
  expect(readdirSync(join(run.out, "checkpoints"))).toEqual(["step-000000100.silt"]);
});

test.concurrent("a piece of a frozen copy is lost, and then a worker that holds one", async (context) => {
  const { expect } = context;
  const cluster = await startCluster(context.onTestFinished);
  const [victim] = await cluster.hire({}, {});
  const document = { ...wide2d, output: { series: false, fields: false } };
  const options = { path: cluster.write("wide.yaml", JSON.stringify(document)), blocks: "1x4" };
  const run = cluster.run(2, [], options);
  const isWanted = ({ envelope }) => envelope?.phase === "piece-wanted";
  await during(
    run,
    cluster.when(isWanted, () => "drop"),
  );
  await run.says(/A message was lost/);
  // Steps went on until the next checkpoint was due.
  expect(Math.max(...cluster.steps)).toBe(8);
  await during(
    run,
    cluster.when(
      (message) => isWanted(message) && message.envelope.step >= 8,
      () => victim.kill(),
    ),
  );
  const log = await expectCalm(expect, cluster, run, options);
  expect(log.match(/Resumed from step \d+/g)).toEqual(["Resumed from step 4"]);
});
