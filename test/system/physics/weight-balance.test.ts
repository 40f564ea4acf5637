import { describe, expect, it } from "vitest";
import { buildCase } from "../../../src/index.js";
import { expectWithin, simulate } from "../../support/simulate.js";

const slope = {
  domain: { size: [2, 1.5], cells: [32, 24] },
  boundaries: { x: "periodic" },
  fluid: { viscosity: 0.1 },
  gravity: [2.53901, -9.47573],
  contact: { friction: 0.5 },
  time: { end: 6 },
  output: { fields: false },
};
const block = { shape: "rectangle", size: [1, 0.5], density: 2.5 };
const slab = { shape: "rectangle", size: [2, 0.25], motion: "fixed", position: [1, 0.125] };
const everywhere = { x: "periodic", y: "periodic" };

describe("the fluid stays at rest around", () => {
  it.each([
    ["a block on a slope", { particles: [{ ...block, position: [1, 0.25] }] }],
    ["a light block under a sloping lid", { particles: [{ ...block, density: 0.2, position: [1, 1.25] }] }],
    ["a block on a sloping slab", { boundaries: everywhere, particles: [slab, { ...block, position: [1, 0.5] }] }],
    [
      "a disc on two fixed ones",
      {
        boundaries: everywhere,
        gravity: [0, -10],
        particles: [
          ...[0.6, 1.4].map((x) => ({ diameter: 0.5, motion: "fixed", position: [x, 0.3] })),
          { diameter: 0.5, density: 2.5, position: [1, 0.6] },
        ],
      },
    ],
  ])("%s", async (_, changes) => {
    const energyWith = async (...set) =>
      (await simulate({ ...slope, ...changes }, { set })).table("flow").kinetic_energy.at(-1);
    expect(await energyWith()).toBeLessThan(1e-4 * (await energyWith("fluid.balanceWeight=true")));
  });
});

it("a disc that slides down a slope takes the fluid with it", async () => {
  const particles = [{ diameter: 0.6, density: 2.5, position: [1, 0.3] }];
  const { table } = await simulate({ ...slope, particles, output: { fields: false, profiles: "y" }, time: { end: 3 } });
  expect(Math.min(...table("profiles").u.slice(-24))).toBeGreaterThan(0);
});

it("a periodic box gains the momentum of the net weight only if that is not balanced", async () => {
  const particles = [{ diameter: 0.8, density: 3, position: [1, 0.7] }];
  const document = { ...slope, boundaries: everywhere, gravity: [0, -1], particles, time: { dt: 0.005, steps: 100 } };
  const excess = 2 * Math.PI * 0.4 ** 2;
  async function momentumWith(...set) {
    const { table } = await simulate(document, { set });
    return 3 * table("flow").mean_v.at(-1) + excess * table("particles").vy.at(-1);
  }
  expect(buildCase(document).case.balanced).toEqual([true, true, false]);
  expect(Math.abs(await momentumWith())).toBeLessThan(0.02 * excess * 0.5);
  expectWithin(await momentumWith("fluid.balanceWeight=false"), -excess * 0.5, 0.02);
});
