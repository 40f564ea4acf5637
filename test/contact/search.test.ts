import fc from "fast-check";
import { expect, test } from "vitest";
import { Bodies } from "../../src/physics/bodies/bodies.js";
import { Body } from "../../src/physics/bodies/state.js";
import { Pair, Pairs } from "../../src/physics/contact/pairs.js";
import { noise } from "../support/blocks.js";

const REACH = 0.4;

function listed({ records, end }) {
  return Array.from({ length: end / Pair.length }, (_, index) => records.subarray(index * Pair.length)).map((pair) => [
    pair[Pair.first],
    pair[Pair.second],
    pair[Pair.gap].toFixed(9),
  ]);
}

/** Every pair and every periodic image, one by one. */
function byBruteForce(bodies, { size, periodic }) {
  const centre = (id) => bodies.records.subarray(id * Body.length + Body.position).subarray(0, 3);
  const [xs, ys, zs] = periodic.map((wraps, axis) => (wraps ? [-size[axis], 0, size[axis]] : [0]));
  const shifts = xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
  const pairs = [];
  for (let first = 0; first < bodies.count; first++) {
    for (let second = first + 1; second < bodies.count; second++) {
      for (const shift of shifts) {
        const distance = Math.hypot(...shift.map((by, axis) => centre(first)[axis] - centre(second)[axis] + by));
        const gap = distance - bodies.radiusOf(first) - bodies.radiusOf(second);
        if (gap < REACH) pairs.push([first, second, gap.toFixed(9)]);
      }
    }
  }
  return pairs;
}

test("the pairs are those that brute force finds, in order, as bodies of sizes 1 to 10 move through periodic faces", () => {
  const axis = fc.record({ size: fc.integer({ min: 6, max: 14 }), periodic: fc.boolean() });
  fc.assert(
    fc.property(fc.array(axis, { minLength: 2, maxLength: 3 }), fc.nat(1000), (axes, seed) => {
      const size = [0, 1, 2].map((index) => axes[index]?.size ?? 0);
      const periodic = [0, 1, 2].map((index) => axes[index]?.periodic ?? false);
      const domain = { dimension: axes.length, size, periodic, origin: [0, 0, 0], spacing: 0.2 };
      const particles = Array.from({ length: 60 }, (_, id) => ({
        diameter: id % 20 === 7 ? 5 : 0.5 + 0.3 * Math.abs(noise([id, 5, 0], seed)),
        position: size.map((length, index) => length * Math.abs(noise([id, index, 1], seed))),
        velocity: [0, 0, 0],
        angularVelocity: [0, 0, 0],
      }));
      const bodies = new Bodies(particles, { domain });
      const pairs = new Pairs(bodies, [], REACH);
      for (let move = 0; move < 5; move++) {
        pairs.update();
        const found = listed(pairs);
        expect(found.map(([first, second]) => 60 * first + second)).toEqual(
          found.map(([first, second]) => 60 * first + second).sort((a, b) => a - b),
        );
        expect(found.map(String).sort()).toEqual(byBruteForce(bodies, domain).map(String).sort());
        for (let id = 0; id < bodies.count; id++) {
          for (const index of axes.keys())
            bodies.records[id * Body.length + index] += 0.09 * Math.sign(noise([id, index, 2]));
          bodies.wrap(id);
        }
      }
    }),
    { seed: 5, numRuns: 25 },
  );
});
