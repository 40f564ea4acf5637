// Contact of shapes without a fluid, against exact mechanics.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Vector } from "../../src/geometry/vector.js";
import { Tally } from "../../src/physics/contact/contact-state.js";
import { expectWithin } from "../support/simulate.js";
import { boxTriangles } from "../support/stl.js";
import { ball, box, cylinder, ellipsoid, mesh, polygon, SHAPES, turned, Vacuum } from "./vacuum.js";

const CUBE = box(1, 1, 1);
const LYING = turned(Math.PI / 2, 0, 0);
const falling = (model = "soft-sphere") => ({
  dt: 0.1,
  gravity: [0, 0, -2],
  contact: { model, restitution: 0.2, friction: 0.5 },
});
const container = (shape, spans, parts) => ({
  shape: { ...shape, inverted: true },
  motion: "fixed",
  obstacle: { spans },
  ...parts,
});

describe.each([
  ["soft-sphere", 0.97, 0],
  ["constraint", 1, 1e-4],
  // A touch that enters or leaves makes the force jump within a sub-step, which spans up to 1% of the range.
  ["repulsion", 1, 0.005],
])("%s with a restitution of %d", (model, restitution, leapfrogError) => {
  const contact = { model, restitution };

  test.each([2, 3])("keeps both momenta and gains no energy when any two shapes collide in %iD", (dimension) => {
    const number = fc.integer({ min: -100, max: 100 }).map((hundredths) => hundredths / 100 + 0.003);
    const axial = fc.tuple(number, number, number).map(([x, y, z]) => (dimension === 3 ? [x, y, z] : [0, 0, z]));
    const body = fc.record({ shape: fc.constantFrom(...SHAPES[dimension]), spin: axial, turn: axial });
    fc.assert(
      fc.property(body, body, (...pair) => {
        const particles = pair.map(({ shape, spin, turn }, id) => ({
          shape,
          spin,
          orientation: turned(...turn.map((angle) => 3 * angle)),
          position: [4 + 2.3 * id, 5 + 0.2 * id, dimension === 3 ? 5 : 0],
          velocity: [1 - 1.5 * id, 0, 0],
        }));
        const world = new Vacuum([10, 10, 10].slice(0, dimension), particles, { contact, dt: 0.1 });
        const before = world.totals();
        const after = world.run(1.6).totals();
        expect(world.velocity(0).x).toBeLessThan(0.95);
        expect(after.momentum.distanceTo(before.momentum)).toBeLessThan(1e-13);
        expect(after.angular.distanceTo(before.angular)).toBeLessThan(1e-5);
        expect(after.energy / before.energy).toBeLessThan(1 + leapfrogError);
      }),
      { seed: 2, numRuns: 8, endOnFailure: true },
    );
  });

  test.each([
    ["a cube's face", CUBE],
    ["a cylinder's end", cylinder(0.5, 1)],
    ["an ellipsoid", ellipsoid(0.9, 0.7, 0.5)],
  ])("bounces %s straight back, with one solve a step", (_, shape) => {
    const particles = [{ shape, position: [2, 2, 0.713], velocity: [0, 0, -1] }];
    const world = new Vacuum([4, 4, 4], particles, { contact, dt: 0.1, method: { cadence: "step" } }).run(0.6);
    expectWithin(world.velocity(0).z, restitution, 0.015);
    expect(world.spin(0).length()).toBeLessThan(0.002);
  });
});

test.each(["soft-sphere", "constraint"])("with %s a rod's corner gets the impulse of rigid impact", (model) => {
  const [length, width, angle, restitution] = [3, 0.5, 0.5, 0.6];
  const arm = (length * Math.cos(angle) - width * Math.sin(angle)) / 2;
  const height = (length * Math.sin(angle) + width * Math.cos(angle)) / 2;
  const rod = {
    shape: box(length, width),
    position: [3, height + 0.03],
    velocity: [0, -1],
    orientation: turned(0, 0, angle),
  };
  const world = new Vacuum([6, 6], [rod], { contact: { model, restitution, friction: 0 } }).run(0.1);
  const moment = (length ** 2 + width ** 2) / 12;
  const impulse = (1 + restitution) / (1 + arm ** 2 / moment);
  expectWithin(world.velocity(0).y + 1, impulse, 0.01);
  expectWithin(world.spin(0).z, (-impulse * arm) / moment, 0.01);
});

test("thin tips that graze each other find no deep overlap where there is none", () => {
  const shape = SHAPES[3].at(-1);
  const particles = [
    {
      shape,
      position: [5.8, 7.14, 6.99],
      velocity: [1, 0, 0],
      spin: [-0.07, -0.99, -0.55],
      orientation: turned(-1.18, 0.29, -1.54),
    },
    {
      shape,
      position: [8.1, 7, 7],
      velocity: [-0.5, 0, 0],
      spin: [0.21, -0.66, 0.4],
      orientation: turned(-1.02, 0.66, -1.83),
    },
  ];
  const world = new Vacuum([14, 14, 14], particles, { dt: 0.1, contact: { friction: 0 } }).run(1.5);
  expect(world.velocity(0).x).toBeLessThan(0.95);
  expect(world.peakOverlap()).toBeLessThan(0.02);
});

test("a ball as a shape moves as a plain sphere does, through friction and a film", () => {
  const [plain, shaped] = [undefined, ball(0.5)].map((shape) => {
    const particles = [
      { shape, position: [0.6, 2, 0.7], velocity: [-1, 0, -1], spin: [1, 2, 3] },
      { position: [3.1, 2.3, 0.6] },
    ];
    const contact = { lubrication: true, restitution: 0.7 };
    return new Vacuum([4, 4, 4], particles, { contact, density: 20, boundaries: { x: "periodic" } }).run(1);
  });
  expect(plain.velocity(1).length()).toBeGreaterThan(0.1);
  for (const id of [0, 1]) {
    expect(shaped.velocity(id).distanceTo(plain.velocity(id))).toBeLessThan(0.002);
    expect(shaped.spin(id).distanceTo(plain.spin(id))).toBeLessThan(0.002);
  }
});

describe.each(["soft-sphere", "constraint"])("with %s", (model) => {
  test("a tilted cube comes to rest on a face, and the floor carries it", () => {
    const cube = { shape: CUBE, position: [2, 2, 0.9], orientation: turned(0.3, 0.2, 0.1) };
    const world = new Vacuum([4, 4, 3], [cube], falling(model)).run(3.5);
    expect(world.position(0).z).toBeCloseTo(0.5, 3);
    expect(world.spin(0).length()).toBeLessThan(1e-3);
    expectWithin(world.contacts.tally[Tally.wallForces + 14], -2e16, 0.001);
  });

  test("cubes stack exactly aligned and twisted, as boxes and as meshes, with a cylinder on top", () => {
    const particles = [CUBE, CUBE, mesh(boxTriangles([1, 1, 1])), cylinder(0.5, 1)].map((shape, id) => ({
      shape,
      position: [2 + (id === 3 ? 0.2 : 0), 2, 0.505 + 1.005 * id],
      orientation: turned(0, 0, id === 2 ? 0.4 : 0),
    }));
    const world = new Vacuum([4, 4, 5], particles, falling(model)).run(1.2);
    expect(world.position(3).distanceTo(new Vector(2.2, 2, 3.5))).toBeLessThan(0.003);
    expect(world.contacts.tally[Tally.contacts]).toBe(4);
  });

  test("an edge rests across an edge", () => {
    const particles = [
      { shape: box(4, 1, 1), motion: "fixed", position: [3, 3, 1], orientation: turned(Math.PI / 4, 0, 0) },
      { shape: box(1, 2, 1), position: [3, 3, 2.6], orientation: turned(0, Math.PI / 4, 0) },
    ];
    expect(new Vacuum([6, 6, 4], particles, falling(model)).run(1.2).position(1).z).toBeCloseTo(1 + Math.SQRT2, 3);
  });

  test("a square settles into the notch of a concave polygon", () => {
    const notch = polygon([
      [-2, -1],
      [2, -1],
      [2, 2],
      [0, 0],
      [-2, 2],
    ]);
    const bottom = 2 + notch.outline.vertices[7];
    const particles = [
      { shape: notch, motion: "fixed", position: [3, 2] },
      { shape: box(1, 1), position: [3.1, bottom + 0.9], orientation: turned(0, 0, Math.PI / 4) },
    ];
    const world = new Vacuum([6, 6], particles, { ...falling(model), gravity: [0, -2] }).run(2);
    expect(world.position(1).distanceTo(new Vector(3, bottom + Math.SQRT1_2))).toBeLessThan(0.002);
  });

  test("a long ellipsoid lies across a pipe on both its ends", () => {
    const [a, b, radius] = [1.2, 0.4, 1.5];
    const particles = [
      container(cylinder(radius, 12), [false, true, false], { position: [2, 2, 2], orientation: LYING }),
      { shape: ellipsoid(a, b, b), position: [2, 0, 1.3] },
    ];
    const world = new Vacuum([4, 4, 4], particles, { ...falling(model), boundaries: { y: "periodic" } }).run(1.5);
    expect(2 - world.position(1).z).toBeCloseTo(Math.sqrt((a * a - b * b) * (radius ** 2 / a ** 2 - 1)), 3);
  });
});

test("a sliding cylinder comes to roll at 2/3 of its speed, over the periodic face of a slab that spans the box", () => {
  const particles = [
    { shape: cylinder(0.5, 1), position: [3, 2, 1.5], velocity: [1, 0, 0], orientation: LYING },
    { shape: box(4, 3, 1), motion: "fixed", obstacle: { spans: [true, false, false] }, position: [2, 2, 0.5] },
  ];
  const world = new Vacuum([4, 4, 3], particles, { ...falling(), boundaries: { x: "periodic" } }).run(2.5);
  expect(world.position(0).x).toBeLessThan(1);
  expectWithin(world.velocity(0).x, 2 / 3, 0.002);
  expectWithin(world.spin(0).y, 4 / 3, 0.002);
});

test.each([
  [0.35, 0],
  [0.25, 0.1],
])("with friction %d a block on a slope of 0.3 slides by ½ (0.3 − μ) t², if at all", (friction, distance) => {
  const block = { shape: box(2, 1), position: [2, 0.5] };
  const world = new Vacuum([6, 2], [block], { dt: 0.1, gravity: [0.3, -1], contact: { friction, restitution: 0.2 } });
  expect(Math.abs(world.run(2).position(0).x - 2 - distance)).toBeLessThan(0.003);
});

test("a disc that circles a turning drum is dragged until it rolls", () => {
  // Friction changes its speed u and spin ω by Δ(ω r) = 2 Δu, until u + ω r is the drum's 2.
  const particles = [
    container(ball(2, 2), [false, false, false], { position: [2.5, 2.5], spin: [0, 0, 1] }),
    { position: [2.5, 1], velocity: [0.5, 0] },
  ];
  const world = new Vacuum([5, 5], particles, { contact: { friction: 1, restitution: 0.1 } }).run(4);
  expectWithin(world.velocity(1).length(), 1, 0.005);
  expectWithin(world.spin(1).z, 2, 0.005);
});

test("a ball with its weight off centre rocks with the period of a rolling pendulum", () => {
  const [radius, offset] = [0.5, 0.1];
  const shape = { ...ball(radius, 2), centre: [0, offset, 0] };
  const period = 2 * Math.PI * Math.sqrt((radius ** 2 / 2 + (radius - offset) ** 2) / (2 * offset));
  const particles = [
    { shape, position: [2, radius - offset], velocity: [-0.02 * (radius - offset), 0], spin: [0, 0, 0.02] },
  ];
  const world = new Vacuum([4, 2], particles, { ...falling(), dt: period / 80, gravity: [0, -2] }).run(period / 2);
  expectWithin(world.spin(0).z, -0.02, 0.01);
  expect(Math.abs(world.run(period / 4).spin(0).z)).toBeLessThan(4e-4);
});
