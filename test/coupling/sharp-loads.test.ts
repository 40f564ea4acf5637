import { describe, expect, test } from "vitest";
import { REDUCTIONS } from "../../src/studies/time-series.js";
import { expectAgreement, expectWithin, rowsOf, simulate } from "../support/simulate.js";
import { EVERY_STEP, fixed, PLANE, QUIET, SPACE } from "./sharp-cases.js";

describe("the load is that on the wetted surface", () => {
  test("of a piston, which moves all the fluid in its channel", async () => {
    const run = await simulate({
      domain: { size: [6, 1], cells: [96, 16] },
      boundaries: { x: "outflow", y: "slip" },
      fluid: { viscosity: 0.1 },
      particles: [
        { shape: "rectangle", size: [0.5, 1], position: [2, 0.5], motion: "prescribed", velocity: ["0.05 * t", 0] },
      ],
      time: { end: 4, cfl: 0.3 },
      output: EVERY_STEP,
    });
    const { fx, vx } = run.table("particles");
    // The column's inertia, and Bernoulli's pressure where fluid is drawn in.
    for (let back = 1; back < 40; back++) expectWithin(fx.at(-back), -5.5 * 0.05 - vx.at(-back) ** 2 / 2, 0.05);
    expectWithin(run.table("flow").mean_u.at(-1), vx.at(-1), 0.001);
  });

  test.each([
    [0.2, [96, 16]],
    [-0.2, [96, 16]],
    [0.2, [96, 7, 6]],
  ])("of a piston at the steady speed %d on %j cells, in every step", async (speed, cells) => {
    const size = cells.map((count) => count / 16);
    const piston = {
      shape: cells.length === 2 ? "rectangle" : "box",
      size: size.with(0, 0.5),
      position: size.map((length) => length / 2).with(0, 3 - 5 * speed),
      motion: "prescribed",
      velocity: size.map(() => 0).with(0, `${speed} * tanh(t)`),
    };
    const run = await simulate({
      domain: { size, cells },
      boundaries: { x: "outflow", y: "slip", ...(cells.length === 3 && { z: "slip" }) },
      fluid: { viscosity: 0.1 },
      particles: [piston],
      time: { end: 8 },
      output: EVERY_STEP,
    });
    const { time, fx } = run.table("particles");
    const bernoulli = (-speed * Math.abs(speed) * size[1] * (size[2] ?? 1)) / 2;
    for (const force of fx.slice(time.findIndex((moment) => moment > 5))) expectWithin(force, bernoulli, 0.05);
  });

  test("of a square that is towed down, whatever hydrostatic pressure the fluid has", async () => {
    const loadsWith = async (bodyForce) => {
      const run = await simulate({
        domain: { size: [0.02, 0.04], cells: [32, 64] },
        fluid: { density: 1000, viscosity: 0.001, bodyForce },
        particles: [{ ...fixed([0.0075, 0.0075], 0.01, 0.03), motion: "prescribed", velocity: [0, -0.004] }],
        time: { end: 3, dt: 0.02 },
        output: EVERY_STEP,
      });
      return run.table("particles").fy.slice(-20);
    };
    const [plain, heavy] = [await loadsWith([0, 0]), await loadsWith([0, -9.81])];
    for (const [step, force] of heavy.entries()) expectWithin(force, plain[step], 0.005);
  });

  test("of a piston that slides flush in a duct, as between the walls of the box", async () => {
    const dragOf = async (height, walls) => {
      const piston = { ...fixed([0.5, 1], 2, height / 2), motion: "prescribed", velocity: ["0.2 * tanh(2 * t)", 0] };
      const run = await simulate({
        domain: { size: [6, height], cells: [96, 16 * height] },
        boundaries: { x: "periodic" },
        fluid: { viscosity: 0.1 },
        particles: [piston, ...walls],
        time: { end: 5 },
        output: EVERY_STEP,
      });
      const { time, fx } = rowsOf(run.table("particles"), 0);
      return REDUCTIONS.mean({ times: time.slice(-30), values: fx.slice(-30) });
    };
    expectWithin(await dragOf(1.5, [{ ...fixed([6, 1], 3, 0.75), inverted: true }]), await dragOf(1, []), 0.1);
  });

  const drum = {
    domain: { size: [3, 3], cells: [48, 48] },
    fluid: { density: 1000, viscosity: 500 },
    particles: [
      { diameter: 1, position: [1.5, 1.5], motion: "fixed" },
      { diameter: 2.4, position: [1.5, 1.5], inverted: true, motion: "prescribed", angularVelocity: 1 },
    ],
    time: { end: 2 },
    output: { ...QUIET, probes: [[1.5, 2.3]] },
  };

  test("of a turning container", async () => {
    const torque = (4 * Math.PI * 500 * 0.5 ** 2 * 1.2 ** 2) / (1.2 ** 2 - 0.5 ** 2);
    const [inner, outer] = (await simulate(drum)).table("particles").tz.slice(-2);
    expectWithin(inner, torque, 0.005);
    expectWithin(outer, -torque, 0.005);
  });

  test("of a container that is pushed and turned, alike on any layout and after a resume", async () => {
    const container = { ...drum.particles[1], position: [1.4, 1.5], velocity: ["0.3 * t", 0], angularVelocity: 0 };
    const pushed = { ...drum, particles: [container], time: { steps: 40, dt: 0.01 } };
    expectWithin((await simulate(pushed)).table("particles").fx.at(-1), -0.3 * 1000 * Math.PI * 1.2 ** 2, 0.01);
    const turned = { ...pushed, particles: [drum.particles[0], { ...container, angularVelocity: "t" }] };
    const blocks = [2, 3];
    const split = await simulate(turned, { blocks });
    expectAgreement(await simulate(turned), split, 1e-9);
    const { out } = await simulate(turned, { blocks, set: ["time.steps=20"] });
    const resumed = await simulate(turned, { blocks, out, mode: "resume" });
    expect(resumed.summary.stateHash).toBe(split.summary.stateHash);
  });

  test("of a cylinder that spans one cell", async () => {
    const dragOf = async (changes) => {
      const time = { steps: 60, dt: 0.02 };
      return (await simulate({ time, output: QUIET, ...changes })).table("particles").fx.at(-1);
    };
    const planar = await dragOf({
      domain: { size: [3, 3], cells: [36, 36] },
      boundaries: PLANE,
      fluid: { viscosity: 0.05, meanVelocity: [1, 0] },
      particles: [{ diameter: 1, position: [1.52, 1.5], motion: "fixed" }],
    });
    const spanning = await dragOf({
      domain: { size: [3, 3, 1 / 12], cells: [36, 36, 1] },
      boundaries: SPACE,
      fluid: { viscosity: 0.05, meanVelocity: [1, 0, 0] },
      particles: [{ shape: "cylinder", diameter: 1, length: 1 / 12, position: [1.52, 1.5, 1 / 24], motion: "fixed" }],
    });
    expectWithin(12 * spanning, planar, 0.005);
  });

  test("of half a disc on a mirror, which feels half the drag, and the pressure on its dome alone", async () => {
    const runWith = (height, y, fluid) =>
      simulate({
        domain: { size: [3, height], cells: [36, 12 * height] },
        boundaries: { x: "periodic", y: "slip", ...(fluid.bodyForce && { "y+": "outflow" }) },
        fluid: { viscosity: 1, ...fluid },
        particles: [{ diameter: 1, position: [1.53, y], motion: "fixed" }],
        time: { end: 1.5 },
        output: QUIET,
      });
    const stream = { meanVelocity: [0.1, null] };
    const [half, whole] = [await runWith(1.5, 0, stream), await runWith(3, 1.5, stream)];
    expectWithin(2 * half.table("particles").fx.at(-1), whole.table("particles").fx.at(-1), 0.005);
    // The weight of the fluid above it.
    const still = await runWith(1.5, 0, { bodyForce: [0, -1] });
    expectWithin(still.table("particles").fy.at(-1), -(1.5 - Math.PI / 8), 0.01);
  });
});
