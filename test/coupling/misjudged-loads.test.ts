// Moving obstacles under the methods with markers or solid fractions, and the loads that those warn of.
import { expect, test } from "vitest";
import { buildCase } from "../../src/index.js";
import { METHODS } from "../../src/physics/methods/settings.js";
import { expectWithin, simulate } from "../support/simulate.js";

const OLDER = METHODS.filter((method) => method !== "sharp");
const piston = { shape: "rectangle", size: [1, 1], position: [1.02, 0.5], motion: "prescribed", velocity: ["t", 0] };
const channel = {
  domain: { size: [3, 1], cells: [24, 8] },
  boundaries: { x: "periodic", y: "slip" },
  fluid: { viscosity: 0.1 },
  particles: [piston],
  time: { steps: 60, dt: 0.005 },
  output: { series: { everySteps: 1 }, fields: false },
  checkpoint: false,
};

test.each(OLDER)("with %s a piston carries the fluid along, and feels the inertia of that alone", async (method) => {
  const run = await simulate({ ...channel, coupling: { method } });
  const speeds = run.table("flow").mean_u;
  expectWithin(speeds.at(-1) - speeds.at(-41), 0.2, 0.03);
  const forces = run.table("particles").fx.slice(-40);
  expectWithin(forces.reduce((sum, force) => sum + force) / 40, -2, 0.07);
});

test("a load that is far off is warned of", () => {
  const warned = (document, pattern) =>
    METHODS.filter((method) =>
      buildCase({ ...channel, ...document, coupling: { method } }).warnings.some((text) => pattern.test(text)),
    );
  expect(warned({}, /a piston/)).toEqual(["ibm", "uhlmann", "dffd"]);
  expect(warned({ particles: [{ ...piston, position: [1, 0.1] }] }, /a piston/)).toEqual([]);

  const room = { domain: { size: [3, 3], cells: [24, 24] }, boundaries: {} };
  const drum = { diameter: 2, position: [1.5, 1.5], inverted: true };
  const turning = { ...drum, motion: "prescribed", angularVelocity: 1 };
  expect(warned({ ...room, particles: [turning] }, /moving container/)).toEqual(OLDER);
  expect(warned({ ...room, particles: [drum] }, /moving container/)).toEqual([]);

  const cube = (middle) => ({
    domain: { size: [3, 3, 3], cells: [24, 24, 24] },
    particles: [{ shape: "box", size: [1, 1, 1], position: [middle, middle, middle], motion: "fixed" }],
  });
  expect(warned(cube(1.5), /fixed box/)).toEqual(["ibm"]);
  expect(warned(cube(1.5625), /fixed box/)).toEqual([]);
});
