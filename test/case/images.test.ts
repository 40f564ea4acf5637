import { describe, expect, it } from "vitest";
import { METHODS } from "../../src/physics/methods/settings.js";
import { expectWithin, simulate } from "../support/simulate.js";
import { cubeWith, PERIODIC, refusalOf } from "./support.js";

const one = (keys) => [PERIODIC, `particles=[{${keys}, position: [0.1, 0.9, 0.3]}]`];

describe("a body in one period", () => {
  it.each([
    "diameter: 1, density: 2",
    "diameter: 1, motion: pinned",
    "diameter: 1, motion: prescribed, velocity: [1, 0, 0]",
    "diameter: 1, motion: fixed",
    "diameter: 1.3, motion: fixed",
    "shape: ellipsoid, semiAxes: [0.5, 0.3, 0.2], density: 2",
    "shape: ellipsoid, semiAxes: [0.7, 0.3, 0.2], motion: fixed",
    "shape: box, size: [0.8, 0.8, 0.3], orientation: {axis: [0, 0, 1], degrees: 45}, motion: fixed",
  ])("has images with %s", (keys) => {
    const loaded = cubeWith(...one(keys));
    expect(loaded.case.particles[0].obstacle?.spans ?? []).not.toContain(true);
    expect(loaded.warnings).toEqual([]);
  });

  it.each([
    ["diameter: 1.01, density: 2", /would overlap its own image/],
    ["diameter: 1.01, motion: prescribed", /would overlap its own image/],
    ["shape: ellipsoid, semiAxes: [0.51, 0.3, 0.2], density: 2", /could overlap its own image/],
    ["diameter: 1.8, motion: fixed", /leaves no fluid/],
    ["diameter: 1, density: 2, cutOff: true", /free body cannot be cut off/],
  ])("is refused with %s", async (keys, cause) => {
    expect(await refusalOf(() => cubeWith(...one(keys)))).toMatch(cause);
  });

  it.each([
    ["shape: box, size: [0.6, 0.6, 0.6], density: 2", /could turn into its own image/],
    ["shape: ellipsoid, semiAxes: [2, 0.3, 0.2], motion: fixed", /face x- and is cut off/],
    ["shape: ellipsoid, semiAxes: [0.98, 0.3, 0.2], motion: fixed", /face x- and is cut off/],
    ["diameter: 0.5, motion: fixed, cutOff: true", /no effect/],
  ])("draws a warning with %s", (keys, cause) => {
    expect(cubeWith(...one(keys)).warnings).toEqual([expect.stringMatching(cause)]);
  });

  it("may not start inside the image of a fixed one", async () => {
    const bodies =
      "{diameter: 1.2, motion: fixed, position: [0, 0, 0]}, {diameter: 0.1, density: 2, position: [0.9, 0.9, 0.9]}";
    expect(await refusalOf(() => cubeWith(PERIODIC, `particles=[${bodies}]`))).toMatch(/through a periodic face/);
  });
});

const row = {
  domain: { size: [1, 2], cells: [12, 24] },
  boundaries: { x: "periodic", y: "periodic" },
  fluid: { viscosity: 1, bodyForce: [1, 0] },
  time: { steps: 20, dt: 0.001 },
  output: { fields: false, profiles: "y" },
  checkpoint: false,
};

describe.each(METHODS)("with %s the flow is the same across the faces and on several blocks", (method) => {
  it.each([
    ["a free disc that touches its image", { diameter: 1, density: 2 }],
    ["a fixed disc that overlaps its image", { diameter: 1.2, motion: "fixed" }],
  ])("for %s", async (_, body) => {
    async function meanAt(position, blocks) {
      const { table } = await simulate(
        { ...row, coupling: { method }, particles: [{ ...body, position }] },
        { blocks },
      );
      return table("flow").mean_u.at(-1);
    }
    expectWithin(await meanAt([0.013, 1.96], [3, 2]), await meanAt([0.513, 0.96], [1, 1]), 1e-9);
  });
});

it("a bar as long as the period is endless wherever it stands", async () => {
  async function meanAt(x) {
    const particles = [{ shape: "rectangle", size: [1, 0.5], motion: "fixed", position: [x, 1] }];
    return (await simulate({ ...row, particles })).table("flow").mean_u.at(-1);
  }
  expectWithin(await meanAt(0), await meanAt(0.5), 1e-3);
});

it.each([
  ["its own image", 1, [0.1]],
  ["another", 2, [0.1, 1.1]],
])("a profile counts once what a fixed disc shares with %s", async (_, length, centres) => {
  const particles = centres.map((x) => ({ diameter: 1.4, motion: "fixed", position: [x, 1] }));
  const domain = { size: [length, 2], cells: [12 * length, 24] };
  const { table } = await simulate({ ...row, domain, particles, time: { steps: 0 } });
  // The part of a disc of radius r within ½ of its centre along x.
  const area = Math.sqrt(0.7 ** 2 - 0.25) + 2 * 0.7 ** 2 * Math.asin(0.5 / 0.7);
  expectWithin(table("profiles").solid_fraction.reduce((sum, each) => sum + each) / 12, area, 2e-3);
});
