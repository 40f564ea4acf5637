// Exact and published answers for the default method, where bodies touch each other or a face, or cross the grid.
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildCase, loadCase, runCase } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { REDUCTIONS } from "../../src/studies/time-series.js";
import { overridesOf, readEntries } from "../../src/studies/validate/entry.js";
import { takeMeasure } from "../../src/studies/validate/measures.js";
import { judge } from "../../src/studies/validate/verdict.js";
import { scratchFolder } from "../support/folders.js";
import { expectAgreement, expectWithin, rowsOf, simulate } from "../support/simulate.js";
import { EVERY_STEP, fixed, PLANE, QUIET, SPACE, sumOf } from "./sharp-cases.js";

test.each([
  ["pack-cubic", "cells-12"],
  ["pack-face-centred", "shifted"],
  ["shaken-sphere", "layer-0.3"],
  ["towed", "square-short-step"],
  ["towed", "disc"],
])("%s meets its reference in the run %s", async (name, run) => {
  const [entry] = readEntries(packagePath("validation"), [name]);
  const loaded = await loadCase(entry.case, { overrides: overridesOf(entry, run) });
  const out = `${scratchFolder()}/out`;
  await runCase(loaded, { out, threads: 1 });
  const checks = entry.checks.filter(({ runs = [run] }) => runs.includes(run));
  expect([loaded.case.coupling.method, checks.length > 0]).toEqual(["sharp", true]);
  for (const check of checks)
    expect(judge(check, [await takeMeasure(check.measure, out, loaded.case)])).toMatchObject({ passed: true });
});

test("Couette flow is exact between flat walls anywhere on the grid, and each bears the shear on its wet side", async () => {
  const height = fc.double({ min: 0, max: 1, noNaN: true });
  const shear = fc.asyncProperty(height, height, async (low, high) => {
    const slab = (y) => ({ shape: "rectangle", size: [4, 12], position: [2, y] });
    const run = await simulate({
      domain: { size: [4, 16], cells: [4, 16] },
      boundaries: { x: "periodic" },
      fluid: { viscosity: 1 },
      particles: [
        { ...slab(-3 + low), motion: "fixed" },
        { ...slab(17 + high), motion: "prescribed", velocity: [0.001, 0] },
      ],
      time: { end: 150 },
      output: QUIET,
    });
    const [floor, lid] = run.table("particles").fx.slice(-2);
    expectWithin(floor, (4 * 0.001) / (8 + high - low), 1e-3);
    expectWithin(lid, -floor, 1e-3);
  });
  await fc.assert(shear, { seed: 1, numRuns: 4 });
});

test("overlapping discs close a channel, and bear all that drives the fluid", async () => {
  const disc = (index) => ({ diameter: 1, motion: "fixed", position: [1.03, 0.01 + index / 2] });
  const run = await simulate({
    domain: { size: [2, 2], cells: [24, 24] },
    boundaries: PLANE,
    fluid: { viscosity: 1, bodyForce: [0.1, 0] },
    particles: [0, 1, 2, 3].map(disc),
    time: { end: 1 },
    output: QUIET,
  });
  expect(Math.abs(run.table("flow").mean_u.at(-1))).toBeLessThan(1e-6);
  expectWithin(sumOf(run.table("particles").fx.slice(-4)), 0.4, 1e-4);
});

test.each([
  ["a plate of 2.1 cells between two nodes", [fixed([2.1, 16], 8.5, 8)]],
  ["bricks that abut along a row of nodes", [fixed([6, 8], 8, 4.5), fixed([6, 8], 8, 12.5)]],
])("%s hold back a fluid of almost no viscosity", async (_, particles) => {
  const run = await simulate({
    domain: { size: [16, 16], cells: [16, 16] },
    boundaries: PLANE,
    fluid: { viscosity: 1e-4, bodyForce: [0.01, 0] },
    particles,
    time: { steps: 200, dt: 0.5 },
    output: QUIET,
  });
  // Without them it would reach a speed of 1.
  expect(Math.abs(run.table("flow").mean_u.at(-1))).toBeLessThan(1e-4);
});

test("a bubble never leaves a lid faster than it came", async () => {
  for (const y of [1.21, 1.244, 1.277]) {
    const run = await simulate({
      domain: { size: [1.5, 2], cells: [24, 32] },
      fluid: { viscosity: 0.001 },
      gravity: [0, -10],
      particles: [{ diameter: 0.75, density: 0.001, position: [0.75, y] }],
      time: { end: 0.7 },
      output: EVERY_STEP,
    });
    const { vy } = run.table("particles");
    expect(-Math.min(...vy)).toSatisfy((speed) => speed > 0 && speed < Math.max(...vy));
  }
});

test("bodies that move through each other are warned of", async () => {
  const disc = { diameter: 1, position: [1, 1], motion: "fixed" };
  const { notices } = await simulate({
    domain: { size: [3, 2], cells: [24, 16] },
    fluid: { viscosity: 0.1 },
    particles: [disc, { ...disc, position: [2.1, 1], motion: "prescribed", velocity: [-1, 0] }],
    time: { steps: 10, dt: 0.03 },
    output: QUIET,
  });
  expect(notices).toContainEqual(expect.stringMatching(/sharp lets fluid through bodies that move through each other/));
});

test("a cube has one steady drag on grid planes and off them, however the flow began", async () => {
  const dragsAt = async (place, drive) => {
    const run = await simulate({
      domain: { size: [3, 3, 3], cells: [24, 24, 24] },
      boundaries: SPACE,
      fluid: { viscosity: 1, ...drive },
      particles: [{ shape: "box", size: [1, 1, 1], position: [place, place, place], motion: "fixed" }],
      time: { end: drive.bodyForce ? 7 : 2 },
      output: { series: { every: 1 }, fields: false },
    });
    const speeds = run.table("flow").mean_w;
    return run.table("particles").fz.map((force, row) => force / speeds[row]);
  };
  const aligned = await dragsAt(1.5, { meanVelocity: [0, 0, 0.1] });
  expectWithin(aligned.at(-2), aligned.at(-1), 0.002);
  expectWithin((await dragsAt(1.5625, { bodyForce: [0, 0, 0.1] })).at(-1), aligned.at(-1), 0.005);
  // Hasimoto's array, for spheres of a cube's hydrodynamic radius, about 0.67 edges.
  expectWithin(aligned.at(-1), 30.6, 0.03);
});

test("a needle turns alike on blocks that begin in odd columns", async () => {
  const document = {
    domain: { size: [75, 21], cells: [75, 21] },
    boundaries: PLANE,
    fluid: { viscosity: 0.5, initialVelocity: ["sin(2 * pi * y / 21)", 0.2] },
    particles: [{ shape: "ellipse", semiAxes: [30, 2.1], density: 2, position: [36.3, 9.2], orientation: 1 }],
    time: { steps: 30, dt: 0.3 },
    output: { ...EVERY_STEP, probes: [[3, 3]] },
  };
  const whole = await simulate(document);
  expect(Math.abs(whole.table("particles").wz.at(-1))).toBeGreaterThan(1e-5);
  expectAgreement(whole, await simulate(document, { blocks: [5, 1] }), 1e-9);
});

test("a towed polygon crosses the grid smoothly, with the drag of the same rectangle", async () => {
  const loadOf = async (shape) => {
    const run = await simulate({
      domain: { size: [4, 4], cells: [64, 64] },
      boundaries: PLANE,
      fluid: { viscosity: 0.05, meanVelocity: [0, 0] },
      particles: [{ ...shape, position: [2, 2.02], motion: "prescribed", velocity: ["-tanh(3 * t)", 0] }],
      time: { end: 4 },
      output: EVERY_STEP,
    });
    const { time, fx } = run.table("particles");
    return { times: time.slice(-60), values: fx.slice(-60) };
  };
  const vertices = [-1, 1].flatMap((side) => [-1, 1].map((end) => [side / 2, (side * end) / 2]));
  const polygon = await loadOf({ shape: "polygon", vertices });
  expect(REDUCTIONS.ripple(polygon)).toBeLessThan(0.03);
  expectWithin(REDUCTIONS.mean(polygon), REDUCTIONS.mean(await loadOf({ shape: "rectangle", size: [1, 1] })), 0.02);
});

test.each([0.001, 0.5, 2])("discs of density ratio %d that nearly touch all round stay calm", async (density) => {
  const disc = (x, way) => ({ diameter: 8, density, position: [x, 4.5], velocity: [way * 1e-6, 7e-7] });
  const run = await simulate({
    domain: { size: [18, 9], cells: [18, 9] },
    boundaries: PLANE,
    fluid: { viscosity: 1e-4 },
    particles: [disc(4.4, 1), disc(13.2, -1)],
    contact: { lubrication: false },
    time: { dt: 1, steps: 200 },
    output: EVERY_STEP,
  });
  const { vx, vy } = rowsOf(run.table("particles"), 0);
  expect(Math.hypot(vx.at(-1) - vx.at(-2), vy.at(-1) - vy.at(-2))).toBeLessThan(1e-9);
});

test.each([0.001, 0.6, 3])(
  "a disc of density ratio %d starts to move with the added mass of its array",
  async (density) => {
    const run = await simulate({
      domain: { size: [4, 4], cells: [64, 64] },
      boundaries: PLANE,
      fluid: { viscosity: 1e-5 },
      gravity: [-1, 0],
      particles: [{ diameter: 1, density, position: [2.01, 2.03] }],
      time: { dt: 0.001, steps: 40 },
      output: EVERY_STEP,
    });
    const rateOf = (values) => (values.at(-1) - values.at(-11)) / 0.01;
    const [own, mean] = [rateOf(run.table("particles").vx), rateOf(run.table("flow").mean_u)];
    // The mean flow's acceleration acts as a buoyancy. The added mass is Zuber's, on the motion against that flow.
    const solid = Math.PI / 64;
    expectWithin((1 - density + mean - density * own) / (own - mean), (1 + solid) / (1 - solid), 0.08);
  },
);

test("a free cylinder that would be a stack of thin slices is refused", () => {
  const slice = { shape: "cylinder", diameter: 1, length: 0.1, density: 2, position: [1, 1, 0.05] };
  const document = { domain: { size: [2, 2, 0.1], cells: [20, 20, 1] }, boundaries: SPACE, particles: [slice] };
  expect(() => buildCase({ ...document, fluid: { viscosity: 1 }, time: { end: 1 } })).toThrow(/fewer than 6 cells/);
});

test.each([
  ["pinned disc", [300, 291], [2, 2], { diameter: 270, position: [150.3, 145.4], motion: "pinned", density: 2 }],
  ["plate", [37, 531], [1, 3], { shape: "rectangle", size: [9, 520], position: [18.2, 265], motion: "fixed" }],
  ["rod", [9, 12, 301], [1, 1, 2], { shape: "box", size: [4, 5, 290], position: [4.2, 6, 150], motion: "fixed" }],
])("a %s longer than 256 cells acts alike on one block and on smaller ones", async (_, cells, blocks, body) => {
  const document = {
    domain: { size: cells, cells },
    fluid: { viscosity: 0.3, bodyForce: [0.01, 0.02, 0.03].slice(0, cells.length) },
    boundaries: { x: "periodic", y: "periodic" },
    particles: [body],
    time: { dt: 0.5, steps: 4 },
  };
  expectAgreement(await simulate(document, { blocks: cells.map(() => 1) }), await simulate(document, { blocks }), 1e-9);
});

// The kernels cut a block into tiles of 256 by 64 cells. The smaller blocks have no such cut.
test.each([
  ["discs", [263, 71], [2, 2], [256, 64]],
  ["spheres", [263, 71, 14], [2, 2, 2], [256, 64, 7]],
])("%s that share nodes at the corner of four tiles act as they do within one", async (_, cells, blocks, corner) => {
  const at = (x, y) => corner.with(0, corner[0] + x).with(1, corner[1] + y);
  const shape = cells.length === 2 ? "ellipse" : "ellipsoid";
  const document = {
    domain: { size: cells, cells },
    fluid: { viscosity: 0.3, initialVelocity: ["0.3 * sin(y / 5)", "0.2 * cos(x / 7)", 0].slice(0, cells.length) },
    boundaries: PLANE,
    particles: [
      { diameter: 8, density: 2, position: at(-3.2, -3.1) },
      { shape, semiAxes: [3, 5, 4].slice(0, cells.length), density: 2, position: at(4.3, -2.4) },
      { diameter: 8, motion: "fixed", position: at(-2.6, 5.4) },
      { diameter: 7, motion: "fixed", position: at(2.2, 6.7) },
    ],
    time: { dt: 0.5, steps: 3 },
    output: EVERY_STEP,
  };
  expectAgreement(await simulate(document, { blocks: cells.map(() => 1) }), await simulate(document, { blocks }), 1e-9);
});

test("an ellipsoid with equal axes, however it is turned, holds the flow as the sphere does", async () => {
  const loadOn = async (body) => {
    const { table } = await simulate({
      domain: { size: [16, 16, 16], cells: [16, 16, 16] },
      fluid: { viscosity: 0.3, initialVelocity: ["0.3 + 0.1 * sin(y * pi / 8)", 0.1, 0.2] },
      boundaries: SPACE,
      particles: [{ ...body, motion: "fixed", position: [3.3, 8.6, 14.1] }],
      time: { dt: 0.5, steps: 3 },
    });
    return ["fx", "fy", "fz", "tz"].map((column) => table("particles")[column].at(-1));
  };
  const sphere = await loadOn({ diameter: 8 });
  const turned = await loadOn({
    shape: "ellipsoid",
    semiAxes: [4, 4, 4 + 1e-10],
    orientation: { axis: [1, 5, 3], degrees: 70 },
  });
  for (const [index, load] of turned.entries()) expectWithin(load, sphere[index], 1e-7);
});
