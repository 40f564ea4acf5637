import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { rotationMatrix } from "../../../src/geometry/rotation.js";
import { buildCase } from "../../../src/index.js";
import { METHODS } from "../../../src/physics/methods/settings.js";
import { scratchFolder } from "../../support/folders.js";
import { expectAgreement, expectWithin, rowsOf, simulate } from "../../support/simulate.js";
import { binaryStl, icosphere } from "../../support/stl.js";

const everyStep = { series: { everySteps: 1 }, fields: false };
const periodic = { x: "periodic", y: "periodic", z: "periodic" };

test("a sphere from an STL file settles within 1% of the built-in one", async () => {
  const mesh = join(scratchFolder(), "ball.stl");
  writeFileSync(mesh, binaryStl(icosphere(0.5, 4)));
  const speedOf = async (body) => {
    const run = await simulate({
      domain: { size: [2.5, 2.5, 3], cells: [25, 25, 30] },
      boundaries: { z: "periodic" },
      fluid: { viscosity: 0.05 },
      gravity: [0, 0, -1],
      particles: [{ ...body, density: 2, position: [1.25, 1.25, 2] }],
      time: { end: 3 },
      output: everyStep,
    });
    return run.table("particles").vz.at(-1);
  };
  expectWithin(await speedOf({ shape: "mesh", mesh }), await speedOf({ diameter: 1 }), 0.01);
});

test("a very heavy brick tumbles about its middle axis, and keeps its angular momentum and energy", async () => {
  const size = [1.4, 1, 0.6];
  const run = await simulate({
    domain: { size: [3, 3, 3], cells: [15, 15, 15] },
    boundaries: periodic,
    fluid: { viscosity: 0.01 },
    particles: [{ shape: "box", size, density: 1e9, position: [1.5, 1.5, 1.5], angularVelocity: [0.1, 1, 0.1] }],
    time: { end: 24 },
    output: everyStep,
  });
  const rows = run.table("particles");
  const moments = size.map((_, axis) => size[(axis + 1) % 3] ** 2 + size[(axis + 2) % 3] ** 2);
  const states = rows.step.map((_, row) => {
    const rotation = rotationMatrix(new Float64Array(9), [rows.qw[row], rows.qx[row], rows.qy[row], rows.qz[row]]);
    const spin = [rows.wx[row], rows.wy[row], rows.wz[row]];
    const own = moments.map((_, axis) => spin.reduce((sum, rate, other) => sum + rotation[3 * other + axis] * rate, 0));
    const momentum = spin.map((_, axis) =>
      own.reduce((sum, rate, other) => sum + rotation[3 * axis + other] * moments[other] * rate, 0),
    );
    return { own, momentum, energy: momentum.reduce((sum, value, axis) => sum + value * spin[axis], 0) };
  });
  expect(Math.min(...states.map(({ own }) => own[1]))).toBeLessThan(-0.9);
  for (const { momentum, energy } of states) {
    for (const axis of [0, 1, 2]) expect(momentum[axis]).toBeCloseTo(states[0].momentum[axis], 5);
    expectWithin(energy, states[0].energy, 1e-3);
  }
});

test("an ellipse in shear turns as Jeffery found: fastest across the stream, by the square of its aspect ratio", async () => {
  const run = await simulate({
    domain: { size: [4, 4], cells: [80, 80], origin: [-2, -2] },
    boundaries: { x: "periodic", y: { type: "wall", velocity: ["y", 0] } },
    fluid: { viscosity: 2, initialVelocity: ["y", 0] },
    particles: [{ shape: "ellipse", semiAxes: [0.5, 0.25], density: 1, position: [0, 0], orientation: 100 }],
    time: { end: 4.5 },
    output: { series: { every: 0.05 }, fields: false },
  });
  const rates = run.table("particles").wz.slice(3);
  expectWithin(Math.min(...rates), -0.8, 0.05);
  // Along the stream, the near walls and the ten cells across the waist each slow it by about 4%.
  expectWithin(Math.max(...rates), -0.2, 0.12);
});

describe.each(METHODS)("with %s", (method) => {
  test("a body force drives Poiseuille's flow between the walls of a container, which carry it", async () => {
    const run = await simulate({
      domain: { size: [0.25, 1.5], cells: [6, 36] },
      boundaries: { x: "periodic" },
      fluid: { viscosity: 1, bodyForce: [8, 0], initialVelocity: ["max(0, 1 - 4 * (y - 0.76)^2)", 0] },
      particles: [{ shape: "rectangle", size: [0.25, 1], position: [0.125, 0.76], inverted: true }],
      coupling: { method },
      time: { end: 0.3 },
      output: {
        series: false,
        fields: false,
        probes: [
          [0.1, 0.76],
          [0.1, 0.1],
        ],
      },
    });
    const [middle, solid] = run.table("probes").u.slice(-2);
    // The speed goes with the square of the width, and a staircase puts each wall up to a cell off.
    expectWithin(middle, 1, ["sharp", "ibm", "dffd"].includes(method) ? 0.02 : 0.12);
    expect(Math.abs(solid)).toBeLessThan(0.005);
    // Only sharp walls leave out the body force on their solid.
    const [height, share] = method === "sharp" ? [1, 0.001] : [1.5, 0.05];
    expectWithin(run.table("particles").fx.at(-1), 8 * 0.25 * height, share);
  });

  test("a drum brings a pinned brick up to its own rate of turning", async () => {
    const run = await simulate({
      domain: { size: [3.6, 3.6], cells: [30, 30] },
      fluid: { viscosity: 0.3 },
      particles: [
        { shape: "rectangle", size: [1, 0.6], density: 2, position: [1.8, 1.8], motion: "pinned" },
        { diameter: 2.2, position: [1.8, 1.8], inverted: true, motion: "prescribed", angularVelocity: 0.5 },
      ],
      coupling: { method },
      time: { end: 2.2 },
      output: { series: false, fields: false },
    });
    expectWithin(run.table("particles").wz.at(-2), 0.5, 0.04);
  });

  test("obstacles that cross an inflow, a wall and an outflow are the same on any layout", async () => {
    const document = {
      domain: { size: [3.1, 2.1], cells: [31, 21] },
      boundaries: { "x-": { type: "inflow", velocity: ["tanh(4*t)", 0] }, "x+": "outflow" },
      fluid: { viscosity: 0.05 },
      particles: [
        { shape: "rectangle", size: [1.4, 0.6], position: [0.3, 0.3], motion: "fixed" },
        {
          shape: "polygon",
          vertices: [
            [2.23, 2.5],
            [3.04, 1.33],
            [4, 2.5],
          ],
          motion: "fixed",
        },
        { diameter: 0.7, density: 3, position: [1.12, 1.31] },
      ],
      coupling: { method },
      time: { steps: 25, dt: 0.02 },
      output: {
        series: { everySteps: 5 },
        fields: false,
        probes: [
          [0, 0.25],
          [0, 1.55],
        ],
      },
    };
    const whole = await simulate(document);
    expect(whole.table("probes").u.slice(-2)).toEqual([expect.closeTo(0, 12), expect.closeTo(Math.tanh(2), 12)]);
    expectAgreement(whole, await simulate(document, { blocks: [3, 2] }), 1e-9);
  });
});

test.each([
  ["ibm", 16, 0.15],
  ["sharp", (Math.PI * 1.5 ** 2) / 4, 0.02],
])("with %s a container's solid reaches to the corners of the box", async (method, volume, share) => {
  const run = await simulate({
    domain: { size: [4, 4], cells: [24, 24] },
    boundaries: { x: "periodic", y: "periodic" },
    fluid: { viscosity: 0.1, bodyForce: [1, 0] },
    particles: [{ diameter: 1.5, position: [2, 2], inverted: true }],
    coupling: { method },
    time: { steps: 30 },
    output: { series: false, fields: false, probes: [[0.1, 0.1]] },
  });
  expect(Math.abs(run.table("probes").u.at(-1))).toBeLessThan(1e-3);
  expectWithin(run.table("particles").fx.at(-1), volume, share);
});

describe("an obstacle in a periodic box", () => {
  const quiet = { series: false, fields: false };

  test("has the same drag when it is turned about its own axis", async () => {
    const dragAt = async (degrees) => {
      const post = { shape: "cylinder", diameter: 0.9, length: 0.5, position: [0.5, 0.5, 0.25], motion: "fixed" };
      const run = await simulate({
        domain: { size: [1, 1, 0.5], cells: [16, 16, 8] },
        boundaries: { x: "periodic", y: "periodic" },
        fluid: { viscosity: 0.1, bodyForce: [1, 0, 0] },
        particles: [{ ...post, orientation: { axis: [0, 0, 1], degrees } }],
        coupling: { method: "smoothed-profile" },
        time: { steps: 10, dt: 0.005 },
        output: quiet,
      });
      return run.table("particles").fx.at(-1);
    };
    expectWithin(await dragAt(45), await dragAt(0), 1e-9);
  });

  test("comes round again, and keeps its hold on the fluid", async () => {
    const run = await simulate({
      domain: { size: [1, 1], cells: [20, 20] },
      boundaries: { x: "periodic" },
      fluid: { viscosity: 0.1 },
      particles: [
        { shape: "rectangle", size: [0.3, 0.6], position: [0.5, 0.2], motion: "prescribed", velocity: [-1, 0] },
      ],
      time: { end: 4, dt: 0.01 },
      output: { ...quiet, series: { every: 1 } },
    });
    expect(run.table("particles").x.at(-1)).toBeCloseTo(0.5, 9);
    const speeds = run.table("flow").mean_u;
    expectWithin(speeds.at(-1), speeds.at(-2), 0.02);
  });
});

test.each(["colour-function", "ibm"])(
  "with %s a neutral disc of uneven density turns its heavy side down",
  async (method) => {
    const run = await simulate({
      domain: { size: [3, 3], cells: [36, 36] },
      fluid: { viscosity: 0.1 },
      gravity: [0, -1],
      particles: [{ diameter: 1, density: "1 + 0.5 * sign(x)", position: [1.5, 1.5] }],
      coupling: { method },
      time: { end: 3 },
      output: everyStep,
    });
    const { wz, tz, qw, qz, time } = run.table("particles");
    // Buoyancy acts at the middle, which is 2R/3π from the centre of mass. The moment of inertia is taken about that.
    const arm = 1 / (3 * Math.PI);
    const angles = qw.map((cosine, row) => 2 * Math.atan2(qz[row], cosine));
    const impulse = time.slice(1).reduce((sum, end, row) => {
      const buoyancy = (-Math.PI / 4) * arm * Math.cos((angles[row] + angles[row + 1]) / 2);
      return sum + (end - time[row]) * (tz[row + 1] + buoyancy);
    }, 0);
    expectWithin((Math.PI / 4) * (1 / 8 - arm ** 2) * wz.at(-1), impulse, 0.03);
    expect(angles.at(-1)).toBeLessThan(-0.4);
  },
);

describe("a diffuse wall of phase-field", () => {
  const floor = { shape: "rectangle", size: [3, 1], position: [1.5, 0.5], motion: "fixed" };
  const document = {
    domain: { size: [3, 4], cells: [30, 40] },
    boundaries: { x: "periodic" },
    coupling: { method: "phase-field" },
    output: everyStep,
  };

  test.each([0, 0.5, 1])("returns a heavy disc with the restitution %d, straight back", async (restitution) => {
    const particles = [{ diameter: 1, density: 1e6, position: [1.53, 1.9], velocity: [0, -1] }, floor];
    const run = await simulate({
      ...document,
      fluid: { viscosity: 0.01 },
      particles,
      contact: { model: "constraint", restitution },
      time: { end: 0.8, dt: 0.04 },
    });
    const { y, vx, vy } = rowsOf(run.table("particles"), 0);
    expect(Math.abs(vy.at(-1) - restitution)).toBeLessThan(0.2);
    expect(Math.abs(vx.at(-1))).toBeLessThan(0.1);
    expect(Math.abs(Math.min(...y) - 1.5)).toBeLessThan(0.05);
  });

  test("carries a stack of discs, which comes to rest", async () => {
    const particles = [1.6, 2.7, 3.8].map((height) => ({ diameter: 1, density: 4, position: [1.5, height] }));
    const domain = { size: [3, 5], cells: [24, 40] };
    const run = await simulate({
      ...document,
      domain,
      fluid: { viscosity: 0.1 },
      gravity: [0, -1],
      particles: [...particles, floor],
      time: { end: 10 },
    });
    const { y, vy } = rowsOf(run.table("particles"), 0);
    expect(Math.abs(y.at(-1) - 1.5)).toBeLessThan(0.03);
    expect(Math.abs(vy.at(-1))).toBeLessThan(0.01);
  });

  test("grows at the given speed, and narrows the channel", async () => {
    const fluid = { viscosity: 1, meanVelocity: [1, null] };
    const run = await simulate({
      ...document,
      fluid,
      particles: [{ ...floor, growth: 0.5 }],
      time: { end: 2 },
      output: {
        series: false,
        fields: false,
        probes: [
          [1, 1.7],
          [1, 3],
        ],
      },
    });
    const [engulfed, middle] = run.table("probes").u.slice(-2);
    expect(Math.abs(engulfed)).toBeLessThan(0.02);
    // The box's mean of 1 now passes through half its height, in nearly a parabola.
    expectWithin(middle, 3, 0.08);
  });
});

describe("a method says what it cannot hold", () => {
  const load = (method, body, more = {}) =>
    buildCase({
      domain: { size: [3, 3, 3], cells: [36, 36, 36] },
      fluid: { viscosity: 0.1 },
      particles: [{ diameter: 1, position: [1.5, 1.5, 1.5], ...body }],
      coupling: { method, ...more },
      time: { steps: 0 },
    });

  test("by refusing", () => {
    expect(() => load("uhlmann", { density: 1.1 })).toThrow(
      /coupling.method: uhlmann is unstable below a density ratio of 1.6\d* here, and particle 0 has 1.1/,
    );
    expect(() => load("dlm", { density: 1 })).toThrow(/dlm is unstable below/);
    expect(() => load("dlm", { density: "3 + x" })).toThrow(/needs that even/);
    expect(() => load("ibm", { density: 2 }, { width: 2 })).toThrow(/coupling.width: ibm has no diffuse surface/);
    expect(load("uhlmann", { motion: "fixed" }).warnings).toEqual([]);
  });

  test("or with a warning", () => {
    expect(load("dffd", { density: 0.2 }).warnings).toEqual([expect.stringMatching(/dffd is unstable below/)]);
    expect(load("dffd", { density: 1 }).warnings).toEqual([]);
  });
});
