// Checkpoints that are written while steps go on. The disk is held back until a chosen step, so nothing is timed.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { startRun } from "../../services/run.js";
import { Subdomain } from "../../services/subdomain/subdomain.js";
import { buildCase, DivergedError, StorageError } from "../../src/index.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import { CHECKPOINT_FILES, stepsOnDisk } from "../../src/output/folder/step-files.js";
import { TimeStepControl } from "../../src/physics/pace/time-step-control.js";
import { hasRoomForCopy } from "../../src/planning/machine/free-memory.js";
import { wide2d } from "../support/cases.js";
import { fingerprint, scratchFolder } from "../support/folders.js";

function spyOn(owner, method) {
  const spy = vi.spyOn(owner.prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Holds the checkpoint of a step back until `release`, which may be given an error for the disk to meet. */
function holdCheckpoint(step) {
  const { streamAtomically } = RunFolder.prototype;
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  spyOn(RunFolder, "streamAtomically").mockImplementation(function (name, pieces) {
    async function* held() {
      const error = name.endsWith(`0${step}.silt`) && (await released);
      if (error) throw error;
      yield* pieces;
    }
    return streamAtomically.call(this, name, held());
  });
  return release;
}

/** `acts` has what to do after some steps. */
function start(document, acts = {}, options = {}) {
  const out = join(scratchFolder(), "out");
  const onProgress = ({ step }) => acts[step]?.();
  const run = startRun(buildCase(document), { out, threads: 1, blocks: [2, 2], onProgress, ...options });
  return { run, out, stored: () => stepsOnDisk(out, CHECKPOINT_FILES) };
}

function checkpointsIn(out) {
  const folder = join(out, "checkpoints");
  return readdirSync(folder).map((name) => [name, readFileSync(join(folder, name)).subarray(-32).toString("hex")]);
}

test("steps and rows go on, and the files are those of a run that has no room for a copy", async () => {
  const release = holdCheckpoint(4);
  const seen = [];
  const { run, out, stored } = start(wide2d, {
    7: () => seen.push(stored(), run.runLog.checkpointStep, /^6,/m.test(readFileSync(join(out, "flow.csv"), "utf8"))),
    // The next checkpoint is due now, and has to wait.
    8: () => setImmediate(release),
  });
  await run.done;
  expect(seen).toEqual([[], undefined, true]);
  expect(stored()).toEqual([4, 8, 12]);

  const threaded = start(wide2d, {}, { threads: 2 });
  await threaded.run.done;
  spyOn(Subdomain, "canFreeze").mockReturnValueOnce(false);
  spyOn(Subdomain, "freeze").mockReturnValueOnce(false);
  const counted = [];
  const count = () => counted.push(cramped.run.runLog.checkpointStep);
  const cramped = start(wide2d, { 5: count, 9: count });
  await cramped.run.done;
  expect(counted).toEqual([4, 8]);
  for (const other of [threaded, cramped])
    expect([checkpointsIn(other.out), fingerprint(other.out)]).toEqual([checkpointsIn(out), fingerprint(out)]);
});

test("a request is answered, and a stop completed, only once the checkpoint is on disk", async () => {
  const release = holdCheckpoint(1);
  const events = [];
  const { run, stored } = start(
    { ...wide2d, checkpoint: { everySteps: 100 } },
    {
      1: () => void run.checkpoint().then((step) => events.push(["answered", step, stored()])),
      3: () => {
        events.push("stop");
        run.stop();
        setImmediate(release);
      },
    },
  );
  expect(await run.done).toMatchObject({ status: "stopped", steps: 3 });
  expect([events, stored()]).toEqual([
    ["stop", ["answered", 1, [1]]],
    [1, 3],
  ]);
});

const EVERY_OTHER = { ...wide2d, checkpoint: { everySteps: 2, keep: 1 } };

test("a disk that fills up meanwhile fails the run, and leaves the checkpoint before", async () => {
  const release = holdCheckpoint(4);
  const { run, stored } = start(EVERY_OTHER, { 5: () => release(new StorageError("The disk is full.")) });
  await expect(run.done).rejects.toThrow(StorageError);
  expect([stored(), run.runLog.checkpointStep]).toEqual([[2], 2]);
});

test("a blow-up meanwhile leaves the checkpoint before", async () => {
  const release = holdCheckpoint(4);
  spyOn(TimeStepControl, "check").mockImplementation(({ step }) => {
    if (step < 6) return;
    setImmediate(release);
    throw new DivergedError("Too fast.");
  });
  const { run, stored } = start(EVERY_OTHER);
  await expect(run.done).rejects.toThrow(DivergedError);
  expect(stored()).toEqual([2]);
});

test("a copy is made if it fits beside those that others may make", () => {
  const roomy = { used: 10e9, free: 20e9 };
  expect(hasRoomForCopy(500e9, [roomy])).toBe(true);
  expect(hasRoomForCopy(1e9, [{ used: 28e9, free: 2e9 }])).toBe(true);
  expect(hasRoomForCopy(4e9, [roomy, { used: 7e9, free: 1e9 }])).toBe(false);
});
