import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { buildCase } from "../../src/case/load.js";
import { caseJsonSchema } from "../../src/case/schema/json-schema.js";
import { advise, forecast } from "../../src/planning/advice.js";
import { describeNumbers, mayBeImplicit } from "../../src/planning/case-numbers.js";
import { firstStep } from "../../src/planning/describe.js";
import { expectedSpeeds } from "../../src/planning/expected-speeds.js";
import { planRun } from "../../src/planning/plan.js";
import { silt } from "../support/cli.js";
import { scratchFolder } from "../support/folders.js";
import { expectWithin, simulate } from "../support/simulate.js";

const BOX = { domain: { size: [4, 4, 4], cells: [32, 32, 32] }, fluid: { viscosity: 0.01 }, time: { end: 100 } };
const adviceFor = (changes) => advise(buildCase({ ...BOX, ...changes }).case, 1).advice;

test("a particle held in a stream needs √Re cells per diameter, and one carried by it does not", () => {
  const stream = { boundaries: { x: "periodic" }, fluid: { viscosity: 0.01, meanVelocity: [4, null, null] } };
  const sphere = { diameter: 1, density: 1, position: [2, 2, 2] };
  const held = { ...stream, particles: [{ ...sphere, motion: "fixed" }] };
  expect(adviceFor(held)).toEqual([expect.stringMatching(/^8 cells .* about 400\..* at least 20 cells/)]);
  expect(adviceFor({ ...held, domain: { size: [4, 4, 4], cells: [80, 80, 80] } })).toEqual([]);
  expect(adviceFor({ ...stream, particles: [sphere] })).toEqual([]);
});

test("the settling speed is near that which ten Cate et al. give for Re = 31.9", () => {
  const { case: definition } = buildCase({
    ...BOX,
    domain: { size: [0.1, 0.1, 0.16], cells: [40, 40, 64] },
    fluid: { density: 960, viscosity: 0.058 },
    gravity: [0, 0, -9.81],
    particles: [{ diameter: 0.015, density: 1120, position: [0.05, 0.05, 0.1] }],
  });
  expectWithin(expectedSpeeds(definition).reynolds.get(0.015), 31.9, 0.05);
});

test("faster grids keep the cells cubes, and the last axis may have any count", () => {
  const gridOf = (cells) => ({ domain: { size: cells.map((count) => count / 10), cells } });
  expect(adviceFor(gridOf([32, 30, 97]))).toEqual([]);
  expect(adviceFor(gridOf([67, 67, 134]))[0]).toMatch(/same box: domain.cells \[64, 64, 128\] or \[72, 72, 144\]/);
  expect(adviceFor(gridOf([67, 41]))[0]).toMatch(/domain.cells \[72, 41\] with domain.size \[7.2, 4.1\]/);
});

test.each([
  ["viscosity", 0.5, 0.05],
  ["speed", 0.002, 2],
])("the expected steps are near a real run's when %s limits the step", async (_limit, viscosity, end) => {
  const { summary, definition } = await simulate({
    domain: { size: [2, 1], cells: [48, 24] },
    boundaries: { "x-": { type: "inflow", velocity: [1, 0] }, "x+": "outflow", y: "slip" },
    fluid: { viscosity },
    particles: [{ diameter: 0.25, position: [0.6, 0.5], motion: "fixed" }],
    time: { end },
  });
  expectWithin(forecast(definition, expectedSpeeds(definition), 1).steps, summary.steps, 0.35);
});

const SYRUP = { fluid: { viscosity: 1 } };
const SPHERE = { diameter: 1, density: 2, position: [2, 2, 2] };
const caseWith = (changes) => buildCase({ ...BOX, ...changes }).case;

test("check names the viscous scheme and its step, and advises against a slow one", () => {
  const rowFor = (changes) => new Map(advise(caseWith(changes), 1).rows).get("Viscosity");
  expect(rowFor(SYRUP)).toMatch(/^implicit \(auto\), with steps of about 0.039 .* explicit steps is 0.00327$/);
  expect(rowFor({ fluid: { viscosity: 0.01, initialVelocity: [1, 0, 0] } })).toMatch(/^explicit \(auto\)/);
  const explicit = { ...SYRUP, time: { end: 100, viscosity: "explicit" } };
  expect(rowFor(explicit)).toMatch(/^explicit, with steps of about 0.0026 /);
  expect(adviceFor(explicit)).toEqual([expect.stringMatching(/auto the run is about 7.8 times as fast/)]);
});

test("a long fixed step draws a warning if it is unstable, or inaccurate with particles", () => {
  const warningsFor = (time, particles = []) =>
    firstStep(caseWith({ ...SYRUP, particles, time: { end: 1, ...time } })).warnings;
  expect(warningsFor({ dt: 0.1, viscosity: "explicit" })).toEqual([expect.stringMatching(/viscous limit.*diverge/)]);
  expect([warningsFor({ dt: 0.1 }), warningsFor({ dt: 0.039 }, [SPHERE])]).toEqual([[], []]);
  expect(warningsFor({ dt: 0.1 }, [SPHERE])).toEqual([expect.stringMatching(/above 0.0391.* sharp .*accuracy/)]);
});

test("only lasting speeds and forces rule out implicit steps", () => {
  const lid = (speed) => ({ boundaries: { "z+": { type: "wall", velocity: [speed, 0, 0] } } });
  const falling = { gravity: [0, 0, -10], particles: [SPHERE] };
  const never = [lid(1), falling, { time: { end: 1, dt: 0.1 } }, { time: { end: 1, viscosity: "explicit" } }];
  const perhaps = [lid("exp(-t)"), { ...falling, boundaries: { "z-": "outflow" } }, { time: { end: 1, dt: 0.3 } }];
  expect(never.map(caseWith).map(mayBeImplicit)).not.toContain(true);
  expect(perhaps.map(caseWith).map(mayBeImplicit)).not.toContain(false);
});

test("memory that suffices for explicit steps refuses only a run that must be implicit", () => {
  const planFor = (viscosity, bytes) => planRun(caseWith({ time: { end: 1, viscosity } }), { threads: 1, bytes });
  const { bytes } = planFor("explicit");
  expect(planFor("auto").warnings).toEqual([]);
  expect(planFor("auto", bytes).warnings).toEqual([expect.stringMatching(/implicit steps.*does not fit/)]);
  expect(() => planFor("implicit", bytes)).toThrow(/or time.viscosity: explicit/);
});

test("a container is no particle", () => {
  const container = { diameter: 3.5, position: [2, 2, 2], motion: "fixed", inverted: true };
  const definition = caseWith({ particles: [container, SPHERE] });
  const numbers = Object.fromEntries(describeNumbers(definition));
  expect(numbers).toMatchObject({ Obstacles: "1", Particles: "1", "Cells per diameter": "8" });
  expect([...expectedSpeeds(definition).reynolds.keys()]).toEqual([1]);
});

test("init leaves a schema that the example names, and check advises without writing", async () => {
  const cwd = scratchFolder();
  await silt(["init", "cavity"], { cwd });
  const [, schema] = /^# yaml-language-server: \$schema=(\.\/.*)\n/.exec(
    readFileSync(join(cwd, "cavity.yaml"), "utf8"),
  );
  expect(JSON.parse(readFileSync(join(cwd, schema), "utf8"))).toEqual(caseJsonSchema());
  const before = readdirSync(cwd);
  const { stdout } = await silt(["check", "cavity.yaml", "--set", "domain.cells=[67, 67]"], { cwd });
  expect(stdout).toMatch(/Steps +about [\d,]+\nRun time +about .*an estimate[\s\S]*advice: .*\[64, 64\]/);
  expect(readdirSync(cwd)).toEqual(before);
});
