import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readSummary } from "../../src/index.js";
import { channel3d, stream2d } from "../support/cases.js";
import { launch, SILT, silt, startSilt, until } from "../support/cli.js";
import { caseOnDisk, fingerprint, lastStepIn } from "../support/folders.js";
import { simulate } from "../support/simulate.js";

const checkpointsIn = (out) => readdirSync(join(out, "checkpoints")).sort();
const endless = { ...stream2d, particles: stream2d.particles.slice(2), time: { steps: 1e9 } };

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s stops a run with a checkpoint, and until then its folder is refused to others", async (signal, status) => {
  const { path, out } = caseOnDisk(endless);
  const first = startSilt(["run", path, "--out", out]);
  await until(() => lastStepIn(out) > 0);
  expect(readSummary(out).status).toBe("running");
  const second = await silt(["run", path, "--out", out, "--overwrite"]);
  expect(second).toMatchObject({ status: 4, stderr: expect.stringContaining(`${first.child.pid}`) });
  first.child.kill(signal);
  expect((await first.ended).status).toBe(status);
  const summary = readSummary(out);
  expect(summary).toMatchObject({ status: "stopped", steps: lastStepIn(out) });
  expect(checkpointsIn(out)).toEqual([`step-${String(summary.steps).padStart(9, "0")}.silt`]);
});

test("a finished run is neither replaced by accident nor resumed with other physics", async () => {
  const { out } = await simulate(stream2d);
  const snapshot = () => [fingerprint(out), readFileSync(join(out, "case.yaml"), "utf8"), readSummary(out)];
  const before = snapshot();
  await expect(simulate(stream2d, { out })).rejects.toThrow(/--resume.*--overwrite/);
  const changed = simulate(stream2d, { out, mode: "resume", set: ["fluid.viscosity=0.03"] });
  await expect(changed).rejects.toThrow(/fluid.viscosity was 0.02 and is now 0.03/);
  expect(snapshot()).toEqual(before);
  expect((await simulate(stream2d, { out, mode: "overwrite", set: ["time.steps=2"] })).table("flow").step.at(-1)).toBe(
    2,
  );
});

test.each([
  ["truncated", (file) => truncateSync(file, 5000)],
  ["corrupted", (file) => writeFileSync(file, readFileSync(file).fill(7, 9000, 9001))],
])("a %s checkpoint is reported and the one before it is used", async (_, damage) => {
  const document = { ...stream2d, checkpoint: { everySteps: 10 } };
  const { out } = await simulate(document, { set: ["time.steps=20"] });
  damage(join(out, "checkpoints", "step-000000020.silt"));
  const { notices } = await simulate(document, { out, mode: "resume" });
  expect(notices.join("\n")).toMatch(/step-000000020.*checksum[\s\S]*Resumed from step 10/);
  expect(fingerprint(out)).toEqual(fingerprint((await simulate(document)).out));
});

test("a disk that takes no more gives status 4 and leaves the last checkpoint whole", async () => {
  const document = { ...stream2d, output: { ...stream2d.output, fields: false } };
  const { path, out } = caseOnDisk(document);
  await simulate(document, { out, set: ["time.steps=20"] });
  const command = [process.execPath, SILT, "run", path, "--out", out, "--resume"];
  // The limit on file size lets the CSV files grow, but no checkpoint.
  const limited = await launch("bash", ["-c", 'ulimit -f 30; exec "$@"', "bash", ...command]).ended;
  expect(limited).toMatchObject({ status: 4, stderr: expect.stringMatching(/^error: .*step-000000040/m) });
  expect([readSummary(out).status, checkpointsIn(out)]).toEqual(["failed", ["step-000000020.silt"]]);
  await simulate(document, { out, mode: "resume" });
  expect(fingerprint(out)).toEqual(fingerprint((await simulate(document)).out));
});

test("a blow-up gives status 3 with its step and cause, and the last good checkpoint outlives it", async () => {
  const document = {
    ...endless,
    fluid: { viscosity: 0.2, initialVelocity: [-1, 0] },
    checkpoint: { everySteps: 1, keep: 1 },
  };
  const { path, out } = caseOnDisk(document);
  await simulate(document, { out, set: ["time.steps=10"] });
  const tooLong = ["--set", "time.dt=0.02", "--set", "time.viscosity=explicit"];
  const { status, stderr } = await silt(["run", path, "--out", out, "--resume", ...tooLong]);
  expect(stderr).toMatch(/error: The solution diverged at step \d\d .*above the viscous limit/);
  expect([status, readSummary(out).status]).toEqual([3, "diverged"]);
  expect(checkpointsIn(out)).toEqual(["step-000000010.silt"]);
  expect(readFileSync(join(out, "flow.csv"), "utf8")).not.toMatch(/NaN|Infinity/);
  await simulate(document, { out, mode: "resume", set: ["time.steps=15"] });
  expect(fingerprint(out)).toEqual(fingerprint((await simulate(document, { set: ["time.steps=15"] })).out));
});

test("an adaptive step that collapses stops the run", async () => {
  const boundaries = { "y+": { type: "wall", velocity: ["1 / abs(0.7071 - t)", 0] } };
  const run = simulate({ ...endless, boundaries, particles: [], fluid: { viscosity: 0.02 }, time: { end: 1 } });
  await expect(run).rejects.toMatchObject({ exitStatus: 3, message: expect.stringMatching(/at step \d+.*collapsed/) });
});

test("a particle that blows up across threads is named, and the run does not hang", async () => {
  const run = simulate(channel3d, { blocks: [1, 1, 2], threads: 2, set: ["time.dt=1e200"] });
  await expect(run).rejects.toMatchObject({ exitStatus: 3, message: expect.stringMatching(/step 1 .*particle \d/) });
});

test("a stop keeps its work even with no checkpoints asked for, and a resume with nothing to do keeps the timing", async () => {
  const controller = new AbortController();
  const document = { ...stream2d, checkpoint: false };
  const { out } = await simulate(document, {
    signal: controller.signal,
    onProgress: ({ step }) => step === 5 && controller.abort(),
  });
  const { notices, summary } = await simulate(document, { out, mode: "resume", set: ["time.steps=5"] });
  expect(notices.join()).toMatch(/Resumed from step 5/);
  expect(summary.secondsPerStep).toBeGreaterThan(0);
});

test("a free particle that a prescribed one crushes draws a warning, and the error says so", async () => {
  const particles = [
    { diameter: 0.8, density: 2, position: [2, 0.4] },
    { diameter: 0.8, position: [2, 1.3], motion: "prescribed", velocity: [0, -1] },
  ];
  const notices = [];
  const document = {
    domain: { size: [4, 3], cells: [32, 24] },
    fluid: { viscosity: 0.02 },
    particles,
    contact: { friction: 5 },
    time: { end: 2 },
  };
  await expect(simulate(document, { onNotice: (_, message) => notices.push(message) })).rejects.toThrow(/prescribed/);
  expect(notices).toEqual([expect.stringMatching(/overlap by .*crushing/)]);
});
