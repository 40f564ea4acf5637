// Bodies that overlap act as their union, under the methods with markers or solid fractions.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { buildCase, readSeries, runCase } from "../../../src/index.js";
import { METHODS } from "../../../src/physics/methods/settings.js";
import { fingerprint, scratchFolder } from "../../support/folders.js";
import { expectAgreement, expectWithin, simulate } from "../../support/simulate.js";

const PERIODIC = { x: "periodic", y: "periodic" };
const sum = (values) => values.reduce((all, value) => all + value, 0);

function box(method, particles, more = {}) {
  return {
    domain: { size: [3, 3], cells: [24, 24] },
    boundaries: PERIODIC,
    fluid: { viscosity: 0.1, bodyForce: [1, 0.3] },
    particles,
    coupling: { method },
    time: { steps: 8, dt: 0.01 },
    output: { series: { everySteps: 1 }, fields: false },
    checkpoint: false,
    ...more,
  };
}

describe.each(METHODS)("with %s", (method) => {
  // A coloured cell has both of its faces, which makes a body half a cell longer at each end.
  const isColour = method === "colour-function";

  test("a twin, or a body hidden in another, changes nothing", async () => {
    const disc = { diameter: 1.2, position: [0.13, 1.51], motion: "fixed" };
    const brick = { shape: "rectangle", size: [0.9, 0.7], position: [1.7, 0.2], motion: "fixed" };
    const hidden = { ...disc, diameter: 0.6, position: [2.98, 1.6] };
    const alone = await simulate(box(method, [disc, brick]));
    const crowded = await simulate(box(method, [hidden, disc, brick, disc, brick]));
    expectWithin(crowded.table("flow").mean_u.at(-1), alone.table("flow").mean_u.at(-1), 1e-10);
    const [onDisc, onBrick] = alone.table("particles").fx.slice(-2);
    const expected = [0, onDisc, onBrick, 0, 0].map((force) => expect.closeTo(force, 10));
    expect(crowded.table("particles").fx.slice(-5)).toEqual(expected);
  });

  test("the loads on overlapping bodies sum to the momentum that the fluid loses", async () => {
    const run = await simulate(
      box(
        method,
        [
          { diameter: 1.2, position: [1.2, 1.51], motion: "fixed" },
          { diameter: 1.1, position: [1.5, 1.7], motion: "fixed" },
          { shape: "ellipse", semiAxes: [0.7, 0.4], position: [1.6, 1.3], motion: "fixed" },
        ],
        { time: { steps: 100, dt: 0.004 }, fluid: { viscosity: 1, bodyForce: [1, 0] } },
      ),
    );
    const [before, after] = run.table("flow").mean_u.slice(-2);
    expectWithin(sum(run.table("particles").fx.slice(-3)), 9 * (1 - (after - before) / 0.004), isColour ? 0.05 : 0.02);
  });

  test("a pair that accelerates with the fluid takes the buoyancy of its union", async () => {
    const carried = { motion: "prescribed", velocity: ["t", 0] };
    const document = box(
      method,
      [
        { ...carried, diameter: 1.2, position: [0.7, 0.7] },
        { ...carried, shape: "rectangle", size: [1, 1.4], position: [2.1, 2.1] },
      ],
      { fluid: { viscosity: 0.1, bodyForce: [1, 0] }, time: { steps: 24, dt: 0.01 } },
    );
    // A case file cannot start them in each other. The brick covers half of the disc.
    const loaded = buildCase(document);
    loaded.case.particles[1].position = [1.2, 0.7, 0];
    const out = join(scratchFolder(), "out");
    await runCase(loaded, { out, threads: 1 });
    expectWithin(
      sum(readSeries(join(out, "particles.csv")).fx.slice(-2)),
      1.4 + 0.18 * Math.PI,
      isColour ? 0.13 : 0.04,
    );
  });

  // The others share their markers' rules or their profiles' with these.
  const isTypical = ["ibm", "dlm", "phase-field", "colour-function"].includes(method);

  test.runIf(isTypical)(
    "overlaps across blocks, faces and a body's own images are alike on any layout and after a resume",
    async () => {
      const document = box(
        method,
        [
          { diameter: 1.7, position: [1.4, 0.2], motion: "fixed" },
          { shape: "ellipse", semiAxes: [0.6, 0.4], position: [2.3, 1.4], motion: "fixed" },
          { diameter: 0.7, position: [0.1, 0.9], motion: "prescribed", velocity: ["10 * t", 0], angularVelocity: 1 },
        ],
        { domain: { size: [3, 1.5], cells: [24, 12] }, time: { steps: 16, dt: 0.02 }, checkpoint: {} },
      );
      document.output.probes = [[2.9, 0.4]];
      const blocks = [3, 2];
      const split = await simulate(document, { blocks });
      expectAgreement(await simulate(document), split, 1e-9);
      const { out } = await simulate(document, { blocks, set: ["time.steps=12"] });
      await simulate(document, { blocks, out, mode: "resume" });
      expect(fingerprint(out)).toEqual(fingerprint(split.out));
    },
  );
});

test("a profile counts once what bodies share, and shows no seam between obstacles", async () => {
  const half = { shape: "rectangle", size: [1, 1], motion: "fixed" };
  const run = await simulate(
    box(
      "ibm",
      [
        { ...half, position: [0.953125, 0.25] },
        { ...half, position: [1.953125, 0.25] },
        { ...half, position: [0.953125, 2] },
        { ...half, position: [1.453125, 2] },
      ],
      { boundaries: {}, time: { steps: 0 }, output: { fields: false, profiles: "x" } },
    ),
  );
  const fractions = run.table("profiles").solid_fraction;
  expect(fractions.slice(4, 15)).toEqual(Array(11).fill(expect.closeTo(1.75 / 3, 6)));
});
