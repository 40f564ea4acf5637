// A model that is known only by its line in the list reaches every part of a run.
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { buildCase, DivergedError, readSeries, runCase } from "../../src/index.js";
import { METHODS } from "../../src/physics/methods/settings.js";
import { MODELS } from "../../src/physics/models/index.js";
import { planRun } from "../../src/planning/plan.js";
import { chartIn, dataOf, frameAt } from "../report/support.js";
import { largestMiss } from "../support/blocks.js";
import { dyeModel } from "../support/dye.js";
import { arrayIn, fingerprint, scratchFolder } from "../support/folders.js";

beforeAll(() => void MODELS.push(dyeModel));
afterAll(() => void MODELS.pop());

const [k, viscosity, diffusivity, lift] = [2 * Math.PI, 0.01, 0.05, 0.5];
const sensors = [
  [0.3, 0.1],
  [0.55, 0.2],
];

function dyed(time, changes = {}, particles = [], method = "sharp") {
  const loaded = buildCase({
    domain: { size: [1, 0.25], cells: [32, 8] },
    boundaries: { x: "periodic", y: "periodic" },
    fluid: { viscosity, initialVelocity: [1, 0] },
    particles,
    coupling: { method },
    time,
    output: { probes: [[0.41, 0.07]], profiles: { axis: "x" }, series: { everySteps: 5 } },
  });
  return { ...loaded, case: { ...loaded.case, dye: { initial: 1, diffusivity, lift, sensors, ...changes } } };
}

async function run(loaded, blocks, out = join(scratchFolder(), "out"), mode = "new") {
  const summary = await runCase(loaded, { out, mode, blocks, threads: 1 });
  return { out, summary, table: (name) => readSeries(join(out, `${name}.csv`)) };
}

const decay = (rate, time) => Math.exp(-rate * k * k * time);
const exactDye = (x, time) => decay(diffusivity, time) * Math.sin(k * (x - time));
const exactLift = (x, time) =>
  ((lift * (decay(viscosity, time) - decay(diffusivity, time))) / ((diffusivity - viscosity) * k * k)) *
  Math.sin(k * (x - time));

test("a carried wave of dye and the flow that it drives are in every output, within the grid's error", async () => {
  const loaded = dyed({ end: 0.25 });
  const { out, summary, table } = await run(loaded, [3, 2]);
  const { time, steps } = summary;
  const centres = Array.from({ length: 32 }, (_, cell) => (cell + 0.5) / 32);
  const row = centres.map((x) => exactDye(x, time));
  const grid = Array.from({ length: 8 }, () => row).flat();
  // The wave lags by (kh)²/6 of its travel, which is 1% of its height.
  const tolerance = 0.02 * decay(diffusivity, time);
  const snapshot = join(out, "fields", `step-${String(steps).padStart(9, "0")}.vti`);
  expect(largestMiss(arrayIn(snapshot, "c"), grid)).toBeLessThan(tolerance);
  expect(largestMiss(frameAt(out, steps, loaded.case.domain).fields.c, grid)).toBeLessThan(tolerance);
  expect(largestMiss(table("profiles").c.slice(-32), row)).toBeLessThan(tolerance);
  expect(Math.abs(table("probes").c.at(-1) - exactDye(0.41, time))).toBeLessThan(tolerance);
  const lifted = centres.map((x) => exactLift(x, time));
  expect(largestMiss(table("profiles").v.slice(-32), lifted)).toBeLessThan(0.02 * Math.max(...lifted));
  const moments = Array.from({ length: 1000 }, (_, index) => ((index + 0.5) * time) / 1000);
  const dose = sensors.reduce((sum, [x]) => sum + moments.reduce((part, t) => part + exactDye(x, t), 0), 0);
  expect(table("flow").dose.at(-1) / ((dose * time) / 1000)).toBeCloseTo(1, 1);

  expect(Object.keys(table("profiles")).slice(-5)).toEqual(["p", "vx", "vy", "vz", "c"]);
  const page = dataOf(join(out, "report.html"));
  for (const title of ["dose", "Probes, c", "c"]) expect(chartIn(page, title).lines[0].y.length).toBeGreaterThan(1);
});

test("its limit bounds the adaptive step, and a longer fixed one is refused", async () => {
  const { table } = await run(dyed({ steps: 5 }), [1, 1]);
  expect(table("flow").dt.at(-1)).toBeCloseTo((0.8 * 2.5) / (32 * 32 * 8 * diffusivity), 12);
  await expect(run(dyed({ steps: 5, dt: 0.01 }))).rejects.toThrow(
    "time.dt = 0.01 is above 0.006104, the limit for the dye",
  );
});

test("beside a particle it resumes to the same bits, and on other blocks to the same values", async () => {
  const withDisc = (steps) => dyed({ steps }, {}, [{ diameter: 0.2, density: 2, position: [0.45, 0.12] }]);
  const whole = await run(withDisc(10), [2, 2]);
  const [same, other] = [await run(withDisc(4), [2, 2]), await run(withDisc(4), [2, 2])];
  await run(withDisc(10), [2, 2], same.out, "resume");
  expect(fingerprint(same.out)).toEqual(fingerprint(whole.out));
  await run(withDisc(10), [3, 1], other.out, "resume");
  expect(other.table("flow").dose.at(-1)).toBeCloseTo(whole.table("flow").dose.at(-1), 12);
  expect(largestMiss(other.table("profiles").c, whole.table("profiles").c)).toBeLessThan(1e-12);
});

test("a state that is not finite ends the run, even if the flow does not feel it", async () => {
  await expect(run(dyed({ steps: 3 }, { initial: Infinity, lift: 0 }), [2, 1])).rejects.toThrow(DivergedError);
});

test("its fields count in the plan of memory, and a name that is taken is refused", async () => {
  const { dye, ...plain } = dyed({ steps: 1 }).case;
  const bytes = (definition) => planRun(definition, { threads: 1 }).dataBytes.explicit;
  // Four fields of ten rows, each padded to 40 numbers.
  expect(bytes({ ...plain, dye }) - bytes(plain)).toBe(4 * (8 * 40 * 10 + 64));
  await expect(run(dyed({ steps: 1 }, { name: "p" }))).rejects.toThrow('Both the flow and the dye would write "p"');
  await expect(run(dyed({ steps: 1 }, { name: "x" }))).rejects.toThrow(
    'Both the run itself and the dye would write "x"',
  );
});

const withPart = (change) => (model) => ({ ...model, onBlock: (tools) => change(model.onBlock(tools), tools) });

test.each([
  ["7 totals", (model) => ({ ...model, total: () => ({ values: [1, 2] }) })],
  ["a checkpoint would lose some", (model) => ({ ...model, stored: { ...model.stored, fields: [] } })],
  [
    "only between steps",
    withPart((part, { fractions }) => ({ ...part, stage: () => fractions.draw(part.fields[0], 0) })),
  ],
])("a model's mistake that would spoil results is an error: %s", async (message, spoil) => {
  MODELS.splice(-1, 1, (settings) => spoil(dyeModel(settings)));
  onTestFinished(() => void MODELS.splice(-1, 1, dyeModel));
  await expect(run(dyed({ steps: 1 }))).rejects.toThrow(message);
});

test.each(METHODS)("with %s a model that only looks at the bodies changes no bit of their motion", async (method) => {
  const bodies = [
    { diameter: 0.15, density: 3, position: [0.45, 0.12] },
    { shape: "rectangle", size: [0.15, 0.1], density: 3, position: [0.62, 0.1] },
  ];
  const loaded = dyed({ steps: 4, dt: 0.002 }, { lift: 0 }, bodies, method);
  const { dye, ...plain } = loaded.case;
  const [first, second] = [await run(loaded, [2, 1]), await run({ ...loaded, case: plain }, [2, 1])];
  expect(first.table("particles")).toEqual(second.table("particles"));
});
