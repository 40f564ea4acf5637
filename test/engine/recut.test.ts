import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startRun } from "../../services/run.js";
import { buildCase } from "../../src/index.js";
import { CheckpointStore } from "../../src/output/checkpoint/store.js";
import { RunFolder } from "../../src/output/folder/run-folder.js";
import { cloud2d } from "../support/cases.js";
import { fingerprint, scratchFolder } from "../support/folders.js";
import { expectAgreement, simulate } from "../support/simulate.js";

const blocks = [1, 4];
const RECUT = 100;

/** `cuts` has those that each step was taken on. `act` is called after each. */
async function follow(document, { act, out = join(scratchFolder(), "out"), set, ...options } = {}) {
  const [cuts, notices] = [[], []];
  const run = startRun(buildCase(document, { overrides: set }), {
    out,
    blocks,
    threads: 1,
    onNotice: (_, message) => notices.push(message),
    onProgress({ step }) {
      cuts[step] = run.runLog.layout.cuts.join();
      act?.(step, run);
    },
    ...options,
  });
  return { summary: await run.done, run, out, cuts, notices };
}

test("a re-cut leaves no trace, and the bits are the same on threads and from a resume on either side of it", async () => {
  const long = await follow({ ...cloud2d, checkpoint: false }, { threads: 2 });
  expect(long.cuts[1]).not.toBe("20,40,60");
  expect([long.cuts[RECUT], long.cuts.at(-1)]).toEqual([long.cuts[1], long.cuts[RECUT + 1]]);
  expect(long.cuts[RECUT + 1]).not.toBe(long.cuts[RECUT]);
  expect([long.notices, long.summary.recoveries, long.run.runLog.checkpointStep]).toEqual([[], 0, undefined]);
  expect(readdirSync(long.out).filter((name) => /checkpoint|scratch/.test(name))).toEqual([]);

  const { out } = await follow(cloud2d, { set: [`time.steps=${RECUT - 1}`] });
  const stopped = await follow(cloud2d, { out, mode: "resume", act: (_, run) => run.stop() });
  expect(stopped.summary).toMatchObject({ status: "stopped", steps: RECUT });
  await follow(cloud2d, { out, mode: "resume", set: [`time.steps=${RECUT + 1}`] });
  await follow(cloud2d, { out, mode: "resume" });
  expect(fingerprint(out)).toEqual(fingerprint(long.out));
});

test("a resume on other blocks cuts them by cost, and agrees with one block", async () => {
  const set = ["time.steps=12"];
  const first = await simulate(cloud2d, { blocks, set: ["time.steps=6"] });
  const { cuts } = await follow(cloud2d, { out: first.out, mode: "resume", blocks: [2, 3], set });
  expect(cuts[7].split(",").map((cut) => cut < 30)).toEqual([true, true]);
  expectAgreement(await simulate(cloud2d, { set }), first, 1e-9);
});

test("a run whose checkpoint has no cuts keeps even slabs", async () => {
  const { out } = await simulate(cloud2d, { blocks, set: ["time.steps=1"] });
  const folder = RunFolder.open(out, "resume");
  const store = new CheckpointStore(folder);
  const checkpoint = await store.openNewest(expect.unreachable);
  const sections = [];
  for (const name of ["u", "v", "p", "forcing", "particles", "contacts", "markers"]) {
    const length = checkpoint.lengthOf(name);
    sections.push({ name, length, chunks: [await checkpoint.read(name, 0, length)] });
  }
  await checkpoint.close();
  await store.write(1, { ...checkpoint.header, slabs: undefined }, sections);
  folder.close();
  for (const steps of [2, 3]) {
    const { cuts } = await follow(cloud2d, { out, mode: "resume", set: [`time.steps=${steps}`] });
    expect(cuts[steps]).toBe("20,40,60");
  }
});
