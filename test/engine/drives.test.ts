import { expect, test } from "vitest";
import { expectWithin, simulate } from "../support/simulate.js";

function withLid(speed, viscosity, end) {
  return {
    domain: { size: [1, 1], cells: [16, 16] },
    boundaries: { x: "periodic", "y+": { type: "wall", velocity: [speed, 0] } },
    fluid: { viscosity },
    time: { end },
    output: { series: { everySteps: 1 } },
  };
}

test("the step follows a slow wall that oscillates far faster than any other limit", async () => {
  const { dt } = (await simulate(withLid("0.01 * sin(2*pi*t)", 1e-4, 3))).table("flow");
  expect(Math.max(...dt)).toBeLessThan(1 / 8);
});

test("a pulse gives the fluid the momentum that it does with a short fixed step", async () => {
  const pulse = withLid("max(0, sin(pi * min(t, 1)))", 1e-4, 1.5);
  const momentum = async (set) => (await simulate(pulse, { set })).table("flow").mean_u.at(-1);
  expectWithin(await momentum([]), await momentum(["time.dt=0.01"]), 0.1);
});

test.each(["min(1, max(0, t - 1000))", "(1 + sign(t - 1000)) / 2"])(
  "a lid that starts as %s after a long rest is no collapse",
  async (speed) => {
    expect((await simulate(withLid(speed, 1e-6, 1002))).summary.status).toBe("finished");
  },
);

test("a narrow jet that starts from rest is found", async () => {
  const inflow = { type: "inflow", velocity: ["min(t, 1) * max(0, 1 - ((y - 0.57) / 0.05)^2)", 0] };
  const run = await simulate({
    domain: { size: [1, 1], cells: [64, 64] },
    boundaries: { "x-": inflow, "x+": "outflow" },
    fluid: { viscosity: 1e-4 },
    time: { end: 1 },
  });
  expect(Math.max(...run.table("flow").cfl)).toBeLessThanOrEqual(0.8 + 1e-12);
  expect(run.summary.steps).toBeGreaterThan(20);
});

test("balanced faces may pass through zero together, to round-off", async () => {
  const face = (speed) => ({ type: "inflow", velocity: [speed, 0] });
  const boundaries = { "x-": face("sin(pi*t)"), "x+": face("cos(pi*(t - 0.5))"), y: "slip" };
  const run = await simulate({ ...withLid(0, 0.01, 0.5), boundaries });
  expectWithin(run.table("flow").mean_u.at(-1), Math.sin(Math.PI * run.summary.time), 1e-12);
});
