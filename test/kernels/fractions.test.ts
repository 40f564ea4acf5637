import fc from "fast-check";
import { expect, test } from "vitest";
import { primitiveShape } from "../../src/geometry/shapes/primitives.js";
import { solidOf } from "../../src/geometry/shapes/solid.js";
import { inertiaOf } from "../../src/physics/bodies/inertia.js";
import { placedDistance } from "../../src/physics/coupling/distance-field.js";
import { rangeOf } from "../../src/physics/coupling/footprint.js";
import { Fractions } from "../../src/physics/coupling/fractions/fractions.js";
import { MATERIAL } from "../../src/physics/coupling/fractions/material-points.js";
import { HeldBodies } from "../../src/physics/coupling/held-bodies.js";
import { Holders } from "../../src/physics/coupling/holders.js";
import { shapedSet } from "../../src/physics/coupling/markers/marker-set.js";
import { Placement, Sums } from "../../src/physics/coupling/records.js";
import { blocksOf, fill, indicesOf, largestMiss, noise, valuesOf } from "../support/blocks.js";

const CELLS = 14;
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (values) => values.map((value) => value / Math.hypot(...values));
const RADIUS = 4.3;
const VELOCITY = [0.3, -0.2, 0.1];
const SPIN = [0.05, 0.1, -0.2];
const TURNED = unit([3, 1, -2, 1.5]);
const BRICK = primitiveShape({ kind: "box", size: [6, 4.5, 3.2] }, 3);
const POST = primitiveShape({ kind: "cylinder", radius: 2.4, length: 5.5 }, 3);
const EGG = primitiveShape({ kind: "ellipsoid", semiAxes: [4.5, 3.5, 3] }, 3);

/** Sums and blends a noisy periodic field with one body. Returns the sums over all blocks, and the blocks. */
async function project(shape, profile, centre, counts) {
  const blocks = blocksOf([CELLS, CELLS, CELLS], counts);
  const kinds = [{ shape, motion: "free" }];
  const record = new Float64Array(Placement.length);
  record.set(
    [...centre, ...VELOCITY, ...SPIN, RADIUS, shape ? solidOf(shape).reach : RADIUS, ...TURNED],
    Placement.position,
  );
  record[Placement.present] = 1;
  const holders = new Holders(blocks[0].layout, rangeOf({ profile }), kinds).of(record, 0);
  const sums = Array(Sums.length).fill(0);
  for (const block of blocks) {
    for (const axis of block.axes) fill(block.velocity[axis], block.box, (index) => noise(index, axis));
    if (!holders.includes(block.index)) continue;
    const bodies = new HeldBodies(block, { profile }, kinds);
    const fractions = new Fractions(block, bodies);
    await bodies.migrate(record);
    fractions.paint(profile, 0, 0);
    fractions.sum(true);
    fractions.blend();
    for (const [row, value] of (bodies.packSums().get(0) ?? []).entries()) sums[row] += value;
  }
  return { sums, blocks };
}

const PROFILES = [
  [{ name: "step", width: 0 }, (distance) => Number(distance < 0), 0],
  [{ name: "ramp", width: 1 }, (distance) => Math.max(0, Math.min(0.5 - distance, 1)), 1e-13],
  [
    { name: "sine", width: 2.5 },
    (distance) => 0.5 - 0.5 * Math.sin(Math.PI * Math.max(-0.5, Math.min(distance / 2.5, 0.5))),
    1e-5,
  ],
  [{ name: "tanh", width: 0.5 }, (distance) => 0.5 - 0.5 * Math.tanh(distance / 0.5), 5e-4],
];

test("sums and blends match the plain formulas wherever a shape lies among blocks and periodic faces", async () => {
  const triple = (item) => fc.tuple(item, item, item);
  const coordinate = fc.integer({ min: 0, max: 37 * CELLS - 1 }).map((value) => value / 37);
  const compare = async (shape, [profile, fractionOf, error], centre, counts) => {
    const { sums, blocks } = await project(shape, profile, centre, counts);
    const distance = placedDistance(shape, 1, [0, 0, 0], TURNED);
    const taken = Array(6).fill(0);
    for (const { box, velocity } of blocks) {
      for (const component of [0, 1, 2]) {
        const values = valuesOf(velocity[component]);
        const expected = indicesOf(box).map((index, at) => {
          const offsets = index.map((cell, axis) => cell + (axis === component ? 1 : 0.5) - centre[axis]);
          const arm = offsets.map((offset) => offset - CELLS * Math.round(offset / CELLS));
          const before = noise(index, component);
          const lost = [0, 0, 0].with(component, before - values[at]);
          for (const [row, value] of [...lost, ...cross(arm, lost)].entries()) taken[row] += value;
          return before + fractionOf(distance(...arm)) * (VELOCITY[component] + cross(SPIN, arm)[component] - before);
        });
        expect(largestMiss(values, expected)).toBeLessThan(3 * error + 1e-14);
      }
    }
    expect(largestMiss(sums.slice(0, 6), taken)).toBeLessThan(1e-11);
  };
  const property = fc.asyncProperty(
    fc.constantFrom(BRICK, POST),
    fc.constantFrom(...PROFILES),
    triple(coordinate),
    triple(fc.integer({ min: 1, max: 3 })),
    compare,
  );
  await fc.assert(property, { seed: 5, numRuns: 12 });
});

test("the sub-cells of a plain sphere have its volume, about its centre", async () => {
  const { sums } = await project(undefined, MATERIAL, [0.4, 6.3, 13.1], [2, 1, 2]);
  const [volume, ...arms] = sums.slice(Sums.shell, Sums.shell + 4);
  expect(volume / ((4 / 3) * Math.PI * RADIUS ** 3)).toBeCloseTo(1, 3);
  for (const arm of arms) expect(arm / volume).toBeCloseTo(0, 2);
});

test.each([
  ["a brick", primitiveShape({ kind: "box", size: [7, 5, 4] }, 3)],
  ["an ellipsoid", EGG],
])("the material points of %s have its volume and its turned inertia", async (_, shape) => {
  const { sums } = await project(shape, MATERIAL, [0.4, 6.3, 13.1], [2, 1, 2]);
  const [volume, , , , xx, yy, , xy] = sums.slice(Sums.shell);
  const radius = Math.cbrt((3 * shape.volume) / (4 * Math.PI));
  const exact = inertiaOf(new Float64Array(36), "volume", shape, radius, 3, Float64Array.from(TURNED), 0);
  expect(Math.abs(volume / shape.volume - 1)).toBeLessThan(0.01);
  // Counting by cells adds 1/12 to each squared arm.
  expect((xx + yy) / volume - 1 / 6).toBeCloseTo(exact[35] / shape.volume, 1);
  expect(xy / volume).toBeCloseTo(-exact[22] / shape.volume, 1);
});

test.each([
  ["a brick", BRICK, 2 * (6 * 4.5 + 6 * 3.2 + 4.5 * 3.2)],
  ["a cylinder", POST, 2 * Math.PI * 2.4 * (2.4 + 5.5)],
  ["a ball", primitiveShape({ kind: "ball", radius: 6 }, 3), 4 * Math.PI * 36],
])("the markers of %s lie on its surface, about a cell apart, and leave no hole", (_, shape, area) => {
  const { points, count, radius, volume } = shapedSet(
    { shape },
    { spacing: 1, dimension: 3 },
    { spacing: 1, retraction: 0, fills: false },
  );
  const markers = Array.from({ length: count }, (_, index) =>
    points.slice(4 * index, 4 * index + 3).map((value) => value * radius),
  );
  const { distance } = solidOf(shape);
  expect(Math.abs(count / area - 1)).toBeLessThan(0.25);
  expect(Math.abs(volume / area - 1)).toBeLessThan(0.1);
  expect(Math.max(...markers.map((marker) => Math.abs(distance(...marker))))).toBeLessThan(0.25);
  for (let ray = 0; ray < 200; ray++) {
    const direction = unit([0, 1, 2].map((axis) => noise([ray, 0, 0], axis)));
    let length = 0;
    for (let pass = 0; pass < 40; pass++) length -= distance(...direction.map((value) => value * length));
    const gaps = markers.map((marker) => Math.hypot(...marker.map((value, axis) => value - length * direction[axis])));
    expect(Math.min(...gaps)).toBeLessThan(1);
  }
});
