// The quick part. test/system/simulation.test.ts runs more seeds.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { simulate } from "../support/simulate.js";
import { CASES, lowerThresholds } from "./cases.js";
import { Patches } from "./patches.js";
import { calmRun, checkSeed } from "./simulation.js";

test("the calm run of a simulation has the results of a run on a real disk", async () => {
  const [setup] = CASES;
  const { stateHash, ...files } = (await calmRun(setup)).results;
  const patches = new Patches();
  onTestFinished(() => patches.undo());
  lowerThresholds(patches);
  const { summary, out } = await simulate(setup.document, { blocks: setup.blocks });
  expect(summary.stateHash).toBe(stateHash);
  expect(Object.keys(files)).toEqual(expect.arrayContaining(["particles.csv", "fields/step-000000007.vti"]));
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(out, name), "latin1"), name).toBe(text);
});

test("a seed passes, and replays exactly", async () => {
  const [first, other, again] = [await checkSeed(2), await checkSeed(4), await checkSeed(2)];
  expect(again.trace).toBe(first.trace);
  expect(other.trace).not.toBe(first.trace);
});
