import { expect, test } from "vitest";
import { primitiveShape } from "../../src/geometry/shapes/primitives.js";
import { solidOf } from "../../src/geometry/shapes/solid.js";
import { Fractions } from "../../src/physics/coupling/fractions/fractions.js";
import { HeldBodies } from "../../src/physics/coupling/held-bodies.js";
import { Placement } from "../../src/physics/coupling/records.js";
import { blocksOf, largestMiss, valuesOf } from "../support/blocks.js";

const CELLS = 14;
const sum = (values) => values.reduce((all, value) => all + value, 0);
const ball = (radius, ...centre) => ({ radius, centre });
const brick = (length, x) => ({
  shape: primitiveShape({ kind: "box", size: [length, 7, 7] }, 3),
  centre: [x, 7.2, 6.9],
});

/** The solid fraction of fixed bodies in a periodic box. */
async function draw(...solids) {
  const [block] = blocksOf([CELLS, CELLS, CELLS]);
  const placements = new Float64Array(Placement.length * solids.length);
  for (const [id, { shape, radius = 1, centre }] of solids.entries()) {
    const reach = shape ? solidOf(shape).reach : radius;
    placements.set([id, ...centre, 0, 0, 0, 0, 0, 0, radius, reach, 1, 0, 0, 0, id, 1, -1, 1], Placement.length * id);
  }
  const bodies = new HeldBodies(
    block,
    {},
    solids.map(({ shape }) => ({ shape, motion: "fixed" })),
  );
  await bodies.migrate(placements);
  new Fractions(block, bodies).draw(block.potential, 0);
  return valuesOf(block.potential);
}

test("coincident and hidden spheres are drawn as one", async () => {
  const large = ball(4.3, 0.4, 6.3, 13.1);
  expect(largestMiss(await draw(ball(2, 12.3, 6.3, 13.1), large, large, large), await draw(large))).toBeLessThan(1e-13);
});

test.each([0, 0.3, 2])("two bricks that overlap by %d cells show no seam", async (overlap) => {
  const [one, two] = [await draw(brick(8, 7.4)), await draw(brick(4 + overlap, 5.4 + overlap / 2), brick(4, 9.4))];
  expect(
    two.filter((_, at) => one[at] === 1 && at % CELLS === 7 && Math.abs(Math.floor(at / CELLS ** 2) - 6) < 2),
  ).toEqual(Array(18).fill(1));
  expect(sum(two) / sum(one)).toBeCloseTo(1, 1.7);
});

test("a sphere that overlaps another, or its own images, loses the volume of the caps", async () => {
  const capOf = (radius, height) => (Math.PI * height ** 2 * (3 * radius - height)) / 3;
  const volumeOf = (radius) => (4 / 3) * Math.PI * radius ** 3;
  const pair = sum(await draw(ball(4, 5.1, 6.3, 7.2), ball(4, 7.5, 8.1, 7.2)));
  expect(Math.abs(pair / (2 * (volumeOf(4) - capOf(4, 2.5))) - 1)).toBeLessThan(0.01);
  const wide = sum(await draw(ball(8, 5.1, 6.3, 7.2)));
  expect(Math.abs(wide / (volumeOf(8) - 6 * capOf(8, 1)) - 1)).toBeLessThan(0.005);
});
