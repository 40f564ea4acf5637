import { expect, test } from "vitest";
import { expectWithin, simulate } from "../support/simulate.js";

const last = (values) => values.at(-1);

test("the scheme is third order in time", async () => {
  const energies = [];
  for (const dt of [0.1, 0.05, 0.025]) {
    const run = await simulate({
      domain: { size: ["2*pi", "2*pi"], cells: [16, 16] },
      boundaries: { x: "periodic", y: "periodic" },
      fluid: { viscosity: 0.1, initialVelocity: ["sin(y) + cos(2*y)", "sin(x)"] },
      time: { end: 1, dt },
    });
    energies.push(last(run.table("flow").kinetic_energy));
  }
  expect(Math.log2((energies[0] - energies[1]) / (energies[1] - energies[2]))).toBeGreaterThan(2.8);
});

test("probes give the Taylor-Green velocity, and its pressure times the density with zero mean", async () => {
  const [x, y] = [0.4, 6.2];
  const run = await simulate({
    domain: { size: ["2*pi", "2*pi"], cells: [96, 96] },
    boundaries: { x: "periodic", y: "periodic" },
    fluid: { density: 3, kinematicViscosity: 0.05, initialVelocity: ["sin(x) * cos(y)", "-cos(x) * sin(y)"] },
    time: { end: 0.5, dt: 0.01 },
    output: { probes: [[x, y]] },
  });
  const decay = Math.exp(-0.05);
  expectWithin(last(run.table("probes").u), Math.sin(x) * Math.cos(y) * decay, 0.003);
  expectWithin(last(run.table("probes").p), (3 / 4) * (Math.cos(2 * x) + Math.cos(2 * y)) * decay ** 2, 0.005);
  expectWithin(last(run.table("flow").kinetic_energy), decay ** 2 / 4, 1e-4);
});

const channel = { domain: { size: [0.25, 1], cells: [8, 32] }, boundaries: { x: "periodic" }, time: { end: 2 } };

test("a body force between a wall and a slip face gives half a parabola", async () => {
  const boundaries = { x: "periodic", "y+": "slip" };
  const run = await simulate({
    ...channel,
    domain: { size: [0.25, 1], cells: [4, 16] },
    boundaries,
    fluid: { viscosity: 2, bodyForce: [6, 0] },
  });
  expectWithin(last(run.table("flow").mean_u), 1, 0.003);
});

test("a held mean velocity is exact at every step and gives Poiseuille's profile", async () => {
  const run = await simulate({
    ...channel,
    fluid: { viscosity: 0.1, meanVelocity: [2, null] },
    output: { probes: [[0, 0.5]] },
  });
  for (const mean of run.table("flow").mean_u) expect(mean).toBeCloseTo(2, 13);
  expectWithin(last(run.table("probes").u), 3, 0.003);
});

test.each(["x-", "x+", "y-", "y+"])(
  "Poiseuille flow leaves by an outflow at %s with zero pressure there",
  async (face) => {
    const isAlongX = face[0] === "x";
    const outward = face[1] === "+" ? 1 : -1;
    const order = (along, across) => (isAlongX ? [along, across] : [across, along]);
    const across = isAlongX ? "y" : "x";
    const inflow = { type: "inflow", velocity: order(`${outward} * 6 * ${across} * (1 - ${across})`, 0) };
    const run = await simulate({
      domain: { size: order(2, 1), cells: order(32, 16) },
      boundaries: { [face]: "outflow", [`${face[0]}${outward > 0 ? "-" : "+"}`]: inflow },
      fluid: { viscosity: 0.5 },
      time: { end: 1.5 },
      output: { probes: [order(1, 0.5), order(1 + outward, 0.5)] },
    });
    const probes = run.table("probes");
    expectWithin(probes.p.at(-2), 12 * 0.5, 0.01);
    expect(probes.p.at(-1)).toBeCloseTo(0, 10);
    expectWithin(probes[isAlongX ? "u" : "v"].at(-1), 1.5 * outward, 0.01);
  },
);

test("a strong vortex leaves by an outflow without feeding on the backflow", async () => {
  const swirl = "12 * exp(-((x - 1.5)^2 + (y - 1)^2) / 0.1)";
  const run = await simulate({
    domain: { size: [2, 2], cells: [48, 48] },
    boundaries: { "x-": { type: "inflow", velocity: [0.5, 0] }, "x+": "outflow", y: "slip" },
    fluid: { viscosity: 0.002, initialVelocity: [`0.5 - (y - 1) * ${swirl}`, `(x - 1.5) * ${swirl}`] },
    time: { end: 8 },
  });
  expectWithin(last(run.table("flow").kinetic_energy), 0.125, 0.02);
});

test.each([
  [{ "x-": "outflow", "x+": { type: "inflow", velocity: ["0.2 * tanh(t)", 0] } }],
  [{ "x+": "outflow", "x-": { type: "inflow", velocity: ["-0.2 * tanh(t)", 0] } }],
])("fluid that is drawn in through an outflow has Bernoulli's pressure, at the longest step: %j", async (faces) => {
  const run = await simulate({
    domain: { size: [2, 0.25], cells: [32, 4] },
    boundaries: { ...faces, y: "slip" },
    fluid: { viscosity: 0.001 },
    time: { end: 40 },
    output: { probes: [[1, 0.1]] },
  });
  expect(last(run.table("flow").cfl)).toBeGreaterThan(0.7);
  expectWithin(last(run.table("probes").p), -(0.2 ** 2) / 2, 1e-6);
});

test.each([
  ["a body force", { fluid: { viscosity: 1e-6, bodyForce: [5, 0] } }],
  ["a wall that starts from rest", { boundaries: { x: "periodic", "y+": { type: "wall", velocity: ["t^2", 0] } } }],
  ["gravity on a particle", { gravity: [9, 0], particles: [{ diameter: 0.25, density: 50, position: [0.5, 0.5] }] }],
])("the adaptive step foresees %s", async (_, parts) => {
  const still = { ...channel, domain: { size: [1, 1], cells: [32, 32] }, fluid: { viscosity: 1e-6 } };
  const run = await simulate({ ...still, time: { steps: 40 }, output: { series: { everySteps: 1 } }, ...parts });
  const { dt, cfl } = run.table("flow");
  // The speed that a step ends with sets the Courant number of the next.
  for (let step = 1; step < 40; step++) expect((cfl[step + 1] / dt[step + 1]) * dt[step]).toBeLessThan(1.5);
  expect(last(cfl)).toBeGreaterThan(0.3);
});

test("a step is never shortened, and the first at or past a time counts", async () => {
  const run = await simulate({
    ...channel,
    fluid: { viscosity: 1e-4 },
    time: { end: 1, dt: 0.1 },
    output: { series: { every: 0.35 } },
  });
  expect(run.table("flow").step).toEqual([0, 4, 7, 10]);
  expect(run.summary.time).toBe(1);
});
