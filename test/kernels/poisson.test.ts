import fc from "fast-check";
import { expect, test } from "vitest";
import { createPoissonSolver } from "../../src/physics/pressure/poisson.js";
import { blocksOf, fill, indicesOf, largestMiss, moved, noise, valuesOf } from "../support/blocks.js";

const ENDS = [
  [0, 0],
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

/** Solves for a known answer, and returns the largest error in it and in its high ghosts. */
async function errorOf(cells, ends, counts, options) {
  const exact = (index) => {
    let sign = 1;
    const inside = index.map((value, axis) => {
      if (axis >= cells.length || (value >= 0 && value < cells[axis])) return value;
      const end = ends[axis][value < 0 ? 0 : 1];
      sign *= end || 1;
      return end === 0 ? (value + cells[axis]) % cells[axis] : Math.max(0, value - 1);
    });
    return sign * noise(inside);
  };
  const laplacian = (index) =>
    cells.reduce(
      (sum, _, axis) => sum + exact(moved(index, axis, 1)) + exact(moved(index, axis, -1)) - 2 * exact(index),
      0,
    );
  const blocks = blocksOf(cells, counts, undefined, options);
  const nothing = () => {};
  for (const block of blocks) fill(block.potential, block.box, laplacian);
  await Promise.all(blocks.map((block) => createPoissonSolver(block, ends).solve(nothing, nothing)));
  // Unless some end holds zero, the answer is known only up to a constant.
  const offset = ends.flat().includes(-1) ? 0 : valuesOf(blocks[0].potential)[0] - exact([0, 0, 0]);
  const misses = blocks.flatMap(({ box, potential }) =>
    cells.map((_, axis) => {
      const grown = { start: box.start, size: moved(box.size, axis, 1) };
      return largestMiss(
        valuesOf(potential, grown),
        indicesOf(grown).map((index) => exact(index) + offset),
      );
    }),
  );
  return Math.max(...misses);
}

test("every length up to 70, and large primes, are solved exactly with every pair of ends", async () => {
  for (const length of [...Array.from({ length: 69 }, (_, index) => index + 2), 127, 134, 251]) {
    for (const ends of ENDS)
      expect(await errorOf([length, 3], [ends, [1, 1]]), `${length} ${ends}`).toBeLessThan(1e-11);
  }
});

test("any grid, ends and layout give the exact answer", async () => {
  const axis = fc.record({
    cells: fc.integer({ min: 4, max: 19 }),
    ends: fc.constantFrom(...ENDS),
    blocks: fc.integer({ min: 1, max: 3 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(axis, { minLength: 2, maxLength: 3 }), async (axes) => {
      const counts = axes.map(({ cells, blocks }) => Math.min(blocks, cells >> 2));
      const error = await errorOf(
        axes.map(({ cells }) => cells),
        axes.map(({ ends }) => ends),
        counts,
      );
      expect(error).toBeLessThan(1e-12);
    }),
    { seed: 1, numRuns: 80 },
  );
});

test.each(ENDS)("a column far longer than any mode reaches is exact, with ends %i and %i", async (...ends) => {
  expect(await errorOf([6, 1500], [[0, 0], ends], [1, 3])).toBeLessThan(1e-9);
});

test("slabs of any number and thickness, whole or regrouped, give the exact answer", async () => {
  const ends = fc.constantFrom(...ENDS);
  const across = fc.record({ cells: fc.integer({ min: 8, max: 13 }), ends, blocks: fc.constantFrom(1, 1, 2) });
  const thicknesses = fc.array(fc.constantFrom(1, 2, 4, 5, 9, 40), { minLength: 2, maxLength: 19, size: "max" });
  await fc.assert(
    fc.asyncProperty(fc.array(across, { minLength: 1, maxLength: 2 }), thicknesses, ends, async (axes, slabs, last) => {
      const cuts = [0];
      for (const levels of slabs) cuts.push(cuts.at(-1) + levels);
      const cells = [...axes.map(({ cells }) => cells), cuts.at(-1)];
      const counts = [...axes.map(({ blocks }) => blocks), slabs.length];
      expect(await errorOf(cells, [...axes.map(({ ends }) => ends), last], counts, { cuts })).toBeLessThan(1e-11);
    }),
    { seed: 1, numRuns: 30 },
  );
});

// Waves as long as these pass through every level of the tree.
test.each(ENDS)("67 slabs of a wide box are exact, with ends %i and %i", async (...ends) => {
  expect(await errorOf([100, 268], [[1, -1], ends], [1, 67])).toBeLessThan(1e-11);
});

test("512 slabs are exact", async () => {
  for (const ends of [ENDS[0], ENDS[2]]) expect(await errorOf([8, 2048], [[0, 0], ends], [1, 512])).toBeLessThan(1e-9);
});
