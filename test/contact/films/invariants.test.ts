import { describe, expect, test } from "vitest";
import { Vector } from "../../../src/geometry/vector.js";
import { box, SHAPES, turned } from "../vacuum.js";
import { BOX, resistances, SQUARE, wet } from "./support.js";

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

test("the load is what changes a body's momentum, in an oblique approach", () => {
  const particles = [{ position: [4, 4, 0.7], velocity: [1, 0, -0.3], spin: [1, 0, 0] }];
  const world = wet(BOX, particles, { density: 1, contact: { roughness: 1e-3 } });
  const [before, impulse] = [world.totals().momentum, new Vector()];
  world.run(1.5, () => impulse.add(world.force(0), 0.05));
  expect(impulse.z).toBeGreaterThan(0.1);
  expect(world.totals().momentum.distanceTo(before.add(impulse))).toBeLessThan(1e-12);
});
