// The clocks here are made up, so nothing depends on the machine's speed.
import fc from "fast-check";
import { expect, test } from "vitest";
import { TimeLeft } from "../../services/coordinator/time-left.js";
import { WallLimit } from "../../services/coordinator/wall-limit.js";
import { parseDuration } from "../../src/cli/options.js";
import { buildCase } from "../../src/index.js";
import { advanced, hasEnded } from "../../src/physics/pace/clock.js";
import { TimeStepControl } from "../../src/physics/pace/time-step-control.js";
import { endless2d } from "../support/cases.js";
import { simulate } from "../support/simulate.js";

const AT_REST = { speed: 0, acceleration: 0, balance: [0, 0, 0] };

/** Takes a case's real steps at a given cost each. Returns each estimate over the time that was truly left. */
function estimatesOf(document, costOf) {
  const definition = buildCase(document).case;
  const [pace, timeLeft] = [new TimeStepControl(definition), new TimeLeft(definition)];
  const steps = [];
  let elapsed = 0;
  for (let clock = pace.start(0, AT_REST); !hasEnded(clock, definition.time); ) {
    const { dt, cfl } = pace.next(clock, AT_REST);
    clock = advanced(clock, dt, cfl);
    elapsed += costOf(clock.step);
    timeLeft.spend(costOf(clock.step));
    steps.push({ elapsed, estimate: timeLeft.after(clock) });
  }
  return steps.slice(0, -1).map((step) => step.estimate && step.estimate / (elapsed - step.elapsed));
}

const creeping = { ...endless2d, boundaries: {}, fluid: { viscosity: 1 } };
const disc = { diameter: 0.5, density: 2, position: [0.5, 0.5] };

test.each([
  ["a step that waits before it grows", { ...creeping, time: { end: 10 } }, () => 0.5],
  ["a low Courant number", { ...creeping, time: { end: 10, cfl: 0.1 } }, () => 0.5],
  ["a gentle start", { ...creeping, particles: [disc], time: { end: 5 } }, () => 0.5],
  ["a warm-up", { ...creeping, time: { steps: 1000 } }, (step) => 0.004 + 0.5 / step ** 2],
])("after %s, every time left that is shown is right to a fifth", (_, document, costOf) => {
  const ratios = estimatesOf(document, costOf);
  const shown = ratios.filter((ratio) => ratio !== undefined);
  expect(shown.length).toBeGreaterThan(ratios.length / 2);
  expect(Math.max(...shown.map((ratio) => Math.abs(ratio - 1)))).toBeLessThan(0.2);
});

test("a run that heeds the limit ends before its deadline, and uses most of its time", () => {
  const seconds = (max) => fc.double({ min: 0.5, max, noNaN: true });
  const property = fc.property(seconds(20), seconds(10), seconds(30), (step, output, checkpoint) => {
    const limit = new WallLimit(buildCase(endless2d).case, 3_600_000, 0);
    let now = 0;
    for (let count = 0; !limit.isNear(1000 * now); count++) {
      const tasks = { step, ...(count % 10 === 0 && { output }), ...(count % 20 === 0 && { checkpoint }) };
      for (const [task, took] of Object.entries(tasks)) {
        limit.took(task, took);
        now += took;
      }
    }
    expect(now + checkpoint + output).toBeLessThan(3600 - 10);
    expect(now).toBeGreaterThan(0.9 * 3600);
  });
  fc.assert(property, { seed: 12, numRuns: 12 });
});

test("a deadline that has passed stops a run at once, with a checkpoint", async () => {
  const { summary, out } = await simulate(endless2d, { deadline: 0 });
  expect(summary).toMatchObject({ status: "stopped", steps: 0 });
  expect((await simulate(endless2d, { out, mode: "resume", deadline: 0 })).notices.join()).toMatch(/Resumed from/);
});

test("a duration needs its unit", () => {
  expect(["90s", "30m", "2h", "1.5h", "1h30m", "1d"].map(parseDuration)).toEqual([9e4, 18e5, 72e5, 54e5, 54e5, 864e5]);
  for (const text of ["", "90", "0s", "-5m", "2 h", "1:30:00", "5ms", "1h30"])
    expect(() => parseDuration(text), text).toThrow(/such as 90s/);
});
