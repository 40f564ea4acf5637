// What a run leaves when it is copied, killed or stopped at a bad moment.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startRun } from "../../services/run.js";
import { buildCase, readSummary } from "../../src/index.js";
import { LOCK } from "../../src/output/folder/lock-holder.js";
import { temporaryFolder } from "../output/support.js";
import { endless2d } from "../support/cases.js";
import { silt, startSilt, until } from "../support/cli.js";
import { startCluster } from "../support/cluster.js";
import { caseOnDisk } from "../support/folders.js";

test("the copy of a live run's folder is not running, and can be resumed while the first stays locked", async () => {
  const { path, out } = caseOnDisk(endless2d);
  const run = startSilt(["run", path, "--out", out]);
  await until(() => readSummary(out).status === "running");
  const copy = temporaryFolder();
  for (const name of [LOCK, "summary.json", "case.yaml"])
    cpSync(join(out, name), join(copy, name), { recursive: true });
  await until(() => readSummary(copy).status === "failed");
  expect((await silt(["run", copy, "--resume", "--set", "time.steps=3"])).status).toBe(0);
  expect((await silt(["run", out, "--resume"])).status).toBe(4);
  run.child.kill("SIGKILL");
});

test("the summary is never behind a checkpoint", async () => {
  const out = temporaryFolder();
  const document = { ...endless2d, time: { steps: 12 }, checkpoint: { everySteps: 5 } };
  const stored = [];
  const onProgress = () => stored.push(readSummary(out).steps);
  await startRun(buildCase(document), { out, threads: 1, onProgress }).done;
  expect(stored[5]).toBe(5);
  expect(stored[10]).toBe(10);
});

test("a limit on wall time in which no step fits says so, and leaves no lasting warning", async () => {
  const { path, out } = caseOnDisk(endless2d);
  const { status, stdout } = await silt(["run", path, "--out", out, "--max-wall", "0.1s"]);
  expect([status, stdout]).toEqual([0, expect.stringContaining("no room for a single step")]);
  expect(readSummary(out).warnings).toEqual([]);
});

test("a run that is stopped with no worker says where a resume will start", async () => {
  const cluster = await startCluster(onTestFinished);
  const run = cluster.run(1, ["--set", "time.steps=100000", "--set", "checkpoint.everySteps=100000"]);
  const [worker] = await cluster.hire({});
  await run.says(/step 1 /);
  worker.kill();
  await run.says(/Rolling back/);
  run.kill("SIGTERM");
  expect(await run.ended).toMatchObject({ status: 143, log: expect.stringContaining("goes back to step 0") });
});
