import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildCase } from "../../src/case/load.js";
import { GivenVelocities } from "../../src/physics/pace/given-velocities.js";
import { StepCountLimit } from "../../src/physics/pace/step-count-limit.js";
import { advise } from "../../src/planning/advice.js";
import { leastSteps } from "../../src/planning/least-steps.js";
import { planRun } from "../../src/planning/plan.js";
import { silt } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";
import { simulate } from "../support/simulate.js";

const CHANNEL = {
  domain: { size: [1, 1], cells: [8, 8] },
  boundaries: { x: "periodic" },
  fluid: { viscosity: 0.01 },
  time: { end: 1 },
  output: { fields: false, series: false },
  checkpoint: false,
};
const DISC = "particles=[{diameter: 0.5, density: 2, position: [0.5, 0.5]}]";
const OPEN = "boundaries={x-: {type: inflow, velocity: [1, 0]}, x+: outflow}";
const lid = (speed) => `boundaries.y+={type: wall, velocity: ["${speed}", 0]}`;
const caseWith = (overrides) => buildCase(CHANNEL, { overrides }).case;

test.each([
  [/fluid.bodyForce/, ["fluid.bodyForce=[1e30, 0]"]],
  [/fluid.bodyForce/, ["fluid.bodyForce=[1e12, 0]"]],
  [/fluid.bodyForce/, ["fluid.bodyForce=[0, 1e300]"]],
  [/gravity/, [DISC, "gravity=[0, -1e30]"]],
  [/gravity/, [DISC, OPEN, "gravity=[1e30, 0]"]],
  [/inflow/, [OPEN, "boundaries.x-.velocity=[1e12, 0]"]],
  [/wall/, [lid("1e12 * sin(t)")]],
  [/fluid.initialVelocity/, ["fluid.initialVelocity=['1e30 * sin(2 * pi * y)', 0]"]],
  [/fluid.initialVelocity/, ["fluid.initialVelocity=[1e4, 0]", "boundaries.y=slip", "time.end=1e5"]],
  [/fluid.meanVelocity/, ["fluid.meanVelocity=[1e12, null]"]],
  [/particle's velocity/, [DISC, "particles.0.velocity=[1e30, 0]"]],
  [/1e\+12 steps.*time.dt/, ["time.dt=1e-12"]],
  [/time.end = 1e\+30/, ["time.end=1e30"]],
  [/time.cfl = 1e-12/, ["time.cfl=1e-12"]],
  [/viscosity: explicit/, ["fluid.viscosity=1e12", "time.viscosity=explicit"]],
  [/time.steps is 2e\+9/, ["time={steps: 2e9}"]],
])("an endless run is refused, naming %s: %s", (cause, overrides) => {
  const refusal = { exitStatus: 2, message: expect.stringMatching(cause) };
  expect(() => planRun(caseWith(overrides))).toThrow(expect.objectContaining(refusal));
  expect(advise(caseWith([...overrides, "time.steps=1e9"]), 1).rows.join()).not.toMatch(/NaN|Infinity/);
});

test.each([
  [["time.dt=1e-9"]],
  [["gravity=[0, -1e30]"]],
  [["fluid.bodyForce=[0, 1e12]"]],
  [[lid("1e12 * exp(-1e10 * t)")]],
])("a run that can end is not refused: %s", (overrides) => {
  expect(planRun(caseWith(overrides)).threads).toBe(1);
});

test("no run takes fewer steps than the bound", async () => {
  const size = fc.integer({ min: -30, max: 30 });
  const sides = fc.constantFrom("wall", "slip");
  const holds = async (force, start, speed, side, viscosity) => {
    const set = [
      `fluid={viscosity: ${viscosity}, bodyForce: [${force}, 0], initialVelocity: [${start}, 0]}`,
      "time.end=0.3",
    ];
    const { summary, definition } = await simulate(CHANNEL, {
      set: [...set, `boundaries.y-=${side}`, lid(`${speed} * t`)],
    });
    expect(leastSteps(definition).steps).toBeLessThanOrEqual(summary.steps);
    expect(leastSteps(definition).steps).toBeGreaterThan(summary.steps / 20);
  };
  await fc.assert(fc.asyncProperty(size, size, size, sides, fc.constantFrom(0.01, 1), holds), { seed: 1, numRuns: 6 });
});

test("check and run refuse it with status 2, and write nothing", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "case.json"), JSON.stringify({ ...CHANNEL, fluid: { viscosity: 1, bodyForce: [1e30, 0] } }));
  for (const command of ["check", "run"]) {
    const ended = await silt([command, "case.json"], { cwd });
    expect(ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/would need .* steps .*fluid.bodyForce/) });
  }
  expect(existsSync(join(cwd, "runs"))).toBe(false);
});

test("a run that shows only as it goes that it cannot end is ended", async () => {
  // No bound sees that this stream will last, since it is not given as a constant.
  const set = ["boundaries.y=slip", "fluid.initialVelocity=['1e3 + 0.001 * y', 0]", "time.end=1e8"];
  expect(advise(caseWith(set), 1).advice).toEqual([expect.stringMatching(/needs over 1,000,000,000 steps/)]);
  const refusal = {
    exitStatus: 2,
    message: expect.stringMatching(/1e\+12 more steps .* By step 1000 .* speed of 1000/),
  };
  await expect(simulate(CHANNEL, { set })).rejects.toMatchObject(refusal);
});

/** The step at which a run whose step follows `dtAt` is ended, if that is within 150,000. */
function endingOf(dtAt, overrides = [], speed = 1) {
  const definition = caseWith(overrides);
  const overrun = new StepCountLimit(definition.time, new GivenVelocities(definition));
  const clock = { step: 0, time: 0, dt: 0, remainder: 0, cfl: 0, fluidSpeed: 0, longestStep: 0 };
  try {
    while (clock.step++ < 150_000) {
      clock.dt = dtAt(clock.step);
      clock.time += clock.dt;
      overrun.check(clock, speed);
    }
  } catch (error) {
    expect(error).toMatchObject({ exitStatus: 2, message: expect.stringMatching(/more steps to reach time.end = 1,/) });
    return clock.step;
  }
}

test("a step that stays too short ends the run, the sooner the shorter it is", () => {
  expect(endingOf((step) => (step <= 5000 ? 1e-6 : 1e-13))).toBeCloseTo(6000, -1);
  expect(endingOf(() => 1e-10)).toBeCloseTo(10_000, -1);
  expect(endingOf(() => 1e-13, [lid("1e12")], 1e12)).toBe(1000);
});

test("a short dip, a step that recovers, a given pulse and a run that time.steps bounds go on", () => {
  expect(endingOf((step) => (step % 2000 < 900 ? 1e-13 : 1e-6))).toBeUndefined();
  expect(endingOf((step) => Math.min(1e-6, 1e-20 * 1.001 ** step))).toBeUndefined();
  expect(endingOf(() => 1e-13, [lid("1e12 * exp(-1e6 * t)")], 1e12)).toBeUndefined();
  expect(endingOf(() => 1e-13, ["time.steps=1e9"])).toBeUndefined();
});
