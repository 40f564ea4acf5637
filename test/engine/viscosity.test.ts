import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { buildCase, loadCase } from "../../src/index.js";
import { packagePath } from "../../src/package-path.js";
import { GivenVelocities } from "../../src/physics/pace/given-velocities.js";
import { TimeStepControl } from "../../src/physics/pace/time-step-control.js";
import { valueAt } from "../../src/studies/time-series.js";
import { fieldError } from "../../src/studies/validate/field-error.js";
import { channel3d, stream2d } from "../support/cases.js";
import { expectAgreement, expectWithin, simulate } from "../support/simulate.js";

const QUIET = { checkpoint: false, output: { fields: false, series: { everySteps: 1 } } };

test("implicit steps converge at second order in a box whose faces all move", async () => {
  const document = parse((await loadCase(packagePath("validation", "cases", "stokes-vortex.yaml"))).text);
  const errors = [];
  for (const dt of [0.005, 0.0025]) {
    const run = await simulate(document, { set: [`time.dt=${dt}`, "time.end=0.1"] });
    errors.push(await fieldError(run.out, run.definition));
  }
  expectWithin(Math.log2(errors[0] / errors[1]), 2, 0.05);
});

test("they converge to the explicit flow at second order with advection, a waving wall and a held mean", async () => {
  const probes = [0.1, 0.5, 0.9].flatMap((x) => [0.1, 0.5, 0.9].map((y) => [x, y]));
  const velocityWith = async (steps, viscosity) => {
    const run = await simulate({
      domain: { size: [1, 1], cells: [12, 12] },
      boundaries: { x: "periodic", "y-": "slip", "y+": { type: "wall", velocity: ["sin(pi*x)^2 * sin(8*t)^2", 0] } },
      fluid: { viscosity: 0.05, meanVelocity: [0.5, null] },
      time: { steps, dt: 0.25 / steps, viscosity },
      output: { probes, series: false, fields: false },
    });
    return [...run.table("probes").u, ...run.table("probes").v];
  };
  const reference = await velocityWith(200, "explicit");
  const errorWith = async (steps) =>
    Math.hypot(...(await velocityWith(steps, "implicit")).map((value, row) => value - reference[row]));
  expectWithin(Math.log2((await errorWith(20)) / (await errorWith(40))), 2, 0.05);
});

test("a steady flow through two outflows does not depend on the step", async () => {
  const inflow = { type: "inflow", velocity: ["-6 * y * (1 - y) * (1 + sin(6*y))", 0.3] };
  const energies = [];
  for (const diffusionNumber of [5, 25]) {
    const run = await simulate({
      ...QUIET,
      domain: { size: [15, 9].map((cells) => cells / 9), cells: [15, 9] },
      boundaries: { "x+": inflow, "x-": "outflow", "y+": "outflow" },
      fluid: { viscosity: 50 },
      time: { steps: 120, dt: diffusionNumber / 81 / 50 },
    });
    energies.push(run.table("flow").kinetic_energy.at(-1));
  }
  expectWithin(energies[1], energies[0], 1e-6);
});

describe.each([
  ["a channel", [2, 2, 2], channel3d],
  ["a stream", [3, 2], stream2d],
])("%s on %j blocks", (_, blocks, base) => {
  const document = { ...base, output: { ...base.output, fields: false } };
  const stepsTo = (steps) => ["fluid.viscosity=1", `time={steps: ${steps}, dt: 0.02}`];

  test("agrees with one block, and keeps its bits through a resume on other threads", async () => {
    const split = await simulate(document, { set: stepsTo(4), blocks });
    expectAgreement(await simulate(document, { set: stepsTo(4) }), split, 1e-9);
    const { out } = await simulate(document, { set: stepsTo(2), blocks });
    const resumed = await simulate(document, { set: stepsTo(4), blocks, out, mode: "resume", threads: 2 });
    expect(resumed.summary.stateHash).toBe(split.summary.stateHash);
  });
});

test("auto follows the start of Couette flow in a fraction of the steps, and the same after a resume", async () => {
  const document = {
    domain: { size: [0.125, 1], cells: [4, 32] },
    boundaries: { x: "periodic", "y+": { type: "wall", velocity: [1, 0] } },
    fluid: { viscosity: 1 },
    time: { end: 0.1 },
    output: QUIET.output,
  };
  const automatic = await simulate(document);
  const explicit = (await simulate(document, { set: ["time.viscosity=explicit"] })).table("flow");
  const { time, mean_u: means } = automatic.table("flow");
  expect(time.length).toBeLessThan(explicit.time.length / 5);
  for (let step = 1; step < time.length - 1; step++) {
    expectWithin(means[step], valueAt({ times: explicit.time, values: explicit.mean_u }, time[step]), 3e-4);
  }
  const { out } = await simulate(document, { set: ["time.steps=25"] });
  expect((await simulate(document, { out, mode: "resume" })).summary.stateHash).toBe(automatic.summary.stateHash);
});

test.each([
  ["ibm", 0.006],
  ["sharp", 0.01],
])(
  "with %s a bubble rises as it does with explicit viscosity, and stays steady at twenty times the step",
  async (method, share) => {
    const riseWith = async (time) => {
      const run = await simulate({
        ...QUIET,
        domain: { size: [2.5, 3], cells: [20, 24] },
        boundaries: { y: "periodic" },
        fluid: { viscosity: 1 },
        gravity: [0, -0.001],
        particles: [{ diameter: 1, density: 0.001, position: [1.2, 1.5] }],
        coupling: { method },
        time,
      });
      return { times: run.table("particles").time, values: run.table("particles").vy };
    };
    const explicit = await riseWith({ end: 1, viscosity: "explicit" });
    const automatic = await riseWith({ end: 1 });
    for (const time of [0.1, 0.3, 1]) expectWithin(valueAt(automatic, time), valueAt(explicit, time), share);
    const { values } = await riseWith({ steps: 100, dt: 50 / 64 });
    expectWithin(values.at(-1), values.at(-2), 1e-4);
  },
);

describe("the pace", () => {
  const caseWith = (changes) =>
    buildCase({ domain: { size: [8, 8], cells: [8, 8] }, fluid: { viscosity: 1 }, time: { end: 1 }, ...changes }).case;
  const disc = { diameter: 3, density: 2, position: [2, 2] };
  const limitOf = (changes, fluidSpeed = 0) =>
    new TimeStepControl(caseWith(changes)).limit(
      { time: 1e3, fluidSpeed },
      { speed: 0, acceleration: 0, balance: [0, 0, 0] },
    );
  const explicit = (0.8 * 2.5127) / 8;

  test("leaves the explicit limit only for a step that pays, and that the coupling can take", () => {
    expect(limitOf({}, 0.8 / (1.5 * explicit))).toBeCloseTo(explicit, 12);
    expect(limitOf({}, 0.8 / (1.7 * explicit))).toBeCloseTo(1.7 * explicit, 12);
    expect(limitOf({ particles: [disc] })).toBe(2.5);
    expect(limitOf({ particles: [disc], coupling: { method: "fictitious-boundary" } })).toBeCloseTo(explicit, 12);
  });

  test("blames a fixed step, and a prescribed particle too", () => {
    const pusher = { diameter: 3, position: [6, 6], motion: "prescribed" };
    const pace = new TimeStepControl(caseWith({ particles: [disc, pusher], time: { end: 1, dt: 1 } }));
    expect(pace.explain("it broke", { step: 1, time: 1 }).message).toMatch(/too long for the speeds.*crushed/);
  });

  test("takes a turning shape's speed at its furthest point", () => {
    const bar = { shape: "rectangle", size: [4, 3], position: [4, 4], motion: "prescribed", angularVelocity: 2 };
    expect(new GivenVelocities(caseWith({ particles: [bar] })).speedAt(0)).toBeCloseTo(5, 12);
  });
});
