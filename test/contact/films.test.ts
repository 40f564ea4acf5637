// Films in a vacuum, where they are the whole load. The grid is taken to supply theory's value at a gap of RANGE.
import { describe, expect, test } from "vitest";
import { Vector } from "../../src/geometry/vector.js";
import { buildCase } from "../../src/index.js";
import { Tally } from "../../src/physics/contact/contacts.js";
import { expectWithin } from "../support/simulate.js";
import { boxTriangles } from "../support/stl.js";
import { ball, box, cylinder, ellipsoid, mesh, SHAPES, turned, Vacuum } from "./vacuum.js";

const { PI, log, sqrt } = Math;
const VISCOSITY = 0.01;
const RANGE = 1 / 6;
const LAW = { least: 1, range: 1, bend: 0 };
const LAWS = { squeezing: LAW, flat: LAW, sliding: LAW };
const method = { gridGaps: { pair: LAWS, wall: LAWS, slip: LAWS } };
const SLOW = 1e-9;
const [BOX, SQUARE] = [
  [8, 8, 8],
  [8, 8],
];

function wet(size, particles, { contact, ...options } = {}) {
  return new Vacuum(size, particles, {
    method,
    contact: { lubrication: true, roughness: 1e-8, ...contact },
    ...options,
  });
}

/** Resistances over the viscosity: entry [i][j] is load i against velocity j, with six of each for every body. */
function resistances(size, particles, options) {
  const all = Array.from({ length: 6 * particles.length }, (_, index) => index);
  const columns = all.map((column) => {
    if (size.length === 2 && [2, 3, 4].includes(column % 6)) return all.map(() => 0);
    const moving = particles.map((particle, id) => {
      const motion = all.slice(0, 6).map((row) => (6 * id + row === column ? SLOW : 0));
      return { ...particle, velocity: motion.slice(0, 3), spin: motion.slice(3) };
    });
    const world = wet(size, moving, { dt: 1e-3, ...options }).run(1e-3);
    const loads = particles.flatMap((_, id) => [world.force(id), world.torque(id)]);
    return loads.flatMap(({ x, y, z }) => [x, y, z]).map((load) => -load / SLOW / VISCOSITY);
  });
  return all.map((row) => columns.map((column) => column[row]));
}

/** A particle with a given motion, as a case builds it. */
function prescribed(position, motion, rest = {}) {
  const particles = [{ diameter: 1, position: [4, 4, 4], motion: "prescribed", ...motion }];
  const document = {
    domain: { size: BOX, cells: [64, 64, 64] },
    fluid: { viscosity: 1 },
    time: { steps: 1 },
    particles,
  };
  const [{ prescribed, velocity, angularVelocity }] = buildCase(document).case.particles;
  return { position, motion: "prescribed", prescribed, velocity, spin: angularVelocity, ...rest };
}

describe("round films", () => {
  const gap = 1e-4;
  const L = log(RANGE / gap);
  const thin = 1 / gap - 1 / RANGE;

  test.each([1, 0.4, 3])("spheres of size ratio %d have the terms of Jeffrey and Onishi", (ratio) => {
    const [a, b] = [0.5, 0.5 * ratio];
    const R = resistances(BOX, [{ position: [4, 4, 2] }, { diameter: 2 * b, position: [4, 4, 2 + a + b + gap] }]);
    const sum = 1 + ratio;
    const squeezing = (ratio ** 2 / sum ** 2) * a * thin + ((ratio * (1 + 7 * ratio + ratio ** 2)) / 5 / sum ** 3) * L;
    expectWithin(R[2][2], 6 * PI * a * squeezing, 1e-6);
    expectWithin(R[0][0], 6 * PI * a * ((4 * ratio * (2 + ratio + 2 * ratio ** 2)) / 15 / sum ** 3) * L, 1e-3);
    expectWithin(R[4][0], 4 * PI * a ** 2 * ((ratio * (4 + ratio)) / 5 / sum ** 2) * L, 1e-3);
    expectWithin(R[4][4], 8 * PI * a ** 3 * ((2 * ratio) / 5 / sum) * L, 1e-3);
    expectWithin(R[4][10], 8 * PI * a ** 3 * (ratio ** 2 / 10 / sum) * L, 1e-3);
  });

  test.each([undefined, ball(0.5)])("a sphere at a wall has those of Goldman, Cox and Brenner", (shape) => {
    const R = resistances(BOX, [{ shape, position: [4, 4, 0.5 + gap] }]);
    expectWithin(R[2][2], 3 * PI * (0.5 * thin + L / 5), 1e-6);
    expectWithin(R[1][1], 3 * PI * (8 / 15) * L, 1e-3);
    expectWithin(R[0][4], -1.5 * PI * (2 / 15) * L, 1e-3);
    expectWithin(R[4][4], PI * (2 / 5) * L, 1e-3);
  });

  test.each([undefined, ball(0.5, 2)])("a disc at a wall follows the exact solution of Jeffrey and Onishi", (shape) => {
    const exact = (height) => {
      const angle = Math.acosh(1 + 2 * height);
      return [(4 * PI) / angle, (4 * PI) / (angle - Math.tanh(angle)), PI / Math.tanh(angle)];
    };
    const R = resistances(SQUARE, [{ shape, position: [4, 0.5 + gap] }]);
    for (const [index, row] of [0, 1, 5].entries())
      expectWithin(R[row][row], exact(gap)[index] - exact(RANGE)[index], row === 1 ? 1e-5 : 0.007);
    expect(Math.abs(R[0][5])).toBeLessThan(1e-3 * R[0][0]);
  });

  test("an ellipsoid is squeezed as Cox found, and its film turns with it", () => {
    const [X, Y] = [1 / 0.5, 0.6 ** 2 / 0.5];
    const [R, turnedR] = [0, PI / 4].map((angle) =>
      resistances(BOX, [
        { shape: ellipsoid(1, 0.6, 0.5), position: [4, 4, 0.5 + gap], orientation: turned(0, 0, angle) },
      ]),
    );
    expectWithin(R[2][2], ((12 * PI * (X * Y) ** 1.5) / (X + Y)) * thin, 1e-3);
    expectWithin(turnedR[0][1], (R[0][0] - R[1][1]) / 2, 1e-6);
  });

  test("a disc in a close cylinder has the squeeze film of a journal bearing", () => {
    const container = { shape: { ...ball(1.05, 2), inverted: true }, obstacle: { spans: [] }, motion: "fixed" };
    const particles = [
      { diameter: 2, position: [4, 3.95 + gap], velocity: [0, -SLOW] },
      { ...container, position: [4, 4] },
    ];
    const world = wet(SQUARE, particles).run(0.05);
    expectWithin(world.force(0).y / SLOW / VISCOSITY, (12 * PI) / 0.05 ** 3 / (1 - (1 - gap / 0.05) ** 2) ** 1.5, 0.1);
  });

  test.each([
    ["sphere", BOX, undefined],
    ["cube", BOX, box(1, 1, 1)],
    ["disc", SQUARE, undefined],
  ])("a slip face is a mirror to a %s", (_, size, shape) => {
    const up = size.length - 1;
    const at = (height) => ({ shape, position: size.map(() => 4).with(up, height) });
    const R = resistances(size, [at(0.5 + gap)], { boundaries: { [`${"xyz"[up]}-`]: "slip" } });
    const wide = { least: 2, range: 2, bend: 0 };
    const gridGaps = { ...method.gridGaps, pair: { squeezing: wide, flat: wide, sliding: wide } };
    const pair = resistances(size, [at(4.5 + gap), at(3.5 - gap)], { method: { gridGaps } });
    for (const row of [up, up === 2 ? 4 : 5]) expectWithin(R[row][row], pair[row][row] - pair[row][6 + row], 1e-3);
    expect(R[0][0]).toBeCloseTo(0, 6);
  });

  test("a sliding wall drags a fixed sphere, and feels it as fluid and not as contact", () => {
    const boundaries = { x: "periodic", "z-": { type: "wall", velocity: [2, 0, 0] } };
    const world = wet(BOX, [{ position: [4, 4, 0.5 + gap], motion: "fixed" }], { boundaries }).run(0.05);
    expectWithin(world.force(0).x, 2 * VISCOSITY * 3 * PI * (8 / 15) * L, 1e-9);
    expectWithin(world.contacts.filmForces[12], -world.force(0).x, 1e-12);
    expect(world.contacts.tally[Tally.wallForces + 12]).toBe(0);
  });

  test("a sphere that spins next to its own image feels both sides", () => {
    const R = resistances([1, 4, 4], [{ diameter: 1 - gap, position: [0.3, 2, 2] }], { boundaries: { x: "periodic" } });
    expectWithin(R[5][5], 2 * PI * (1 / 5 + 1 / 20) * L, 1e-3);
    expect(Math.hypot(R[0][0], R[1][1], R[3][3])).toBe(0);
  });
});

describe("flat films", () => {
  const gap = 0.002;
  const cubed = gap ** -3 - RANGE ** -3;
  const thin = 1 / gap - 1 / RANGE;

  test.each([
    ["cube", box(1, 1, 1), 0.42173, 1, 1e-4],
    ["cube of triangles", mesh(boxTriangles([1, 1, 1])), 0.42173, 1, 1e-4],
    ["brick", box(1, 2, 1), 3 * 0.22868 * 2, 2, 1e-4],
    ["cylinder's end", cylinder(0.5, 1), 1.5 * PI * 0.5 ** 4, PI / 4, 0.015],
  ])("a %s on a wall meets Stefan's and Couette's resistances", (_, shape, stefan, area, tolerance) => {
    const R = resistances(BOX, [{ shape, position: [4, 4, 0.5 + gap], orientation: turned(0, 0, 0.4) }]);
    expectWithin(R[2][2], stefan * cubed, tolerance);
    expectWithin(R[0][0], area * thin, tolerance);
  });

  test("a circle resists rocking and twisting as theory has it", () => {
    const R = resistances(BOX, [{ shape: cylinder(0.5, 1), position: [4, 4, 0.5 + gap] }]);
    expectWithin(R[3][3], (PI / 8) * 0.5 ** 6 * cubed, 0.02);
    expectWithin(R[5][5], (PI / 2) * 0.5 ** 4 * thin, 0.005);
  });

  test("only the parts that face each other count", () => {
    const shape = box(1, 1, 1);
    const R = resistances(BOX, [
      { shape, position: [4, 4, 4] },
      { shape, position: [4.5, 4, 5 + gap] },
    ]);
    expectWithin(R[2][2], 3 * 0.22868 * 0.5 ** 3 * cubed, 1e-4);
    expectWithin(R[4][2], -0.25 * R[2][2], 1e-6);
  });

  test("a tilted square is squeezed and lifted as a slider bearing is", () => {
    const [low, tilt] = [0.002, 0.004];
    const position = [4, low + (Math.cos(tilt) + Math.sin(tilt)) / 2];
    const R = resistances(SQUARE, [{ shape: box(1, 1), position, orientation: turned(0, 0, tilt) }]);
    const lift = (6 / tilt ** 2) * (log(1 + tilt / low) - (2 * tilt) / (2 * low + tilt));
    expectWithin(R[1][1], (2 * lift) / tilt, 1e-3);
    expectWithin(R[1][0], -lift, 1e-3);
  });

  test("a square resists rocking", () => {
    expectWithin(resistances(SQUARE, [{ shape: box(1, 1), position: [4, 0.5 + gap] }])[5][5], cubed / 60, 1e-3);
  });

  test("a cube on a floor that spans the box has its whole film at the periodic face", () => {
    const floor = { shape: box(4, 4, 1), obstacle: { spans: [true, true, false] }, motion: "fixed" };
    const cube = { shape: box(1, 1, 1), position: [0.1, 2, 1.5 + gap], velocity: [0, 0, -SLOW] };
    const boundaries = { x: "periodic", y: "periodic" };
    for (const [id, particles] of [0, 1].map((id) => [
      id,
      [{ ...floor, position: [2, 2, 0.5] }].toSpliced(id, 0, cube),
    ]))
      expectWithin(
        wet([4, 4, 4], particles, { boundaries }).run(0.05).force(id).z,
        SLOW * VISCOSITY * 0.42173 * cubed,
        1e-3,
      );
  });

  test("a cylinder that lies on a wall has a disc's film in each slice", () => {
    const R = resistances(BOX, [
      { shape: cylinder(0.5, 3), position: [4, 4, 0.5 + gap], orientation: turned(PI / 2, 0, 0) },
    ]);
    const disc = resistances(SQUARE, [{ position: [4, 0.5 + gap] }]);
    expectWithin(R[2][2], 3 * disc[1][1], 0.002);
    expectWithin(R[0][0], 3 * disc[0][0], 1e-6);
    expectWithin(R[1][1], 1.5 * disc[0][0], 1e-6);
  });

  test.each([0.01, 0.08, -0.08])("tilted by %d, its slices slide each at its own gap", (tilt) => {
    const slope = Math.abs(Math.sin(tilt));
    const position = [4, 4, gap + 0.5 * Math.cos(tilt) + 1.5 * slope];
    const R = resistances(BOX, [{ shape: cylinder(0.5, 3), position, orientation: turned(PI / 2 + tilt, 0, 0) }]);
    const high = Math.min(RANGE, gap + 3 * slope);
    expectWithin(R[0][0], ((2 * PI) / slope) * (2 * sqrt(high) - 2 * sqrt(gap) - (high - gap) / sqrt(RANGE)), 0.03);
    // A turn about x lowers the end at −y, and the film pushes there.
    expect(R[2][3] * tilt).toBeLessThan(0);
  });

  test("faces that can land level off at the root of the roughness, and others at the roughness", () => {
    const cube = { shape: box(1, 1, 1), position: [4, 4, 0.5 + gap], velocity: [0, 0, -SLOW] };
    const given = prescribed(cube.position, { velocity: [0, 0, -SLOW] }, { shape: cube.shape });
    const [free, held] = [cube, given].map(
      (particle) =>
        wet(BOX, [particle], { contact: { roughness: 1e-3 } })
          .run(0.05)
          .force(0).z /
        SLOW /
        VISCOSITY,
    );
    expectWithin(free, 0.42173 * ((0.5 * sqrt(1e-3)) ** -3 - RANGE ** -3), 1e-4);
    expectWithin(held, 0.42173 * cubed, 1e-4);
  });
});

describe.each([2, 3])("in %dD", (dimension) => {
  const size = dimension === 2 ? SQUARE : BOX;
  const tilt = (angle) => (dimension === 2 ? turned(0, 0, angle) : turned(angle, 0.5 * angle, 0.3));

  test.each([...SHAPES[dimension].entries()])(
    "the film of shape %d is symmetric, dissipative and objective",
    (_, shape) => {
      const slab = dimension === 2 ? box(3, 1) : box(3, 3, 1);
      const up = dimension - 1;
      const at = (height) => [
        { shape: slab, position: size.map(() => 4), orientation: tilt(0.02) },
        { shape, position: size.map(() => 4.1).with(up, height), orientation: tilt(-0.03) },
      ];
      let height = 5.6;
      const gapOf = () => wet(size, at(height)).contacts.pairs.shapePairs.near[0]?.gap ?? 0.3;
      while (gapOf() > 0.02) height -= gapOf() - 0.01;
      const particles = at(height);
      const R = resistances(size, particles);
      const scale = Math.max(...R.flat());
      expect(scale).toBeGreaterThan(10);
      const times = (motion) => R.map((row) => row.reduce((sum, entry, column) => sum + entry * motion[column], 0));
      for (const [row, entries] of R.entries()) {
        for (const [column, entry] of entries.entries())
          expect(Math.abs(entry - R[column][row])).toBeLessThan(1e-6 * scale);
        const motion = entries.map((_, column) => Math.sin(7 * row + column ** 2));
        expect(times(motion).reduce((sum, load, index) => sum + load * motion[index], 0)).toBeGreaterThan(0);
      }
      // By symmetry, this also keeps momentum and angular momentum.
      const spin = dimension === 2 ? new Vector(0, 0, 1) : new Vector(0.3, -0.7, 1);
      const rigid = particles.flatMap(({ position }) => {
        const { x, y, z } = new Vector().cross(spin, new Vector(...position)).add(new Vector(1, 2, dimension - 2));
        return [x, y, z, spin.x, spin.y, spin.z];
      });
      expect(Math.max(...times(rigid).map(Math.abs))).toBeLessThan(1e-5 * scale);
    },
  );
});

describe("given motions", () => {
  test("a prescribed and a fixed sphere read their film, at the middle of the step", () => {
    const particles = [
      prescribed([4, 4, 5.05], { velocity: [0, 0, "-2 * t"] }),
      { position: [4, 4, 4], motion: "fixed" },
    ];
    const world = wet(BOX, particles, { dt: 0.01 }).run(0.1);
    const gap = 0.05 - 0.095 ** 2;
    const resistance = 3 * PI * (0.125 * (1 / gap - 1 / RANGE) + (9 / 40) * log(RANGE / gap));
    expectWithin(world.force(0).z, VISCOSITY * resistance * 0.19, 1e-3);
    expectWithin(world.force(1).z, -world.force(0).z, 1e-12);
  });

  test.each([
    ["spheres that overlap", undefined, 0.8],
    ["spheres that touch", undefined, 1],
    ["boxes that overlap", box(1, 1, 1), 0.95],
    ["boxes that touch", box(1, 1, 1), 1],
  ])("%s have none, with each other or the wall", (_, shape, distance) => {
    const particles = [
      prescribed([4, 4, 0.5], { velocity: [0.01, 0, 0] }, { shape }),
      { shape, position: [4, 4 + distance, 0.5], motion: "fixed" },
    ];
    const world = wet(BOX, particles, { dt: 1e-3 }).run(1e-3);
    expect([world.force(0).length(), world.force(1).length()]).toEqual([0, 0]);
  });

  test("a light pinned sphere is turned by a sliding wall at a quarter of the rolling rate", () => {
    const boundaries = { x: "periodic", "z-": { type: "wall", velocity: [1, 0, 0] } };
    const world = wet(BOX, [{ position: [4, 4, 0.5001], motion: "pinned" }], { boundaries, density: 1e-6 }).run(0.1);
    expectWithin(world.spin(0).y, -0.5, 1e-3);
  });
});

describe.each(["soft-sphere", "constraint"])("stiff films with %s", (model) => {
  const resistanceOf = (gap) => 3 * PI * VISCOSITY * (0.125 * (1 / gap - 1 / RANGE) + (9 / 40) * log(RANGE / gap));

  test.each([1, 1e-2, 1e-6])("a column of density %d sinks as its films allow, and they carry it", (density) => {
    const gap = 1e-3;
    const column = [0, 1, 2, 3, 4].map((id) => ({
      position: [4, 4, 1 + id * (1 + gap)],
      motion: id ? "free" : "fixed",
    }));
    // The vacuum's buoyancy is that of a fluid of unit density.
    const light = column.map((particle) => ({ ...particle, density: density * (1 + 1e-3) }));
    const weight = 1e-6;
    const gravity = [0, 0, -weight / (PI / 6) / (light[0].density - 1)];
    const world = wet(BOX, light, { gravity, dt: 1, contact: { model } }).run(8);
    for (let id = 1; id < 5; id++) {
      const closing = world.velocity(id - 1).z - world.velocity(id).z;
      expectWithin(
        closing,
        ((5 - id) * weight) / resistanceOf(world.position(id).z - world.position(id - 1).z - 1),
        0.003,
      );
      expectWithin(world.force(id).z, weight, 0.003);
    }
    expectWithin(world.force(0).z, -4 * weight, 0.003);
  });

  test("a light, packed crowd keeps its momentum and only loses energy", () => {
    const particles = Array.from({ length: 32 }, (_, id) => {
      const corner = [id & 1, (id >> 1) & 1, (id >> 2) & 1];
      const position = corner.map((index, axis) => 2 * index + (id >> 3 && (id >> 3) - 1 !== axis ? 1 : 0));
      const jumble = (seed) => [1, 2, 3].map((axis) => 1e-3 * Math.sin(seed * id + axis ** 2 * id ** 2));
      return { diameter: Math.SQRT2 - 1e-4 * (1 + (id % 3)), position, velocity: jumble(1), spin: jumble(2) };
    });
    const boundaries = { x: "periodic", y: "periodic", z: "periodic" };
    const world = wet([4, 4, 4], particles, { boundaries, density: 1e-3, contact: { model } });
    let { momentum, energy } = world.totals();
    world.run(0.1, () => {
      expect(world.totals().momentum.distanceTo(momentum)).toBeLessThan(1e-12);
      expect(world.totals().energy).toBeLessThanOrEqual(energy * (1 + 1e-12));
      energy = world.totals().energy;
    });
    expect(world.velocity(0).distanceTo(world.velocity(31))).toBeLessThan(1e-8);
  });

  test("a cube lands through its film, which then carries none of it", () => {
    const cube = { shape: box(1, 1, 1), position: [4, 4, 0.58], orientation: turned(0.05, 0.03, 0), density: 4 };
    const world = wet(BOX, [cube], { gravity: [0, 0, -4], contact: { model, roughness: 1e-3 } }).run(5);
    expect(world.position(0).z).toBeCloseTo(0.5, 3);
    expectWithin(world.contacts.tally[Tally.wallForces + 14], -12, 1e-3);
    expect(Math.abs(world.force(0).z)).toBeLessThan(0.012);
  });
});

test("the load is what changes a body's momentum, in an oblique approach", () => {
  const particles = [{ position: [4, 4, 0.7], velocity: [1, 0, -0.3], spin: [1, 0, 0] }];
  const world = wet(BOX, particles, { density: 1, contact: { roughness: 1e-3 } });
  const [before, impulse] = [world.totals().momentum, new Vector()];
  world.run(1.5, () => impulse.add(world.force(0), 0.05));
  expect(impulse.z).toBeGreaterThan(0.1);
  expect(world.totals().momentum.distanceTo(before.add(impulse))).toBeLessThan(1e-12);
});
