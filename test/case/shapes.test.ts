import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { buildCase } from "../../src/case/load.js";
import { solidOf } from "../../src/geometry/shapes/solid.js";
import type { Particle } from "../../src/physics/bodies/particle.js";
import { cubeWith, PERIODIC, PLANAR, refusalOf } from "./support.js";

const entries = (...keys: string[]): string => `particles=[${keys.map((each) => `{${each}}`)}]`;
const MIDDLE = "position: [0.5, 0.5, 0.5]";
const BOX = "shape: box, size: [0.2, 0.2, 0.2]";
const EGG = "shape: ellipsoid, semiAxes: [0.2, 0.05, 0.05], density: 2";
const BALL = `diameter: 0.2, density: 2`;
const PIPE = `shape: cylinder, diameter: 0.8, length: 1, ${MIDDLE}`;
const TURNED = (axis: string, degrees: number): string => `orientation: {axis: [${axis}], degrees: ${degrees}}`;
const polygon = (vertices: string): string[] => [
  PLANAR,
  entries(`shape: polygon, vertices: ${vertices}, motion: fixed`),
];
const firstOf = (...overrides: string[]): Particle => cubeWith(...overrides).case.particles[0];
const near = (values: number[], digits = 12): unknown[] => values.map((value) => expect.closeTo(value, digits));

describe("a shape", () => {
  it("has the diameter of its volume, and its orientation", () => {
    const particle = firstOf(entries(`${EGG}, ${MIDDLE}, ${TURNED("0, 3, 4", 60)}`));
    expect(particle.diameter).toBeCloseTo(2 * Math.cbrt(0.2 * 0.05 * 0.05), 14);
    expect(particle.orientation).toEqual(near([Math.sqrt(0.75), 0, 0.3, 0.4]));
    expect(particle.obstacle).toBeUndefined();
  });

  it.each(["60", "{degrees: 60}", "{axis: [0, 0, -2], degrees: -60}"])("turns in 2D by %s", (given) => {
    const keys = `shape: ellipse, semiAxes: [0.2, 0.1], density: 2, position: [0.5, 0.5], orientation: ${given}`;
    expect(firstOf(PLANAR, entries(keys)).orientation).toEqual(near([Math.sqrt(0.75), 0, 0, 0.5]));
  });

  it("may be a clockwise polygon that repeats its first corner", () => {
    const { shape, position } = firstOf(...polygon("[[0.2, 0.2], [0.2, 0.8], [0.5, 0.2], [0.2, 0.2]]"));
    expect([shape?.volume, ...position]).toEqual(near([0.09, 0.3, 0.4, 0]));
  });

  it("may have two densities", () => {
    const { shape, density, position } = firstOf(entries(`diameter: 0.2, density: 2 - sign(z), ${MIDDLE}`));
    // Each half has its centroid 3R/8 from the middle.
    expect([density, ...(shape?.centroid ?? []), ...position]).toEqual(near([2, 0, 0, 0.01875, 0.5, 0.5, 0.5], 4));
  });

  it("draws a warning when thin, unless it fills a periodic axis", () => {
    expect(cubeWith(entries(`shape: box, size: [0.5, 0.5, 0.025], density: 2, ${MIDDLE}`)).warnings).toEqual([
      expect.stringMatching(/only 1.6 cells thick/),
    ]);
    const slab = ["domain={size: [64, 64, 1], cells: [64, 64, 1]}", "boundaries.z=periodic"];
    const post = "shape: cylinder, diameter: 20, length: 1, motion: fixed, position: [32, 32, 0.5]";
    expect(cubeWith(...slab, entries(post)).warnings).toEqual([]);
  });

  it("is written back as a case that loads to the same", () => {
    const loaded = cubeWith(
      "coupling.method=phase-field",
      entries(`${PIPE}, inverted: true, growth: 0.1`, `${EGG}, random: {count: 3}`),
    );
    expect(buildCase(parse(loaded.text))).toEqual(loaded);
    expect(loaded.case.particles[0].shape).toMatchObject({ inverted: true, growth: 0.1 });
  });

  it("adds nothing to a plain sphere", () => {
    const { case: built, physics } = cubeWith(entries(`${BALL}, ${MIDDLE}, inverted: false, growth: 0`));
    const keys = ["diameter", "density", "position", "velocity", "angularVelocity", "motion"];
    expect(Object.keys(built.particles[0])).toEqual(keys);
    expect(Object.keys(physics).filter((key) => key.startsWith("particles"))).toEqual(
      ["shape", ...keys].map((key) => `particles[0].${key}`),
    );
  });

  it.each<[string, string[]]>([
    [
      "cubes stacked on the floor",
      [
        `${BOX}, density: 2, position: [0.5, 0.5, 0.1]`,
        `${BOX}, density: 2, position: [0.55, 0.5, 0.3], ${TURNED("0, 0, 1", 30)}`,
      ],
    ],
    ["ellipsoids side by side", [`${EGG}, ${MIDDLE}`, `${EGG}, position: [0.5, 0.6, 0.5]`]],
    ["a sphere against its pipe", [`${PIPE}, inverted: true`, `${BALL}, position: [0.8, 0.5, 0.5]`]],
    ["fixed bodies in each other", [`${BOX}, motion: fixed, ${MIDDLE}`, `${BALL}, motion: fixed, ${MIDDLE}`]],
  ])("allows %s", (_name, keys) => {
    expect(cubeWith(entries(...keys)).case.particles).toHaveLength(2);
  });
});

describe("an obstacle", () => {
  const OPEN = "boundaries={z-: {type: inflow, velocity: [0, 0, 1]}, z+: outflow}";
  const LONG = 0.5 + 8 / 64 + 0.2;
  const SPUN = "motion: prescribed, angularVelocity";

  it.each<[string, string, string, boolean, boolean]>([
    ["a periodic pipe", "boundaries.z=periodic", "inverted: true", true, true],
    ["an open pipe", OPEN, "inverted: true", false, true],
    ["a closed tank", "boundaries.z=wall", "inverted: true", false, false],
    ["a drum", "boundaries.z=periodic", `inverted: true, ${SPUN}: [0, 0, 1]`, true, true],
    ["a tumbling drum", "boundaries.z=periodic", `inverted: true, ${SPUN}: [1, 0, 0]`, true, false],
    ["a periodic post", "boundaries.z=periodic", "motion: fixed", true, true],
    ["a post between walls", "boundaries.z=slip", "motion: fixed", false, true],
  ])("may be %s", (_name, boundaries, keys, spans, isLengthened) => {
    const place = keys.includes("inverted") ? MIDDLE : "position: [0.1, 0.1, 0.5]";
    const { shape, obstacle, position } = firstOf(boundaries, entries(`${PIPE}, ${keys}`, `${BALL}, ${place}`));
    const { low, high } = solidOf(shape ?? expect.unreachable());
    expect(obstacle).toEqual({ spans: [false, false, spans] });
    expect([shape?.volume, ...position]).toEqual(near([0.16 * Math.PI, 0.5, 0.5, 0.5]));
    if (isLengthened) expect(Math.min(-low[2], high[2])).toBeGreaterThanOrEqual(LONG);
    else expect([low[2], high[2]]).toEqual([-0.5, 0.5]);
  });

  it("is lengthened only at the ends that pass through a face, as it is turned", () => {
    const step = `shape: box, size: [0.2, 0.4, 0.3], motion: fixed, position: [0.2, 0.1, 0.5], ${TURNED("0, 0, 1", 90)}`;
    const { shape, obstacle } = firstOf("boundaries.x=periodic", entries(step));
    const { low, high } = solidOf(shape ?? expect.unreachable());
    expect(obstacle).toEqual({ spans: [false, false, false] });
    expect(low[0]).toBeLessThanOrEqual(-0.1 - 8 / 64);
    expect([low[1], low[2], ...high]).toEqual(near([-0.2, -0.15, 0.1, 0.2, 0.15]));
  });

  it("is a fixed sphere only if that crosses a face which is not periodic", () => {
    const bump = entries("diameter: 0.4, motion: fixed, position: [0.5, 0.5, -0.1]");
    expect(firstOf(bump)).toMatchObject({
      shape: { outline: { kind: "ball" } },
      obstacle: {},
      position: [0.5, 0.5, -0.1],
    });
    const wrapped = firstOf(PERIODIC, bump);
    expect([wrapped.shape, wrapped.obstacle, wrapped.position]).toEqual([undefined, undefined, [0.5, 0.5, 0.9]]);
  });

  it("draws a warning when a periodic face cuts it short", () => {
    const post = "shape: cylinder, diameter: 0.2, length: 1, motion: fixed, cutOff: true, position: [0.5, 0.5, 0]";
    expect(cubeWith(PERIODIC, entries(post)).warnings).toEqual([expect.stringMatching(/face z- and is cut off/)]);
  });
});

describe("a shape is refused for", () => {
  const one = (keys: string): string[] => [entries(`${keys}, ${MIDDLE}`)];
  const rod = (keys: string): string => `shape: box, size: [0.6, 0.05, 0.05], density: 2, ${keys}`;
  it.each<[string, string[], RegExp]>([
    ["another's key", one(`${EGG}, size: [1, 1, 1]`), /size: shape: ellipsoid takes semiAxes.*set shape: box/],
    ["no name", one("semiAxes: [1, 1, 1], density: 2"), /semiAxes: .*set shape: ellipsoid/],
    ["a missing key", one("shape: cylinder, diameter: 0.1, density: 2"), /length: missing/],
    ["being 3D in 2D", [PLANAR, ...one(BOX)], /shape: "box" is a 3D shape/],
    ["no axis", one(`${EGG}, ${TURNED("0, 0, 0", 1)}`), /orientation.axis: the axis has no direction/],
    ["an angle alone in 3D", one(`${EGG}, orientation: 30`), /orientation: must be .*axis, degrees/],
    ["no position", [entries(`${BOX}, motion: fixed`)], /needs position or random/],
    ["a free container", one(`${BALL}, inverted: true, motion: free`), /motion: an inverted shape/],
    ["growth when free", one(`${BALL}, growth: 1`), /growth: only a fixed shape/],
    ["growth with ibm", one(`${BALL}, growth: 1, motion: fixed`), /growth: .*phase-field/],
    ["a negative density", one(`${BOX}, density: 1 + 20*x`), /density: "1 \+ 20\*x" gives -0.97.* must be positive/],
    ["a density that changes", one(`${BOX}, density: 1 + t`), /density: .*"t"/],
    [
      "crossing itself",
      polygon("[[0, 0], [1, 1], [1, 0], [0, 1]]"),
      /vertices: the polygon crosses itself.*\[0, 0\] to \[1, 1\]/,
    ],
    ["no area", polygon("[[0, 0], [1, 1], [0.5, 0.5]]"), /no area/],
    ["no corners", polygon("[]"), /at least 3/],
    [
      "meeting its image",
      [PERIODIC, ...one("shape: box, size: [1.1, 0.6, 0.6], density: 2")],
      /width, 1.1, is more than the periodic axis x/,
    ],
    [
      "a corner in the floor",
      [entries(`${BOX}, density: 2, position: [0.5, 0.5, 0.1], ${TURNED("1, 0, 0", 5)}`)],
      /cuts the z- wall/,
    ],
    ["coinciding", [entries(`${EGG}, ${MIDDLE}`, `${EGG}, ${MIDDLE}`)], /particle 1 .* overlaps particle 0/],
    [
      "a slight overlap",
      [entries(`${EGG}, ${MIDDLE}`, `${EGG}, position: [0.5, 0.599, 0.5]`)],
      /overlaps .* by 0.00(1|09\d+)\./,
    ],
    [
      "crossing another",
      [entries(rod(MIDDLE), rod(`position: [0.7, 0.6, 0.549], ${TURNED("0, 0, 1", 90)}`))],
      /overlaps/,
    ],
    [
      "an overlap across a period",
      [PERIODIC, entries(rod("position: [0.2, 0.5, 0.5]"), rod("position: [0.79, 0.5, 0.54]"))],
      /overlaps/,
    ],
    ["lying in an obstacle", [entries(`${PIPE}, motion: fixed`, `${EGG}, ${MIDDLE}`)], /overlaps/],
    [
      "lying outside its container",
      [entries(`${PIPE}, inverted: true`, `${BALL}, position: [0.1, 0.1, 0.5]`)],
      /move the particle inside/,
    ],
    ["filling the box", one("diameter: 2, motion: fixed"), /leaves no fluid: it fills the box/],
    [
      "leaving no fluid with another",
      [entries(`${BALL}, inverted: true, ${MIDDLE}`, `${BOX}, motion: fixed, ${MIDDLE}`)],
      /together the obstacles/,
    ],
    ["missing the box", [entries(`${BOX}, motion: fixed, position: [0.5, 0.5, 1.1]`)], /wholly outside the box/],
    [
      "missing its corner",
      [entries("diameter: 1, motion: fixed, position: [-0.4, -0.4, -0.4]")],
      /wholly outside the box/,
    ],
    ["an overfull region", [entries(`${EGG}, random: {volumeFraction: 0.7}`)], /cannot pack.*0.7/],
    [
      "a narrow region",
      [entries(`${BOX}, density: 2, random: {count: 1, region: {max: [1, 1, 0.15]}}`)],
      /region is 0.15 wide along z/,
    ],
  ])("%s", async (_name, overrides, message) => {
    expect(await refusalOf(() => cubeWith(...overrides))).toMatch(message);
  });
});
