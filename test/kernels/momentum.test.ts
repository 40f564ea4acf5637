import fc from "fast-check";
import { expect, test } from "vitest";
import { withGhostLayer } from "../../src/grid/field.js";
import { blocksOf, fill, indicesOf, largestMiss, moved, noise, valuesOf } from "../support/blocks.js";

const VISCOSITY = 0.3;
const KICK = [0.1, -0.2, 0.3];

/** Advection in divergence form and diffusion, for unit cells. */
function rate(velocity, dimension, component, index) {
  let sum = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const flux = (low) => {
      const high = moved(low, axis, 1);
      const carrier = (velocity(axis, low) + velocity(axis, moved(low, component, 1))) / 2;
      const carried = (velocity(component, low) + velocity(component, high)) / 2;
      return carrier * carried - VISCOSITY * (velocity(component, high) - velocity(component, low));
    };
    sum -= flux(index) - flux(moved(index, axis, -1));
  }
  return sum;
}

test("three stages of the momentum kernel match the stencil written out plainly", () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 2, maxLength: 3 }), (cells) => {
      const [block] = blocksOf(cells);
      const wide = withGhostLayer(block.box, cells.length);
      const room = block.heap.allocate(1 << 16);
      const pressure = (index) => noise(index, 11);
      const velocityAt = (stage) => (component, index) => noise(index, 3 * stage + component);
      fill(block.pressure, wide, pressure);
      for (const [stage, zeta] of [0, -0.4, -0.2].entries()) {
        const velocity = velocityAt(stage);
        for (const axis of block.axes) fill(block.velocity[axis], wide, (index) => velocity(axis, index));
        block.kernels.predict(stage, false, 4 * VISCOSITY, 0.5 / 4, zeta / 4, 0.7, ...KICK, room, 4);
        for (const axis of block.axes) {
          const expected = indicesOf(block.box).map(
            (index) =>
              velocity(axis, index) +
              0.5 * rate(velocity, cells.length, axis, index) +
              zeta * rate(velocityAt(stage - 1), cells.length, axis, index) -
              0.7 * (pressure(moved(index, axis, 1)) - pressure(index)) +
              KICK[axis],
          );
          expect(largestMiss(valuesOf(block.velocity[axis]), expected)).toBeLessThan(1e-14);
        }
      }
    }),
    { seed: 2, numRuns: 40 },
  );
});

test("the speed is the largest sum of magnitudes in the block's own cells, and NaN if any is not finite", () => {
  const [block] = blocksOf([5, 4, 3]);
  const one = (start) => ({ start, size: [1, 1, 1] });
  fill(block.velocity[0], one([5, 0, 0]), () => 100);
  fill(block.velocity[0], one([4, 1, 2]), () => -3);
  fill(block.velocity[2], one([4, 1, 2]), () => 4);
  expect(block.kernels.measureSpeed(0, 3)).toBe(7);
  fill(block.velocity[1], one([1, 1, 1]), () => Number.NaN);
  expect(block.kernels.measureSpeed(0, 3)).toBeNaN();
});
