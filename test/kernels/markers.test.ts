import fc from "fast-check";
import { expect, test } from "vitest";
import { invertFrom, rowTimes, shellMatrix } from "../../src/physics/bodies/inertia.js";
import { Fractions } from "../../src/physics/coupling/fractions/fractions.js";
import { HeldBodies } from "../../src/physics/coupling/held-bodies.js";
import { Holders } from "../../src/physics/coupling/holders.js";
import { Markers } from "../../src/physics/coupling/markers/markers.js";
import { Placement, Sums } from "../../src/physics/coupling/records.js";
import { shellOf, unitPoints } from "../../src/physics/coupling/shell.js";
import { ibm } from "../../src/physics/methods/ibm.js";
import { blocksOf, fill, indicesOf, largestMiss, noise, valuesOf } from "../support/blocks.js";

const CELLS = 12;
const KINDS = [{ motion: "free" }];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const nearest = (distance) => distance - CELLS * Math.round(distance / CELLS);

/** The kernel of Roma, Peskin and Berger in its usual form. */
function weight(distance) {
  const size = Math.abs(distance);
  if (size <= 0.5) return (1 + Math.sqrt(1 - 3 * size ** 2)) / 3;
  return size <= 1.5 ? (5 - 3 * size - Math.sqrt(1 - 3 * (1 - size) ** 2)) / 6 : 0;
}

function markersOf(dimension, radius) {
  const shell = shellOf(dimension, radius);
  const points = unitPoints(dimension, shell.resolution);
  return Array.from({ length: shell.count }, (_, index) => ({
    arm: points.slice(4 * index, 4 * index + 3).map((value) => shell.radius * value),
    volume: shell.volume * points[4 * index + 3],
  }));
}

function placement(centre, radius, velocity, spin) {
  const values = new Float64Array(Placement.length);
  values.set([...centre, ...velocity, ...spin, radius, radius, 1], Placement.position);
  values[Placement.giver] = -1;
  values[Placement.present] = 1;
  return values;
}

/** One stage of the coupling on a noisy periodic field, beside the same thing written out plainly. */
async function compare(dimension, counts, place, radius) {
  const centre = place.with(2, dimension === 3 ? place[2] : 0);
  const [velocity, spin] =
    dimension === 3
      ? [
          [0.3, -0.2, 0.1],
          [0.05, 0.1, -0.2],
        ]
      : [
          [0.3, -0.2, 0],
          [0, 0, -0.2],
        ];
  const rigid = (arm) => cross(spin, arm).map((value, axis) => value + velocity[axis]);
  const blocks = blocksOf(Array(dimension).fill(CELLS), counts.slice(0, dimension));
  const { axes, layout } = blocks[0];
  const indices = indicesOf(layout.wholeBox());
  const armOf = (index, component) =>
    index.map((value, axis) => (axis < dimension ? nearest(value + (axis === component ? 1 : 0.5) - centre[axis]) : 0));

  const expectedSums = Array(12).fill(0);
  const addWithMoment = (offset, arm, vector) => {
    for (const [row, value] of [...vector, ...cross(arm, vector)].entries()) expectedSums[offset + row] += value;
  };
  const expectedField = axes.map((component) => indices.map((index) => noise(index, component)));
  for (const component of axes) {
    const along = (value) => [0, 0, 0].with(component, value);
    const arms = indices.map((index) => armOf(index, component));
    const before = [...expectedField[component]];
    for (const [at, arm] of arms.entries()) {
      const fraction = Math.max(0, Math.min(1, 0.5 + (radius ** 2 - Math.hypot(...arm) ** 2) / (2 * radius)));
      addWithMoment(Sums.interior, arm, along(fraction * (before[at] - rigid(arm)[component])));
    }
    for (const { arm, volume } of markersOf(dimension, radius)) {
      const weights = arms.map((point) =>
        axes.reduce((all, axis) => all * weight(nearest(point[axis] - arm[axis])), 1),
      );
      const sampled = weights.reduce((sum, share, at) => sum + share * before[at], 0);
      addWithMoment(Sums.forcing, arm, along(volume * sampled));
      for (const [at, share] of weights.entries())
        expectedField[component][at] += share * volume * (rigid(arm)[component] - sampled);
    }
  }

  const record = placement(centre, radius, velocity, spin);
  const holders = new Holders(layout, 1.5, KINDS).of(record, 0);
  const sums = Array(12).fill(0);
  await Promise.all(
    blocks.map(async (block) => {
      for (const axis of axes) fill(block.velocity[axis], block.box, (index) => noise(index, axis));
      if (!holders.includes(block.index)) return;
      const bodies = new HeldBodies(block, ibm, KINDS);
      const markers = new Markers(block, bodies, ibm.markers);
      await bodies.migrate(record);
      new Fractions(block, bodies).sumInteriors();
      markers.place(0);
      markers.interpolate(0);
      for (const [row, value] of (bodies.packSums().get(0) ?? []).slice(0, 12).entries()) sums[row] += value;
      await markers.force(1);
    }),
  );
  expect(largestMiss(sums, expectedSums)).toBeLessThan(1e-11);
  for (const { box, velocity: fields } of blocks) {
    for (const axis of axes) {
      const expected = indicesOf(box).map(([x, y, z]) => expectedField[axis][x + CELLS * (y + CELLS * z)]);
      expect(largestMiss(valuesOf(fields[axis]), expected)).toBeLessThan(1e-13);
    }
  }
}

test("sums and forcing match the plain formulas wherever a body lies among blocks and periodic faces", async () => {
  const triple = (item) => fc.tuple(item, item, item);
  const coordinate = fc.integer({ min: 0, max: 40 * CELLS - 1 }).map((value) => value / 40);
  const radius = fc.double({ min: 1.5, max: 3.5, noNaN: true });
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(2, 3),
      triple(fc.integer({ min: 1, max: 3 })),
      triple(coordinate),
      radius,
      compare,
    ),
    {
      seed: 3,
      numRuns: 16,
    },
  );
});

test.each([2, 3])("in %iD the markers share the whole shell, lie about a cell apart, and are balanced", (dimension) => {
  for (const radius of [3, 4.3, 8, 19.7]) {
    const markers = markersOf(dimension, radius);
    const total = (value) => markers.reduce((sum, marker) => sum + marker.volume * value(marker.arm), 0);
    expect(total(() => 1)).toBeCloseTo(shellOf(dimension, radius).volume, 9);
    expect(Math.abs(total(() => 1) / markers.length - 1)).toBeLessThan(0.15);
    for (const axis of [0, 1, 2]) expect(total((arm) => arm[axis] * (1 + arm[(axis + 1) % 3]))).toBeCloseTo(0, 8);
  }
});

test("the matrix of a partial shell gives its momentum in rigid motion, and is inverted", () => {
  const markers = markersOf(3, 4).filter(({ arm }) => arm[0] + 2 * arm[1] - arm[2] < 2);
  const motion = Float64Array.of(1, -2, 0.5, 0.3, 0.2, -0.7);
  const moments = new Float64Array(10);
  const expected = Array(6).fill(0);
  for (const { arm, volume } of markers) {
    const [x, y, z] = arm;
    for (const [at, value] of [1, x, y, z, x * x, y * y, z * z, x * y, x * z, y * z].entries())
      moments[at] += volume * value;
    const velocity = cross(motion.slice(3), arm).map((value, axis) => value + motion[axis]);
    for (const [row, value] of [...velocity, ...cross(arm, velocity)].entries()) expected[row] += volume * value;
  }
  const matrix = new Float64Array(36);
  const times = (vector) => expected.map((_, row) => rowTimes(matrix, 6 * row, vector, 0));
  shellMatrix(matrix, moments, 0, 1, 1);
  expect(largestMiss(times(motion), expected)).toBeLessThan(1e-10);
  invertFrom(matrix, 0, 0);
  expect(largestMiss(times(Float64Array.from(expected)), motion)).toBeLessThan(1e-12);
});
