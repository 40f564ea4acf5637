// How a run's process ends, dies or freezes, and what its folder then shows.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startRun } from "../../services/run.js";
import { buildCase, readResults, readSeries, readSummary } from "../../src/index.js";
import { FolderLock } from "../../src/output/folder/folder-lock.js";
import { LOCK } from "../../src/output/folder/lock-holder.js";
import { compileFileLayer, contentsOf, startChild, temporaryFolder } from "../output/support.js";
import { endless2d } from "../support/cases.js";
import { silt, startSilt, until } from "../support/cli.js";
import { startCluster } from "../support/cluster.js";
import { caseOnDisk, fingerprint } from "../support/folders.js";
import { simulate } from "../support/simulate.js";
import { expectUndisturbed } from "../support/site.js";

const lastStepIn = (out) => readSeries(join(out, "flow.csv")).step.at(-1);
const statusOf = async (out) => JSON.parse((await silt(["status", out, "--json"])).stdout);

/** Makes the lock's holder one that this machine cannot see. */
function moveHolderElsewhere(out) {
  const file = join(out, LOCK, readdirSync(join(out, LOCK))[0]);
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), host: "elsewhere" }));
}

test("--max-wall stops a run with a checkpoint and status 0, and its folder goes on to the same bits", async () => {
  const { path, out } = caseOnDisk(endless2d);
  const { status, stdout } = await silt(["run", path, "--out", out, "--max-wall", "4s"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/limit on wall time[\s\S]*Add --resume/)]);
  const { state, step, checkpointStep } = await statusOf(out);
  expect([state, checkpointStep]).toEqual(["stopped", step]);
  const longer = `time.steps=${step + 5}`;
  expect((await silt(["run", out, "--resume", "--set", longer], { env: { SILT_MAX_WALL: "1h" } })).status).toBe(0);
  expect(fingerprint(out)).toEqual(fingerprint((await simulate(endless2d, { set: [longer] })).out));
});

test("a deadline ends a paused run", async () => {
  const out = temporaryFolder();
  const run = startRun(buildCase(endless2d), { out, threads: 1, deadline: performance.now() + 3000 });
  await run.pause();
  expect((await run.done).status).toBe("stopped");
  expect(await statusOf(out)).toMatchObject({ state: "stopped", step: 0, checkpointStep: 0 });
});

test("--max-wall ends a comparison, and starts no further method", async () => {
  const { path, out } = caseOnDisk(endless2d);
  const { status, stdout } = await silt(["compare", path, "--out", out, "--methods", "ibm,dffd", "--max-wall", "2s"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/ibm +stopped[\s\S]*dffd +waiting[\s\S]*--resume/)]);
});

test("--max-wall ends the wait for workers, and the folder is resumed once they come", async () => {
  const cluster = await startCluster(onTestFinished);
  const waiting = cluster.run(1, [], { name: "waiting" });
  await waiting.says(/Waiting for workers/);
  expect((await statusOf(waiting.out)).state).toBe("waiting");
  waiting.kill();
  const run = cluster.run(1, ["--max-wall", "8s"]);
  expect((await run.ended).status).toBe(0);
  expect(run.summary()).toMatchObject({ status: "stopped", steps: 0, warnings: expect.any(Array) });
  await cluster.hire({});
  const resumed = cluster.silt(["run", run.out, "--resume", "--nats", cluster.nats.url]);
  expect(await expectUndisturbed(expect, { ...run, ...resumed })).toMatch(/Nothing to resume/);
});

test("status follows a folder, and no reader shows a killed run as running", async () => {
  const { path, out } = caseOnDisk(endless2d);
  const run = startSilt(["run", path, "--out", out]);
  await until(() => readSummary(out).status === "running");
  const watcher = startSilt(["status", out, "--watch"], { env: { SILT_GRPC: "127.0.0.1:1" } });
  await until(() => /State +running[\s\S]*Time left +\d/.test(watcher.output.stdout));
  run.child.kill("SIGKILL");
  const { status, stdout } = await watcher.ended;
  expect([status, stdout.trim().split("\n\n").at(-1)]).toEqual([
    0,
    expect.stringMatching(/State +failed[\s\S]*Error +The run's process is gone/),
  ]);
  // A refused start clears the dead run's lock.
  expect((await silt(["run", path, "--out", out])).status).toBe(2);
  expect(readResults(out).summary).toMatchObject({ status: "failed" });
  expect(readResults(out).summary).not.toHaveProperty("secondsLeft");
  await silt(["report", out]);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain('"status":{"text":"failed"');
});

test("a frozen run on another host is taken over, and changes nothing when it wakes", async () => {
  const document = { ...endless2d, checkpoint: { everySteps: 100 }, output: { series: { everySteps: 1 } } };
  const { path, out } = caseOnDisk(document);
  const frozen = startSilt(["run", path, "--out", out]);
  await until(() => lastStepIn(out) > 150);
  moveHolderElsewhere(out);
  expect((await statusOf(out)).state).toBe("running");
  expect((await silt(["run", out, "--resume"])).status).toBe(4);
  frozen.child.kill("SIGSTOP");
  await until(() => readSummary(out).status === "failed");
  const set = `time.steps=${lastStepIn(out) + 10}`;
  expect((await silt(["run", out, "--resume", "--set", set])).status).toBe(0);
  writeFileSync(join(out, "report.html"), "the successor's");
  const before = contentsOf(out);
  frozen.child.kill("SIGCONT");
  expect((await frozen.ended).status).toBe(4);
  expect(contentsOf(out)).toEqual(before);
  expect(fingerprint(out)).toEqual(fingerprint((await simulate(document, { set: [set] })).out));
});

test("a holder on another host keeps its lock through a step that never yields", async () => {
  const path = temporaryFolder();
  const script = `
    RunFolder.open(${JSON.stringify(path)}, "new");
    await new Promise((resolve) => setTimeout(resolve, 600));
    console.log("busy");
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);`;
  await startChild(await compileFileLayer(), script).nextLine();
  moveHolderElsewhere(path);
  expect(() => FolderLock.acquire(path, 30_000)).toThrow("in use by a live run");
  expect(existsSync(join(path, LOCK))).toBe(true);
});
