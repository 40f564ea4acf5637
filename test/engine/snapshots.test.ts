import { join } from "node:path";
import { expect, test } from "vitest";
import { indicesOf, largestMiss } from "../support/blocks.js";
import { arrayIn } from "../support/folders.js";
import { expectWithin, simulate } from "../support/simulate.js";

test.each([
  [
    [21, 18, 15],
    [2, 2, 3],
  ],
  [
    [21, 18],
    [3, 2],
  ],
])("a snapshot of %j cells from blocks %j holds the velocity and the solid at cell centres", async (cells, blocks) => {
  const trim = (vector) => vector.slice(0, cells.length);
  const document = {
    domain: { size: cells, cells },
    boundaries: Object.fromEntries(trim(["x", "y", "z"]).map((axis) => [axis, "periodic"])),
    fluid: { viscosity: 1, initialVelocity: trim(["y", "2 * x", "x - y"]) },
    particles: [{ diameter: 10, density: 1, position: trim([1, 9, 14]), velocity: trim([1, 2, 3]) }],
    time: { steps: 0 },
  };
  const { out } = await simulate(document, { blocks });
  const fields = join(out, "fields", "step-000000000.vti");
  const indices = indicesOf({ start: [0, 0, 0], size: [...cells, 1] });
  const expected = indices.flatMap(([x, y]) => [y + 0.5, 2 * x + 1, cells.length === 3 ? x - y : 0]);
  expect(largestMiss(arrayIn(fields, "velocity"), expected)).toBeLessThan(1e-12);
  const solid = arrayIn(fields, "solid_fraction");
  expectWithin(
    solid.reduce((sum, value) => sum + value),
    cells.length === 3 ? (Math.PI * 1000) / 6 : 25 * Math.PI,
    0.01,
  );
  expect([solid[20 + 21 * 9], solid[10 + 21 * 9]]).toEqual([1, 0]);
  expect(arrayIn(join(out, "particles", "step-000000000.vtp"), "velocity")).toEqual([1, 2, cells.length === 3 ? 3 : 0]);
});
