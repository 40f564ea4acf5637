import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Case } from "../../src/case/case.js";
import { forEachClosePair } from "../../src/geometry/neighbours/close-pairs.js";
import type { DomainBox } from "../../src/geometry/neighbours/periodic-images.js";
import { perAxis } from "../../src/grid/domain.js";
import { cubeWith, PERIODIC, PLANAR } from "./support.js";

const entries = (...each: string[]): string => `particles=[${each.map((keys) => `{density: 2, ${keys}}`)}]`;
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

function distance(first: number[], second: number[], { periodic, size }: DomainBox): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const apart = Math.abs(first[axis] - second[axis]);
    squared += (periodic[axis] ? Math.min(apart, size[axis] - apart) : apart) ** 2;
  }
  return Math.sqrt(squared);
}

/** The smallest gap between two surfaces or to a wall, by brute force. */
function smallestGap({ particles, domain }: Case): number {
  let gap = Infinity;
  particles.forEach(({ position, diameter }, index) => {
    for (let axis = 0; axis < domain.dimension; axis++) {
      const inside = Math.min(position[axis], domain.size[axis] - position[axis]);
      gap = Math.min(gap, domain.periodic[axis] ? inside : inside - diameter / 2);
    }
    for (const other of particles.slice(0, index)) {
      gap = Math.min(gap, distance(position, other.position, domain) - (diameter + other.diameter) / 2);
    }
  });
  return gap;
}

describe("random placement", () => {
  it.each<[string, number, number, string[]]>([
    ["a walled cube", 0.55, 0.08, []],
    ["a periodic cube", 0.55, 0.08, [PERIODIC]],
    ["a walled square", 0.7, 0.02, [PLANAR]],
    ["a periodic square", 0.7, 0.02, [PLANAR, "boundaries={x: periodic, y: periodic}"]],
  ])("fills %s to %f", (_box, fraction, diameter, overrides) => {
    const placed = cubeWith(...overrides, entries(`diameter: ${diameter}, random: {volumeFraction: ${fraction}}`)).case;
    const volume = placed.domain.dimension === 2 ? (Math.PI * diameter ** 2) / 4 : (Math.PI * diameter ** 3) / 6;
    expect(placed.particles).toHaveLength(Math.round(fraction / volume));
    expect(smallestGap(placed)).toBeGreaterThan(0);
  });

  it("avoids every other entry, later ones too, and keeps ids in entry order", () => {
    const property = fc.property(fc.nat(), fc.boolean(), (seed, periodic) => {
      const mixture = entries(
        `diameter: {min: 0.05, max: 0.15}, random: {count: 200, seed: ${seed}}`,
        `diameter: 0.1, velocity: [1, 0, 0], random: {count: 200, seed: ${seed}}`,
        "diameter: 0.6, position: [0.5, 0.5, 0.6]",
        "diameter: 0.2, motion: fixed, lattice: {counts: [5, 5, 1], region: {max: [1, 1, 0.2]}}",
      );
      const placed = cubeWith(mixture, periodic ? PERIODIC : "boundaries={}").case;
      expect(smallestGap(placed)).toBeGreaterThan(-1e-15);
      expect(placed.particles.findIndex(({ velocity }) => velocity[0] === 1)).toBe(200);
      expect(placed.particles[400].diameter).toBe(0.6);
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it("depends on the seed alone, and not on the units", () => {
    const positions = (unit: number, seed = ""): number[] =>
      cubeWith(
        `domain.size=[${unit}, ${unit}, ${unit}]`,
        entries(`diameter: ${0.11 * unit}, random: {volumeFraction: 0.5, ${seed}}`),
      )
        .case.particles.flatMap(({ position }) => position)
        .map((coordinate) => coordinate / unit);
    const reference = positions(1);
    expect(positions(1, "seed: 1")).toEqual(reference);
    expect(positions(1, "seed: 2")).not.toEqual(reference);
    expect(positions(3e-7)).toEqual(reference.map((value) => expect.closeTo(value, 12)));
  });

  it("wraps uniformly on a periodic axis, and stays within a region elsewhere", () => {
    const slab = entries("diameter: 0.05, random: {count: 2000, region: {min: [0, 0, 0.5]}}");
    const { particles } = cubeWith(PERIODIC, slab).case;
    const crossing = particles.filter(({ position: [x] }) => x < 0.025 || x > 0.975);
    expect(Math.abs(crossing.length - 100)).toBeLessThan(30);
    expect(particles.every(({ position: [, , z] }) => z > 0.525 && z < 0.975)).toBe(true);
  });

  it("draws uniform and log-normal sizes", () => {
    const diameters = (sizes: string): number[] =>
      cubeWith("domain.cells=[512, 512, 512]", entries(`diameter: ${sizes}, random: {count: 4000}`)).case.particles.map(
        ({ diameter }) => diameter,
      );
    expect(mean(diameters("{min: 0.01, max: 0.03}"))).toBeCloseTo(0.02, 3);
    const logarithms = diameters("{median: 0.01, sigma: 0.3}").map((diameter) => Math.log(diameter / 0.01));
    expect(Math.abs(mean(logarithms))).toBeLessThan(0.015);
    expect(Math.abs(Math.sqrt(mean(logarithms.map((value) => value ** 2))) - 0.3)).toBeLessThan(0.015);
    const bounded = diameters("{median: 0.01, sigma: 0.3, min: 0.008, max: 0.012}");
    expect(bounded.every((diameter) => diameter >= 0.008 && diameter <= 0.012)).toBe(true);
  });
});

describe("a lattice", () => {
  it("has a particle in the middle of each cell, x fastest", () => {
    const { particles } = cubeWith(
      PLANAR,
      entries("diameter: 0.1, lattice: {counts: [2, 2], region: {max: [1, 0.5]}}"),
    ).case;
    expect(particles.flatMap(({ position }) => position.slice(0, 2))).toEqual([
      0.25, 0.125, 0.75, 0.125, 0.25, 0.375, 0.75, 0.375,
    ]);
  });

  it("jitters by a share of the diameter, but never into overlap", () => {
    const jittered = (jitter: number) =>
      cubeWith(entries(`diameter: 0.2, lattice: {counts: [4, 4, 4], jitter: ${jitter}}`));
    const shifts = jittered(0.05).case.particles.map(({ position: [x] }) => Math.abs((x % 0.25) - 0.125));
    expect(Math.max(...shifts)).toBeLessThanOrEqual(0.01);
    expect(Math.max(...shifts)).toBeGreaterThan(0.009);
    expect(smallestGap(jittered(2).case)).toBeGreaterThan(0);
    expect(jittered(2).warnings).toEqual([expect.stringContaining("jitter is reduced")]);
  });
});

it("the cell search finds exactly the pairs that brute force does", () => {
  const coordinate = fc.integer({ min: 0, max: 997 }).map((step) => step / 997);
  const sphere = fc.record({
    centre: fc.tuple(coordinate, coordinate, coordinate),
    radius: fc.constantFrom(0.002, 0.04, 0.07, 0.11, 0.3),
  });
  const periodicity = fc.tuple(fc.boolean(), fc.boolean(), fc.boolean());
  const property = fc.property(fc.array(sphere, { maxLength: 80, size: "max" }), periodicity, (spheres, periodic) => {
    const space: DomainBox = { dimension: 3, origin: [0, 0, 0], size: perAxis(() => 1), periodic };
    const centres = Float64Array.from(spheres.flatMap(({ centre }) => centre));
    const found: string[] = [];
    forEachClosePair({ centres, radii: Float64Array.from(spheres, ({ radius }) => radius) }, space, 1.2, (...pair) => {
      found.push(String(pair));
    });
    const close = spheres.flatMap((second, index) =>
      spheres
        .slice(0, index)
        .flatMap((first, earlier) =>
          distance(first.centre, second.centre, space) < 1.2 * (first.radius + second.radius)
            ? [`${earlier},${index}`]
            : [],
        ),
    );
    expect(found.sort()).toEqual(close.sort());
  });
  fc.assert(property, { seed: 1 });
});
