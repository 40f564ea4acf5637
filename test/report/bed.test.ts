import fc from "fast-check";
import { expect, test } from "vitest";
import { buildCase } from "../../src/index.js";
import { describeBed } from "../../src/planning/bed.js";
import { describeNumbers } from "../../src/planning/case-numbers.js";
import { expectWithin } from "../support/simulate.js";
import { bedOf, fixed, PERIODIC, squareArray } from "./beds.js";

const caseOf = (document) => buildCase({ fluid: { viscosity: 1 }, time: { steps: 1 }, ...document }).case;

test("a simple cubic pack has Zick and Homsy's drag, in both conventions", async () => {
  const { title, notes, value } = await bedOf({
    domain: { size: [2, 2, 2], cells: [12, 12, 12] },
    boundaries: { ...PERIODIC, z: "periodic" },
    fluid: { density: 3, viscosity: 6, meanVelocity: [0, 0, -0.001] },
    particles: [fixed(2, 1.026, 0.942, 1.064)],
    time: { end: 0.6 },
  });
  const porosity = 1 - Math.PI / 6;
  expect(title).toBe("Fixed bed");
  expect(notes).not.toContain("steady");
  expectWithin(value("Solid fraction"), Math.PI / 6, 1e-3);
  expectWithin(value("on the superficial speed"), 0.001, 1e-3);
  expectWithin(value("on the interstitial speed"), 0.001 / porosity, 1e-3);
  expectWithin(value("with the pressure gradient's share"), 42.1, 0.025);
  expectWithin(value("without it"), 42.1 * porosity, 0.025);
  expectWithin(value("Drag coefficient"), (24 / 0.001) * 42.1, 0.025);
});

test("a body force on a square array of discs is all borne by them, at the speed of the known law", async () => {
  const { value } = await bedOf({
    domain: { size: [1, 1], cells: [24, 24] },
    boundaries: PERIODIC,
    fluid: { density: 2, viscosity: 2, bodyForce: [0.3, 0.4] },
    particles: [fixed(0.4, 0.51, 0.47)],
    time: { end: 0.5, dt: 0.002 },
  });
  const law = squareArray(Math.PI * 0.04);
  expectWithin(value("Drag per particle"), 1, 1e-3);
  expectWithin(value("F/(μU)"), law, 0.02);
  expectWithin(value("on the superficial speed"), 0.4 / (2 * law), 0.02);
});

test("in a pipe, the speed and the fraction are those of its cross-section", () => {
  const pipe = { shape: "cylinder", diameter: 2, length: 2, position: [2, 2, 1], inverted: true };
  const grains = [0.5, 1.5].flatMap((z) => [1.5, 2.5].map((x) => fixed(0.9, x, 2, z)));
  const bed = describeBed(
    caseOf({
      domain: { size: [4, 4, 2], cells: [28, 28, 14] },
      boundaries: { z: "periodic" },
      fluid: { viscosity: 1, bodyForce: [0, 0, 1] },
      particles: [pipe, ...grains],
    }),
  );
  expect(bed.ids).toEqual([[1, 5]]);
  expectWithin(bed.openShare, Math.PI / 16, 0.005);
  expectWithin(bed.fraction, (4 * 0.9 ** 3) / 6 / 2, 0.01);
});

const CHANNEL = { domain: { size: [8, 8], cells: [48, 48] }, fluid: { viscosity: 1, bodyForce: [1, 0] } };
const layer = (max, counts) => ({ diameter: 1, motion: "fixed", lattice: { counts, region: { max } } });

test.each([
  ["a rough floor", [layer([8, 1], [8, 1])]],
  ["one row across the flow", [layer([1, 8], [1, 6])]],
  ["a bed with a free particle", [layer([8, 8], [3, 3]), { diameter: 1, density: 1, position: [2.7, 2.7] }]],
])("%s has a drag but no solid fraction", (_, particles) => {
  const bed = describeBed(caseOf({ ...CHANNEL, boundaries: { x: "periodic" }, particles }));
  expect(bed).toMatchObject({ diameter: 1, fraction: undefined });
});

test("a slab that crosses a periodic face has its own fraction, and a shut box has no bed", () => {
  const particles = [7.4, 0.6].flatMap((x) => [1, 3, 5, 7].map((y) => fixed(1, x, y)));
  const { fraction } = describeBed(caseOf({ ...CHANNEL, boundaries: PERIODIC, particles }));
  expectWithin(fraction, Math.PI / 4 / 2.4, 0.01);
  expect(describeBed(caseOf({ ...CHANNEL, particles }))).toBeUndefined();
});

test("the volume fraction counts once what two fixed spheres share", () => {
  const gaps = fc.double({ min: 0.1, max: 1.3, noNaN: true });
  const property = fc.property(gaps, (distance) => {
    const definition = caseOf({
      domain: { size: [3, 2, 2], cells: [24, 16, 16] },
      boundaries: { x: "periodic" },
      particles: [
        fixed(1, 2.9, 1, 1),
        fixed(1, distance - 0.1, 1, 1),
        { diameter: 0.5, density: 1, position: [2, 0.3, 0.3] },
      ],
    });
    const lens = (Math.PI / 12) * (2 + distance) * Math.max(0, 1 - distance) ** 2;
    const exact = ((Math.PI / 6) * 2.125 - lens) / 12;
    expectWithin(Number(Object.fromEntries(describeNumbers(definition))["Volume fraction"]), exact, 0.012);
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

test("and what a sphere shares with its own images", () => {
  const box = { domain: { size: [1, 1, 1], cells: [12, 12, 12] }, boundaries: { ...PERIODIC, z: "periodic" } };
  const numbers = Object.fromEntries(describeNumbers(caseOf({ ...box, particles: [fixed(1.2, 0.3, 0.4, 0.5)] })));
  const caps = 6 * Math.PI * 0.01 * (0.6 - 0.1 / 3);
  expectWithin(Number(numbers["Volume fraction"]), (Math.PI / 6) * 1.2 ** 3 - caps, 0.005);
});

test.each([
  [{ boundaries: { "x-": { type: "inflow", velocity: [3, 4] }, "x+": "outflow", y: "periodic" } }, "top inflow speed"],
  [{ boundaries: { "y+": { type: "wall", velocity: ["1.25 * x * (4 - x)", 0] } } }, "top wall speed"],
  [{ boundaries: PERIODIC, fluid: { viscosity: 1, meanVelocity: [3, 4] } }, "held box-mean speed"],
  [{ boundaries: PERIODIC, fluid: { viscosity: 1, initialVelocity: [3, 4] } }, "top initial speed"],
  [
    { particles: [{ diameter: 2, position: [2, 2], motion: "prescribed", velocity: [0, 3], angularVelocity: 2 }] },
    "top prescribed surface speed",
  ],
])("the Reynolds numbers of %j name their speed", (changes, source) => {
  const document = { domain: { size: [4, 4], cells: [16, 16] }, particles: [fixed(2, 2, 2)], ...changes };
  expect(Object.fromEntries(describeNumbers(caseOf(document)))).toMatchObject({
    "Reynolds number, box": `20 (${source} 5, shortest side)`,
    "Reynolds number, particle": `10 (${source} 5, diameter)`,
  });
});
