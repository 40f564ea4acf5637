import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { REDUCTIONS } from "../../src/studies/time-series.js";
import { stream2d } from "../support/cases.js";
import { expectWithin, rowsOf, simulate } from "../support/simulate.js";

const periodic = { x: "periodic", y: "periodic", z: "periodic" };
const last = (values) => values.at(-1);

test("a cubic array of spheres has Hasimoto's drag, and carries the whole body force", async () => {
  const run = await simulate({
    domain: { size: [4, 4, 4], cells: [24, 24, 24] },
    boundaries: periodic,
    fluid: { density: 2, kinematicViscosity: 1, bodyForce: [0, 0.01, 0] },
    particles: [{ diameter: 2, position: [0.3, 3.9, 2], motion: "fixed" }],
    time: { end: 9 },
  });
  const force = last(run.table("particles").fy);
  expectWithin(force, 2 * 0.01 * 64, 0.002);
  expectWithin(force / (6 * Math.PI * 2 * last(run.table("flow").mean_v)), 2.842, 0.015);
});

test("a disc that is turned in a box feels the torque of a rotlet", async () => {
  const speed = "0.25 / (x^2 + y^2)";
  const face = { type: "wall", velocity: [`-y * ${speed}`, `x * ${speed}`] };
  const run = await simulate({
    domain: { size: [3, 3], cells: [60, 60], origin: [-1.5, -1.5] },
    boundaries: { x: face, y: face },
    fluid: { viscosity: 1 },
    particles: [{ diameter: 1, position: [0, 0], motion: "prescribed", angularVelocity: 1 }],
    time: { end: 0.8 },
  });
  const disc = run.table("particles");
  expectWithin(last(disc.tz), -Math.PI, 0.02);
  expect(last(disc.qz)).toBeCloseTo(Math.sin(last(disc.time) / 2), 10);
});

test.each(["free", "pinned"])("a %s disc in shear turns at half its rate", async (motion) => {
  const run = await simulate({
    domain: { size: [8, 8], cells: [80, 80], origin: [-4, -4] },
    boundaries: { x: "periodic", y: { type: "wall", velocity: ["y", 0] } },
    fluid: { viscosity: 2, initialVelocity: ["y", 0] },
    particles: [{ diameter: 1, density: 1, position: [0, 0], motion }],
    time: { end: 0.6 },
  });
  expectWithin(last(run.table("particles").wz), -0.5, 0.03);
});

test("a prescribed particle follows the integral of its velocity", async () => {
  const particles = [{ diameter: 0.8, position: [2, 1.5], motion: "prescribed", velocity: ["cos(2*t)", "0.2 * t"] }];
  const { time, x, y } = (await simulate({ ...stream2d, particles })).table("particles");
  expect(last(x)).toBeCloseTo(2 + Math.sin(2 * last(time)) / 2, 7);
  expect(last(y)).toBeCloseTo(1.5 + 0.1 * last(time) ** 2, 12);
});

describe("a sphere settling in a periodic box", () => {
  const settle = (density, overrides = {}) =>
    simulate({
      domain: { size: [2.5, 2.5, 2.5], cells: [25, 25, 25] },
      boundaries: periodic,
      fluid: { viscosity: 0.05 },
      gravity: [0, 0, density > 10 ? -0.01 : -1],
      particles: [{ diameter: 1, density, position: [1.25, 1.25, 0.3] }],
      time: { end: 2 },
      output: { series: { everySteps: 1 } },
      ...overrides,
    });

  test.each([0.001, 0.5, 1.01, 1000])(
    "at density ratio %d moves smoothly, straight, and by Newton's law",
    async (density) => {
      const run = await settle(density);
      const { time, x, z, vz, wy, fz } = run.table("particles");
      const peak = Math.abs(last(vz));
      expect(Math.sign(last(vz))).toBe(Math.sign(1 - density));
      expect(REDUCTIONS.roughness({ times: time, values: vz })).toBeLessThan(0.01);
      expect(Math.abs(last(x) - 1.25) + Math.abs(last(wy))).toBeLessThan(1e-12 * peak + 1e-14);
      expect(z.every((height) => height >= 0 && height < 2.5)).toBe(true);
      const volume = Math.PI / 6;
      const weight = (density - 1) * volume * run.definition.gravity[2];
      expectWithin((density * volume * (vz.at(-1) - vz.at(-2))) / (time.at(-1) - time.at(-2)) - last(fz), weight, 1e-9);
      // The pressure gradient carries the weight, so the momentum of fluid and sphere together stays near zero.
      const momentum = last(run.table("flow").mean_w) * 2.5 ** 3 + (density - 1) * volume * last(vz);
      expect(Math.abs(momentum)).toBeLessThan(0.03 * volume * Math.abs(last(vz) - last(run.table("flow").mean_w)));
    },
  );

  test("is carried along unchanged by a uniform stream", async () => {
    const velocity = [1, -0.5, 0.7];
    const particles = [{ diameter: 1, density: 0.2, position: [2, 0.2, 2.4], velocity }];
    const run = await settle(1, {
      gravity: [0, 0, 0],
      fluid: { viscosity: 0.01, initialVelocity: velocity },
      particles,
    });
    const { vx, vy, vz } = run.table("particles");
    for (const [axis, values] of [vx, vy, vz].entries()) expect(last(values)).toBeCloseTo(velocity[axis], 11);
  });
});

test("a particle that leaves by an outflow is removed and logged, and the others go on", async () => {
  const run = await simulate(stream2d, { blocks: [3, 2] });
  const [, step] = /Particle 0 left by the outflow x- at step (\d+)/.exec(run.notices.join("\n"));
  expect(readFileSync(join(run.out, "events.csv"), "utf8")).toMatch(new RegExp(`\n${step},[\\d.]+,left,0,x-\n`));
  const particles = run.table("particles");
  expect(last(rowsOf(particles, 0).step)).toBeLessThan(Number(step));
  expect(Math.max(...rowsOf(particles, 0).vx.map(Math.abs))).toBeLessThan(1.5);
  expect(last(rowsOf(particles, 1).step)).toBe(40);
  expect(run.summary.particles).toBe(2);
});

test("a prescribed particle that is driven through a wall is refused by name", async () => {
  const particles = [{ diameter: 0.8, position: [2, 0.5], motion: "prescribed", velocity: [0, -1] }];
  await expect(simulate({ ...stream2d, particles })).rejects.toThrow(/particle 0 takes it through the face y-/);
});

test.each([2, 3])("in %iD a bubble leaves by an outflow as calmly as it rose", async (dimension) => {
  const up = "xyz"[dimension - 1];
  const last = (vector) => vector.slice(-dimension);
  const run = await simulate({
    domain: { size: last([3, 3, 3]), cells: last([18, 18, 18]) },
    boundaries: { [`${up}+`]: "outflow" },
    fluid: { viscosity: 0.1 },
    gravity: last([0, 0, -1]),
    particles: [{ diameter: 1, density: 0.001, position: last([1.4, 1.4, 2.3]) }],
    time: { end: 4 },
    output: { series: { everySteps: 1 } },
  });
  const speeds = run.table("particles")[`v${up}`];
  expect(run.summary.particles).toBe(0);
  expect(Math.min(...speeds)).toBe(0);
  expect(Math.max(...speeds)).toBeLessThan(1);
});
