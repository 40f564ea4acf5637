import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import type { LoadedCase } from "../../src/case/case.js";
import { buildCase } from "../../src/case/load.js";
import { rotationMatrix, UPRIGHT } from "../../src/geometry/rotation.js";
import { cross, dot, lengthOf, minus, stepped, times, unit } from "../../src/geometry/vector.js";
import { perAxis, type Triple } from "../../src/grid/domain.js";
import type { Particle } from "../../src/physics/bodies/particle.js";
import { CUBE, cubeWith, PERIODIC, PLANAR, refusalOf, writeFiles } from "./support.js";

/** A particle's half axes, in the box. */
function axesOf({ orientation = UPRIGHT }: Particle, half: number[]): Triple<Triple> {
  const matrix = rotationMatrix(new Float64Array(9), orientation);
  return perAxis((own) => perAxis((axis) => half[own] * matrix[3 * axis + own]));
}

/** Pairs whose centres are within `reach`, with the offset between their nearest images in a box of this period. */
function closePairs(particles: Particle[], reach: number, period = Infinity): [Particle, Particle, Triple][] {
  return particles.flatMap((first, index) =>
    particles.slice(0, index).flatMap((second): [Particle, Particle, Triple][] => {
      const offset = minus(first.position, second.position).map((part) =>
        Math.abs(part) > period / 2 ? part - Math.sign(part) * period : part,
      );
      return Math.hypot(...offset) < reach ? [[first, second, offset as Triple]] : [];
    }),
  );
}

/** Perram and Wertheim's contact function, the maximum of λ(1 − λ) r·((1 − λ)A + λB)⁻¹r. Ellipsoids overlap below 1. */
function contactFunction(first: Triple[], second: Triple[], offset: Triple): number {
  const values = Array.from({ length: 39 }, (_, step) => {
    const share = (step + 1) / 40;
    const weighted = [
      ...first.map((axis) => times(axis, Math.sqrt(1 - share))),
      ...second.map((axis) => times(axis, Math.sqrt(share))),
    ];
    const [a, b, c] = perAxis((row) =>
      weighted.reduce<Triple>((sum, axis) => stepped(sum, axis[row], axis), [0, 0, 0]),
    );
    const solved = [cross(b, c), cross(c, a), cross(a, b)].map((row) => dot(row, offset) / dot(a, cross(b, c)));
    return share * (1 - share) * dot(offset, solved);
  });
  return Math.max(...values);
}

/** By the separating axis theorem: negative if two boxes overlap. */
function boxGap(first: Triple[], second: Triple[], offset: Triple): number {
  const edges = [...first, ...second];
  const normals = edges
    .flatMap((one) => edges.map((other) => cross(one, other)))
    .filter((normal) => lengthOf(normal) > 1e-12);
  return Math.max(
    ...normals
      .map(unit)
      .map((normal) => edges.reduce((gap, edge) => gap - Math.abs(dot(edge, normal)), Math.abs(dot(offset, normal)))),
  );
}

describe("shapes placed at random", () => {
  it("are 200 ellipsoids at a fraction of 0.2, apart, between the walls and facing all ways", () => {
    const half = [2, 1, 1].map((ratio) => ratio * 0.0492);
    const { particles } = cubeWith(
      `particles=[{shape: ellipsoid, semiAxes: [${half}], density: 2, random: {volumeFraction: 0.2}}]`,
    ).case;
    expect(particles).toHaveLength(200);
    expect(new Set(particles.map(({ shape }) => shape)).size).toBe(1);
    const contacts = closePairs(particles, 2 * half[0]).map(([first, second, offset]) =>
      contactFunction(axesOf(first, half), axesOf(second, half), offset),
    );
    expect(Math.min(...contacts)).toBeGreaterThan(1);
    for (const axis of [0, 1, 2]) {
      const reaches = particles.map(
        (each) => Math.abs(each.position[axis] - 0.5) + Math.hypot(...axesOf(each, half).map((own) => own[axis])),
      );
      expect(Math.max(...reaches)).toBeLessThan(0.5);
      expect(particles.reduce((sum, each) => sum + axesOf(each, [1, 1, 1])[0][axis] ** 2, 0) / 200).toBeCloseTo(
        1 / 3,
        1,
      );
    }
  });

  it("are boxes that stay apart through periodic faces", () => {
    const half = [0.15, 0.08, 0.05];
    const { particles } = cubeWith(
      PERIODIC,
      "particles=[{shape: box, size: [0.3, 0.16, 0.1], density: 2, random: {count: 50}}]",
    ).case;
    const gaps = closePairs(particles, 0.36, 1).map(([first, second, offset]) =>
      boxGap(axesOf(first, half), axesOf(second, half), offset),
    );
    expect(Math.min(...gaps)).toBeGreaterThan(0);
  });

  it("follow their seed", () => {
    const placed = (seed: number): Particle[] =>
      cubeWith(
        PLANAR,
        `particles=[{shape: polygon, vertices: [[0, 0], [0.2, 0], [0.05, 0.05], [0, 0.2]], density: 2, random: {count: 9, seed: ${seed}}}]`,
      ).case.particles;
    expect(placed(1)).toEqual(placed(1));
    expect(placed(1)[0].orientation).not.toEqual(placed(2)[0].orientation);
  });

  it("keep plain spheres between a pipe and a post", () => {
    const cylinder = "shape: cylinder, length: 1, position: [0.5, 0.5, 0.5]";
    const keys = `{${cylinder}, diameter: 0.9, inverted: true}, {${cylinder}, diameter: 0.3, motion: fixed}, {diameter: 0.12, density: 2, random: {count: 200}}`;
    const spheres = cubeWith("boundaries.z=periodic", `particles=[${keys}]`).case.particles.slice(2);
    const radii = spheres.map(({ position }) => Math.hypot(position[0] - 0.5, position[1] - 0.5));
    expect(Math.min(...radii)).toBeGreaterThan(0.21);
    expect(Math.max(...radii)).toBeLessThan(0.39);
    expect(closePairs(spheres, 0.12, 1)).toEqual([]);
    expect(spheres.filter(({ shape, orientation }) => shape || orientation)).toEqual([]);
  });
});

describe("shapes on a lattice", () => {
  it("may be closer than their bounding spheres, and jitter within their cells", () => {
    const keys = "shape: box, size: [0.45, 0.1, 0.1], density: 2, lattice: {counts: [2, 8, 1], jitter: 1}";
    const { particles } = cubeWith(`particles=[{${keys}}]`).case;
    const strays = particles.map(({ position }, index) => Math.abs(position[1] - ((index >> 1) + 0.5) / 8));
    expect(Math.max(...strays)).toBeLessThanOrEqual(0.0125);
    expect(Math.max(...strays)).toBeGreaterThan(0.01);
  });

  it("may be posts, which share one lengthened shape", () => {
    const keys = "shape: cylinder, diameter: 0.2, length: 1, motion: fixed, lattice: {counts: [3, 3, 1]}";
    const { particles } = cubeWith(PERIODIC, `particles=[{${keys}}]`).case;
    expect(new Set(particles.map(({ shape }) => shape)).size).toBe(1);
    expect(particles[8].obstacle).toEqual({ spans: [false, false, true] });
  });
});

describe("shapes from a table", () => {
  const CUBES = { shape: "box", size: [0.2, 0.2, 0.2], density: 2, file: "bed.csv" };
  const DIAMETER = Math.cbrt(0.048 / Math.PI);
  function load(table: string, ...others: object[]): LoadedCase {
    return buildCase(
      { ...CUBE, particles: [CUBES, ...others] },
      { directory: dirname(writeFiles({ "bed.csv": table })) },
    );
  }
  const ofRun = (rows: number[][]): string =>
    ["step,time,id,x,y,z,qw,qx,qy,qz,diameter", ...rows.map((row, id) => `9,1,${id},${row}`)].join("\n");

  it("take their orientations, and are scaled to the diameter of equal volume", () => {
    const { particles } = load(`x,y,z,qw,qz,diameter\n0.3,0.3,0.5,0.707,0.707,\n0.7,0.7,0.5,,,${DIAMETER / 2}`).case;
    expect(particles.map(({ orientation }) => orientation?.[3])).toEqual([expect.closeTo(Math.SQRT1_2, 14), undefined]);
    expect(particles[1].shape).toMatchObject({
      volume: expect.closeTo(0.001, 14),
      outline: { size: Array(3).fill(expect.closeTo(0.1, 14)) },
    });
  });

  it("refuse what is no rotation", async () => {
    expect(await refusalOf(() => load("x,y,z,qw,qx,qy,qz\n0.5,0.5,0.5,30,0,0,1"))).toMatch(/line 2: .*unit quaternion/);
  });

  it("are lifted out of the overlaps of a run's bed", () => {
    const stack = [0.097, 0.294, 0.491].map((z) => [0.5, 0.5, z, 0.8, 0, 0, 0.6, DIAMETER]);
    const { particles } = load(ofRun(stack)).case;
    expect(particles.map(({ position }) => position)).toEqual(
      [0.1, 0.3, 0.5].map((z) => [0.5, 0.5, z].map((part) => expect.closeTo(part, 3))),
    );
    expect(particles[2].orientation).toEqual([0.8, 0, 0, 0.6]);
  });

  it("leave out the row of a container that the case gives again", () => {
    const rows = [
      [0.5, 0.5, 0.5, 1, 0, 0, 0, 0.9],
      [0.5, 0.5, 0.3, 1, 0, 0, 0, DIAMETER],
    ];
    const { particles } = load(ofRun(rows), { diameter: 0.9, inverted: true, position: [0.5, 0.5, 0.5] }).case;
    expect(particles.map(({ shape }) => shape?.outline.kind)).toEqual(["box", "ball"]);
  });
});
