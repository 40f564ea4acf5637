import fc from "fast-check";
import { expect, test } from "vitest";
import { solidOf } from "../../src/geometry/shapes/solid.js";
import { uphill, Vector } from "../../src/geometry/vector.js";
import { Tally } from "../../src/physics/contact/contact-state.js";
import { Pair } from "../../src/physics/contact/pairs.js";
import { noise } from "../support/blocks.js";
import { fingerprint } from "../support/folders.js";
import { expectAgreement, simulate } from "../support/simulate.js";
import { ball, box, cylinder, ellipsoid, SHAPES, turned, Vacuum } from "./vacuum.js";

function listed({ contacts: { pairs } }) {
  return Array.from({ length: pairs.end / Pair.length }, (_, index) => {
    const record = pairs.records.subarray(index * Pair.length);
    return { first: record[Pair.first], second: record[Pair.second], gap: record[Pair.gap], shift: record[Pair.shift] };
  });
}

/** The least distance of the surfaces, by projecting points onto each in turn, from many starts. */
function gapByProjection(world, shapes) {
  const [rotations, positions] = [[0, 1].map(world.rotation), [0, 1].map(world.position)];
  const { dimension } = shapes[0];
  const project = (point, id) => {
    const { distance } = solidOf(shapes[id]);
    const { x, y, z } = point.add(positions[id], -1).transformBack(rotations[id]);
    const length = distance(x, y, z);
    point.add(Vector.of(uphill(distance, [x, y, z], 1e-7, dimension)), -length);
    point.transform(rotations[id]).add(positions[id]);
    return length;
  };
  let least = Number.POSITIVE_INFINITY;
  for (let start = 0; start < 12; start++) {
    const point = Vector.of([0, 1, 2].map((axis) => (axis < dimension ? noise([start, axis, 0]) : 0))).add(
      positions[1],
    );
    project(point, 0);
    for (let pass = 1; pass < 120; pass++) least = Math.min(least, project(point, pass & 1));
  }
  return least;
}

test.each([2, 3])("in %iD the listed gap of any two shapes is the distance of their surfaces", (dimension) => {
  const angle = fc.integer({ min: -300, max: 300 }).map((hundredths) => hundredths / 100);
  const turn = fc.tuple(angle, angle, angle).map(([x, y, z]) => (dimension === 3 ? turned(x, y, z) : turned(0, 0, z)));
  const body = fc.record({ shape: fc.constantFrom(...SHAPES[dimension].filter(Boolean)), orientation: turn });
  let count = 0;
  fc.assert(
    fc.property(body, body, (...pair) => {
      const particles = pair.map((each, id) => ({ ...each, position: [3 + 1.45 * id, 4, dimension === 3 ? 4 : 0] }));
      const world = new Vacuum([8, 8, 8].slice(0, dimension), particles);
      const gap = gapByProjection(world, [pair[0].shape, pair[1].shape]);
      if (gap < 0.01 || gap > 0.3) return;
      count++;
      expect(Math.abs(listed(world)[0].gap - gap)).toBeLessThan(0.002);
    }),
    { seed: 1, numRuns: 30, endOnFailure: true },
  );
  expect(count).toBeGreaterThan(8);
});

test("an ellipsoid is not lost where a cylinder's side ends and its rim begins", () => {
  const shapes = [ellipsoid(0.9, 0.5, 0.4), cylinder(0.5, 1.2)];
  const world = new Vacuum(
    [9, 9, 9],
    [
      { shape: shapes[0], position: [3.8615, 4, 4], orientation: [0.1389, 0.50333, -0.60774, 0.59835] },
      { shape: shapes[1], position: [5, 4, 4], orientation: [0.27817, -0.55013, 0.78627, -0.04193] },
    ],
  );
  expect(Math.abs(listed(world)[0].gap - gapByProjection(world, shapes))).toBeLessThan(0.002);
});

test("obstacles are listed in order among the other pairs, with images only along the axes that they do not span", () => {
  const post = { shape: ball(6, 2), motion: "fixed", obstacle: { spans: [false, false, false] }, position: [0.5, -5] };
  const roof = { shape: box(20, 2), motion: "fixed", obstacle: { spans: [true, false, false] }, position: [7, 6] };
  const particles = [{ position: [13.5, 1.6] }, post, { position: [13.5, 2.7] }, roof, { position: [0.1, 4.3] }];
  const pairs = listed(new Vacuum([14, 6], particles, { boundaries: { x: "periodic" } }));
  expect(pairs.filter(({ first }) => first !== 1)).toEqual([
    { first: 0, second: 1, gap: expect.closeTo(Math.hypot(1, 6.6) - 6.5, 12), shift: -14 },
    { first: 0, second: 2, gap: expect.closeTo(0.1, 12), shift: 0 },
    { first: 3, second: 4, gap: expect.closeTo(0.2, 12), shift: 0 },
  ]);
});

test("a solid that grows is left to its coupling method", () => {
  const floor = { ...box(8, 2), growth: 0.25 };
  const particles = [
    { shape: floor, motion: "fixed", obstacle: { spans: [false, false, false] }, position: [2, 0] },
    { position: [2, 2], velocity: [0, -1] },
  ];
  const world = new Vacuum([4, 4], particles).run(0.8);
  expect(world.velocity(1).y).toBe(-1);
});

const HEAP = [
  { shape: box(1.2, 1.2, 1), position: [0.2, 1.5, 0.55] },
  { shape: cylinder(0.5, 1), position: [0.35, 1.6, 1.65] },
  { shape: ellipsoid(0.7, 0.5, 0.5), position: [1.6, 1.4, 0.6] },
  { position: [1.45, 1.7, 1.7] },
];

test.each(["repulsion", "constraint"])("with %s, what is saved amid collisions gives the same bits again", (model) => {
  const parts = { gravity: [0.3, 0, -3], boundaries: { x: "periodic" }, contact: { model, restitution: 0.3 } };
  const [first, second] = [0, 1].map(() => new Vacuum([3, 3, 3], HEAP, parts));
  first.run(0.4);
  expect(first.contacts.tally[Tally.contacts]).toBeGreaterThan(0);
  second.bodies.records.set(first.bodies.records);
  second.contacts.load(first.contacts.save());
  second.contacts.pairs.update();
  expect(second.run(0.2).bodies.records).toEqual(first.run(0.2).bodies.records);
});

test("amid collisions of shapes in a fluid, resumes and layouts change nothing", async () => {
  const outlines = [
    { shape: "box", size: [1.2, 1.2, 1] },
    { shape: "cylinder", diameter: 1, length: 1 },
    { shape: "ellipsoid", semiAxes: [0.7, 0.5, 0.5] },
    { diameter: 1 },
  ];
  const document = {
    domain: { size: [3, 3, 3], cells: [15, 15, 15] },
    boundaries: { x: "periodic", y: "periodic" },
    fluid: { viscosity: 0.02 },
    gravity: [0.3, 0, -3],
    particles: HEAP.map(({ position }, id) => ({ ...outlines[id], position, density: 8, velocity: [0, 0, -0.5] })),
    contact: { restitution: 0.3 },
    time: { steps: 40 },
    output: { series: { everySteps: 2 }, fields: false },
  };
  const blocks = [2, 1, 1];
  const long = await simulate(document, { blocks });
  expect(long.table("suspension").contacts[13]).toBeGreaterThan(1);
  const { out } = await simulate(document, { blocks, set: ["time.steps=26"] });
  await simulate(document, { blocks, out, mode: "resume" });
  expect(fingerprint(out)).toEqual(fingerprint(long.out));
  expectAgreement(long, await simulate(document), 1e-9);
});
