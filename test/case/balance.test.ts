import { describe, expect, it } from "vitest";
import { cubeWith, PERIODIC, refusalOf } from "./support.js";

const GRAIN = "{diameter: 0.15, density: 2, position: [0.5, 0.5, 0.7]}";
const DOWN = "gravity=[0, 0, -1]";
const DUCT = "boundaries={z: periodic}";
const grainWith = (...others) => `particles=[${[GRAIN, ...others]}]`;
const PIPE = "{shape: cylinder, diameter: 0.8, length: 1, inverted: true, position: [0.5, 0.5, 0.5]}";
const POST = "shape: cylinder, diameter: 0.2, length: 1, position: [0.2, 0.2, 0.5]";
const LAYER = "{diameter: 0.25, motion: fixed, lattice: {counts: [4, 4, 1], region: {max: [1, 1, 0.25]}}}";

describe("the weight along z", () => {
  it.each([
    ["a periodic cube", true, [PERIODIC, DOWN, grainWith()]],
    ["a cube with slanted gravity", true, [PERIODIC, "gravity=[1, 2, -1]", grainWith()]],
    ["a vertical duct", true, [DUCT, DOWN, grainWith()]],
    ["a duct that is vertical to round-off", true, [DUCT, "gravity=[6e-17, 0, -1]", grainWith()]],
    ["a vertical pipe", true, [PERIODIC, DOWN, grainWith(PIPE)]],
    ["a cube with a vertical post", true, [PERIODIC, DOWN, grainWith(`{${POST}, motion: fixed}`)]],
    [
      "a duct with a rod that spins",
      true,
      [DUCT, DOWN, grainWith(`{${POST}, motion: prescribed, angularVelocity: [0, 0, 1]}`)],
    ],
    ["a slope", false, [DUCT, "gravity=[-2, 0, -1]", grainWith()]],
    ["a sloping pipe in a periodic box", false, [PERIODIC, "gravity=[-2, 0, -1]", grainWith(PIPE)]],
    [
      "a pipe that narrows",
      false,
      [DUCT, DOWN, grainWith("{diameter: 1.1, inverted: true, position: [0.5, 0.5, 0.5]}")],
    ],
    ["a layer of fixed spheres", false, [PERIODIC, DOWN, grainWith(LAYER)]],
    [
      "a slab",
      false,
      [PERIODIC, DOWN, grainWith("{shape: box, size: [1, 1, 0.2], motion: fixed, position: [0.5, 0.5, 0.2]}")],
    ],
    ["a slope, if asked", true, [DUCT, "gravity=[-2, 0, -1]", grainWith(), "fluid.balanceWeight=true"]],
    ["a cube, if asked", false, [PERIODIC, DOWN, grainWith(), "fluid.balanceWeight=[auto, true, false]"]],
  ])("in %s is balanced: %s", (_, isBalanced, overrides) => {
    const loaded = cubeWith(...overrides);
    expect(loaded.case.balanced[2]).toBe(isBalanced);
    expect(loaded.warnings).toEqual([]);
  });

  it.each([
    ["a tilted duct", [DUCT, "gravity=[0.1, 0, -1]", grainWith()], /steep slope/],
    [
      "a cube with one pinned sphere",
      [PERIODIC, DOWN, grainWith("{diameter: 0.2, motion: pinned, position: [0, 0, 0]}")],
      /particle 1 is pinned/,
    ],
  ])("in %s is not balanced, with a warning until the case decides", (_, overrides, cause) => {
    const loaded = cubeWith(...overrides);
    expect(loaded.case.balanced[2]).toBe(false);
    expect(loaded.warnings).toEqual([expect.stringMatching(cause)]);
    expect(cubeWith(...overrides, "fluid.balanceWeight=false").warnings).toEqual([]);
  });

  it("cannot be balanced between walls, or where there is none", async () => {
    expect(await refusalOf(() => cubeWith("fluid.balanceWeight=[auto, auto, true]"))).toMatch(
      /\[2\]: z is not periodic/,
    );
    expect(await refusalOf(() => cubeWith("fluid.balanceWeight=sometimes"))).toMatch(/auto, true or false/);
    expect(cubeWith(DUCT, grainWith(), "fluid.balanceWeight=true").warnings).toEqual([
      expect.stringMatching(/no effect/),
    ]);
  });
});
