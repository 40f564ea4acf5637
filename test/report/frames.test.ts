import { existsSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RunLog } from "../../services/coordinator/run-log.js";
import { buildCase } from "../../src/index.js";
import { choosePlane } from "../../src/planning/slice-plane.js";
import { channel3d } from "../support/cases.js";
import { simulate } from "../support/simulate.js";
import { frameAt, frameBytes, frameSteps, tinyVortex } from "./support.js";

const timingIn = (out) => JSON.parse(readFileSync(join(out, "timing.json"), "utf8"));
const largestMiss = (values, exact) =>
  values.reduce((most, value, index) => Math.max(most, Math.abs(value - exact(index))), 0);

test("a coarsened slice from uneven blocks holds the means of the speed and of the full grid's vorticity", async () => {
  // A wave of four cells is lost if the velocity is coarsened first.
  const { out, definition } = await simulate(
    {
      domain: { size: [301, 228], cells: [301, 228] },
      boundaries: { x: "periodic", y: "periodic" },
      fluid: { viscosity: 1, initialVelocity: ["sin(pi * (y - 0.5) / 2 + 0.3)", 0] },
      time: { steps: 0 },
    },
    { blocks: [4, 2] },
  );
  const { header, fields } = frameAt(out, 0, definition.domain);
  expect(header.slice.plane).toMatchObject({ stride: 2, width: 151, height: 114 });
  const u = (row) => Math.sin((Math.PI * row) / 2 + 0.3);
  const meanOf = (value) => (pixel) =>
    (value(2 * Math.floor(pixel / 151)) + value(2 * Math.floor(pixel / 151) + 1)) / 2;
  expect(
    largestMiss(
      fields.speed,
      meanOf((row) => Math.abs(u(row))),
    ),
  ).toBeLessThan(1e-3);
  expect(
    largestMiss(
      fields.vorticity,
      meanOf((row) => (u(row - 1) - u(row + 1)) / 2),
    ),
  ).toBeLessThan(1e-3);
});

test("in 3D the plane goes through the particle, and the vorticity is the component across it", async () => {
  const { out, definition } = await simulate(
    {
      domain: { size: [12, 12, 16], cells: [12, 12, 16] },
      boundaries: { x: "periodic", y: "periodic", z: "periodic" },
      fluid: { viscosity: 1, initialVelocity: ["sin(pi * z / 8)", 0, 0] },
      gravity: [0, 0, -1],
      particles: [{ diameter: 5, density: 2, position: [6, 2.5, 8] }],
      time: { steps: 0 },
    },
    { blocks: [2, 2, 2] },
  );
  const { header, fields, particles } = frameAt(out, 0, definition.domain);
  expect(header.slice.plane).toMatchObject({ axes: [0, 2], normal: 1, layer: 2 });
  const exact = (pixel) => Math.sin(Math.PI / 8) * Math.cos((Math.PI * (Math.floor(pixel / 12) + 0.5)) / 8);
  expect(largestMiss(fields.vorticity, exact)).toBeLessThan(1e-3);
  expect(particles).toEqual([{ position: [6, expect.closeTo(2.5, 2), 8], radius: 2.5, speed: 0 }]);
});

test.each([
  [{ gravity: [0, 0.5, -0.3], boundaries: { x: "periodic" }, fluid: { viscosity: 1, bodyForce: [1, 0, 0] } }, 2],
  [{ gravity: [0, -1, 0], boundaries: { z: "periodic" }, fluid: { viscosity: 1, bodyForce: [0, 0, 1] } }, 0],
  [{ boundaries: { x: "periodic", "y+": { type: "wall", velocity: ["tanh(t)", 0, 0] } } }, 2],
])("the plane of %j lies across axis %i", (changes, normal) => {
  const box = { domain: { size: [1, 1, 1], cells: [8, 8, 8] }, fluid: { viscosity: 1 }, time: { steps: 1 } };
  expect(choosePlane(buildCase({ ...box, ...changes }).case).normal).toBe(normal);
});

test.each([{ steps: 200 }, { end: 2 }])("a run to %j has 81 frames, and stays thin when extended", async (bound) => {
  const { out } = await simulate({ ...tinyVortex, time: { dt: 0.01, ...bound } });
  expect(frameSteps(out).length).toBe(81);
  await simulate({ ...tinyVortex, time: { dt: 0.01, steps: 600 } }, { out, mode: "resume" });
  const steps = frameSteps(out);
  expect([steps.length, steps[0], steps.at(-1)]).toEqual([90, 0, 600]);
  expect(Math.max(...steps.slice(1).map((step, index) => step - steps[index]))).toBeLessThanOrEqual(10);
  expect(timingIn(out).spans.reduce((sum, span) => sum + span.steps, 0)).toBe(600);
});

test("a resume cuts frames and timing back to its checkpoint, drops a torn frame and records the same again", async () => {
  const document = { ...channel3d, time: { steps: 6 }, checkpoint: { everySteps: 3 } };
  const { out } = await simulate(document);
  const fifth = frameBytes(out, 5);
  truncateSync(join(out, "checkpoints", "step-000000006.silt"), 10);
  truncateSync(join(out, "frames", "step-000000001.frame"), 600);
  await simulate(document, { out, mode: "resume", set: ["time.steps=5"] });
  expect(frameSteps(out)).toEqual([0, 2, 3, 4, 5]);
  expect(frameBytes(out, 5).equals(fifth)).toBe(true);
  expect(timingIn(out).spans.map(({ lastStep }) => lastStep)).toEqual([1, 2, 3, 4, 5]);
});

test("output.fields: false records no frames, and --overwrite removes the old ones", async () => {
  const { out, summary } = await simulate(tinyVortex);
  const without = await simulate(tinyVortex, { out, mode: "overwrite", set: ["output.fields=false"] });
  expect(existsSync(join(out, "frames"))).toBe(false);
  expect(without.summary.stateHash).toBe(summary.stateHash);
});

test("a recovery is kept with its cause, after those of an earlier process", () => {
  const earlier = { step: 7, resumedFrom: 5, cause: "earlier" };
  const journal = new RunLog(buildCase(tinyVortex).case, {});
  journal.begin(10, { spans: [], recoveries: [earlier] });
  journal.step = 14;
  journal.recover("A worker was lost.");
  journal.warn("Something else.");
  journal.begin(10, { spans: [], recoveries: [earlier] });
  expect(journal.timing.recoveries).toEqual([earlier, { step: 14, resumedFrom: 10, cause: "A worker was lost." }]);
});
