// ibm holds bodies that touch, and the methods that cannot say so.
import { describe, expect, test } from "vitest";
import { buildCase } from "../../../src/index.js";
import { METHODS } from "../../../src/physics/methods/settings.js";
import { fingerprint } from "../../support/folders.js";
import { expectAgreement, expectWithin, simulate } from "../../support/simulate.js";

const PERIODIC = { x: "periodic", y: "periodic" };
const QUIET = { coupling: { method: "ibm" }, output: { series: false, fields: false }, checkpoint: false };

describe("with ibm nothing passes", () => {
  const row = (count, body) =>
    Array.from({ length: count }, (_, index) => ({ ...body, position: [1.021, 0.037 + (2 * index) / count] }));
  const ellipse = { shape: "ellipse", semiAxes: [0.35, 0.55], orientation: { axis: [0, 0, 1], degrees: 15 } };

  test.each([
    ["overlapping discs", row(8, { diameter: 1, motion: "fixed" })],
    ["overlapping ellipses", row(5, { ...ellipse, motion: "fixed" })],
    ["touching discs that may turn", row(2, { diameter: 1, motion: "pinned" })],
    ["a disc that overlaps its images", [{ diameter: 1.3, position: [1.021, 0.037], motion: "fixed" }], 1],
    ["a disc between two slip faces", [{ diameter: 1, position: [1.021, 0.5], motion: "pinned" }], 1, "slip"],
  ])("%s, which carry the whole body force", async (_, particles, height = 2, y = "periodic") => {
    const run = await simulate({
      ...QUIET,
      domain: { size: [2, height], cells: [24, 12 * height] },
      boundaries: { x: "periodic", y },
      fluid: { viscosity: 1, bodyForce: [1, 0] },
      particles,
      time: { end: 2 },
    });
    // Without them the fluid would reach a speed of 2.
    expect(Math.abs(run.table("flow").mean_u.at(-1))).toBeLessThan(2e-4);
    const forces = run.table("particles").fx.slice(-particles.length);
    expectWithin(
      forces.reduce((sum, force) => sum + force),
      2 * height,
      1e-3,
    );
  });
});

test.each(["ibm", "dffd"])("with %s nothing flows along inside a row of overlapping discs", async (method) => {
  const run = await simulate({
    ...QUIET,
    domain: { size: [1, 2], cells: [16, 32] },
    boundaries: PERIODIC,
    fluid: { viscosity: 1, bodyForce: [1, 0] },
    particles: [0.1, 0.6].map((x) => ({ diameter: 1.2, position: [x, 1], motion: "fixed" })),
    coupling: { method },
    time: { end: 0.5 },
    output: {
      ...QUIET.output,
      probes: [
        [0.3, 1],
        [0.3, 0],
      ],
    },
  });
  const [inside, outside] = run.table("probes").u.slice(-2);
  expect(Math.abs(inside / outside)).toBeLessThan(1e-3);
});

test("with ibm a face-centred pack of touching spheres has Zick and Homsy's drag, whether they may turn or not", async () => {
  const dragOf = async (motion) => {
    const run = await simulate({
      ...QUIET,
      domain: { size: [1, 1, 1], cells: [24, 24, 24] },
      boundaries: { ...PERIODIC, z: "periodic" },
      fluid: { viscosity: 1, bodyForce: [0, 0, 1] },
      particles: [
        [0, 0, 0],
        [0.5, 0.5, 0],
        [0.5, 0, 0.5],
        [0, 0.5, 0.5],
      ].map(([x, y, z]) => ({
        diameter: Math.SQRT1_2,
        position: [x + 0.013, y + 0.029, z + 0.007],
        motion,
      })),
      time: { steps: 100 },
    });
    return 1 / (12 * Math.PI * Math.SQRT1_2 * run.table("flow").mean_w.at(-1));
  };
  const fixed = await dragOf("fixed");
  expectWithin(fixed, 435, 0.08);
  expectWithin(await dragOf("pinned"), fixed, 0.03);
});

test("with ibm light bodies pressed into a corner stay calm, alike on any layout and after a resume", async () => {
  const document = {
    domain: { size: [3, 2.5], cells: [24, 20] },
    boundaries: { "x+": "slip" },
    fluid: { viscosity: 0.05 },
    gravity: [-1, -1],
    particles: [
      { diameter: 1, density: 0.01, position: [2.5, 2] },
      { shape: "rectangle", size: [1, 0.8], density: 0.01, position: [1.5, 2.1] },
      { diameter: 1, density: 0.01, position: [2.5, 1] },
    ],
    coupling: { method: "ibm" },
    time: { steps: 30, dt: 0.05 },
    output: { series: { everySteps: 10 }, fields: false, probes: [[1, 1]] },
  };
  const blocks = [3, 2];
  const split = await simulate(document, { blocks });
  expect(Math.max(...split.table("particles").vy.slice(-3).map(Math.abs))).toBeLessThan(0.02);
  expectAgreement(await simulate(document), split, 1e-9);
  const { out } = await simulate(document, { blocks, set: ["time.steps=13"] });
  await simulate(document, { blocks, out, mode: "resume" });
  expect(fingerprint(out)).toEqual(fingerprint(split.out));
});

test("with ibm a cylinder that spans one periodic cell has the drag of a disc", async () => {
  const dragOf = async (span, body) => {
    const run = await simulate({
      ...QUIET,
      domain: { size: [2, 2, ...span.map(() => 1 / 12)], cells: [24, 24, ...span] },
      boundaries: span.length > 0 ? { ...PERIODIC, z: "periodic" } : PERIODIC,
      fluid: { viscosity: 1, bodyForce: [1, 0, ...span.map(() => 0)] },
      particles: [{ ...body, diameter: 1, position: [1, 1, ...span.map(() => 1 / 24)], motion: "fixed" }],
      time: { end: 0.5 },
    });
    return 1 / run.table("flow").mean_u.at(-1);
  };
  expectWithin(await dragOf([1], { shape: "cylinder", length: 1 / 12 }), await dragOf([], {}), 0.04);
});

describe("a method that leaks warns", () => {
  const caseOf = (coupling, particles, steps = 0) => ({
    ...QUIET,
    domain: { size: [4, 3], cells: [32, 24] },
    boundaries: { x: "periodic" },
    fluid: { viscosity: 0.01 },
    particles,
    coupling,
    time: { steps, dt: 0.04 },
  });
  const warned = (particles) =>
    METHODS.filter((method) =>
      buildCase(caseOf({ method }, particles)).warnings.some((text) => /lets fluid/.test(text)),
    );
  const but = (...others) => METHODS.filter((method) => !others.includes(method));
  const disc = { diameter: 1, density: 5, position: [0.2, 1.5] };
  const plank = { shape: "rectangle", size: [0.6, 2], motion: "fixed" };

  test("as a case is loaded", () => {
    const pair = [disc, { ...disc, position: [3.2, 1.5] }];
    expect(warned(pair)).toEqual(but("sharp", "ibm"));
    expect(warned(pair.map((body) => ({ ...body, motion: "fixed" })))).toEqual(but("sharp", "ibm", "dffd"));
    expect(warned([{ ...disc, position: [1, 0.5] }])).toEqual(but("sharp", "ibm"));
    const planks = (gap) => [1, 1.6 + gap].map((x) => ({ ...plank, position: [x, 1.5] }));
    expect(warned(planks(0))).toEqual(but("sharp", "ibm", "dffd"));
    expect(warned(planks(0.3))).toEqual([]);
    expect(buildCase(caseOf({ method: "ibm", seal: false }, pair)).warnings).toEqual([
      expect.stringMatching(/^coupling.method: ibm lets fluid through .* particles 0 and 1 .*method: sharp/),
    ]);
    expect(() => buildCase(caseOf({ method: "dffd", seal: true }, pair))).toThrow(/coupling.seal: dffd has no such/);
  });

  test("once in a run, when bodies first meet", async () => {
    const noticesOf = async (method, position, more = {}) => {
      const pair = [
        { ...disc, velocity: [1, 0], ...more },
        { ...plank, position },
      ];
      const { notices } = await simulate(caseOf({ method }, pair, 15));
      return notices.filter((text) => /lets fluid/.test(text));
    };
    expect(await noticesOf("dffd", [1.3, 1.5])).toEqual([expect.stringMatching(/^At step \d+ .*dffd lets fluid/)]);
    expect(await noticesOf("dffd", [1, 1.5])).toEqual([]);
    expect(await noticesOf("ibm", [1.3, 1.5])).toEqual([]);
    expect(await noticesOf("ibm", [1.3, 1.5], { motion: "prescribed" })).toEqual([
      expect.stringMatching(/^At step 10 .*ibm lets fluid through bodies that move through each other/),
    ]);
  });
});
