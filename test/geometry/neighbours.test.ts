import fc from "fast-check";
import { expect, test } from "vitest";
import { findCandidates } from "../../src/geometry/neighbours/candidates.js";
import { findCloseShapes } from "../../src/geometry/neighbours/close-shapes.js";
import { posedParticlesOf } from "../../src/physics/packing/particle-group.js";

const axis = fc.record({
  size: fc.constantFrom(0.7, 2, 9),
  origin: fc.constantFrom(0, -3.1),
  periodic: fc.boolean(),
});
const boxes = fc.array(axis, { minLength: 2, maxLength: 3 }).map((axes) => ({
  dimension: axes.length,
  size: [0, 1, 2].map((index) => axes[index]?.size ?? 0),
  origin: [0, 1, 2].map((index) => axes[index]?.origin ?? 0),
  periodic: [0, 1, 2].map((index) => axes[index]?.periodic ?? false),
}));
const share = fc.integer({ min: 0, max: 997 }).map((step) => step / 997);
const spheresOf = (...radii) =>
  fc.array(fc.record({ shares: fc.tuple(share, share, share), radius: fc.constantFrom(...radii) }), {
    maxLength: 50,
    size: "max",
  });

function centresOf(spheres, { origin, size }) {
  return Float64Array.from(spheres.flatMap(({ shares }) => shares.map((each, at) => origin[at] + each * size[at])));
}

/** The lower id, the higher id and the gap, for every pair and every image up to two periods away. */
function everyGap(spheres, { size, periodic }) {
  const [xs, ys, zs] = periodic.map((wraps) => (wraps ? [-2, -1, 0, 1, 2] : [0]));
  const images = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
  return spheres.flatMap((one, first) =>
    spheres.slice(first + 1).flatMap((other, later) =>
      images.map((image) => {
        const offset = image.map((periods, at) => (one.shares[at] - other.shares[at] + periods) * size[at]);
        return [first, first + 1 + later, Math.hypot(...offset) - one.radius - other.radius];
      }),
    ),
  );
}

test("the candidates are those of brute force, in order, and an infinite sphere is near every other", () => {
  const spheres = spheresOf(0.003, 0.05, 0.08, 0.11, 0.9, Infinity);
  const property = fc.property(spheres, boxes, fc.constantFrom(0, 0.21), (given, box, gap) => {
    const radii = Float64Array.from(given, ({ radius }) => radius);
    const { starts, partners } = findCandidates({ centres: centresOf(given, box), radii }, box, gap);
    const found = given.flatMap((_, id) =>
      [...partners.subarray(starts[id], starts[id + 1])].map((to) => `${id},${to}`),
    );
    const close = everyGap(given, box).filter((pair) => pair[2] < gap);
    expect(found).toEqual([...new Set(close.map(([first, second]) => `${first},${second}`))]);
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test("close shapes are listed once for each periodic image that is close", () => {
  const margin = 0.3;
  const property = fc.property(spheresOf(0.05, 0.31), boxes, (given, box) => {
    const diameters = given.map(({ radius }) => 2 * radius);
    const group = { diameters, centres: centresOf(given, box), shapes: [], orientations: [], obstacles: [] };
    const found = findCloseShapes(posedParticlesOf([group], box.dimension), box, margin, () => true);
    const close = everyGap(given, box).filter(
      ([first, second, gap]) => gap < margin * Math.min(given[first].radius, given[second].radius),
    );
    expect(found.map(({ first, second, width }) => `${first},${second},${width.toFixed(7)}`).sort()).toEqual(
      close.map(([first, second, gap]) => `${first},${second},${gap.toFixed(7)}`).sort(),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 60 });
});
