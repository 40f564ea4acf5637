import { expect, test } from "vitest";
import { buildCase } from "../../src/case/load.js";
import { Flow } from "../../src/physics/flow/flow.js";
import { stagesOf } from "../../src/physics/flow/stage.js";
import { blocksOf, fill, indicesOf, largestMiss, moved, noise, valuesOf } from "../support/blocks.js";

/** From rest, the explicit change is the forcing alone. Returns δ by component and index. */
async function diffusedNoise(cells, counts, types, beta) {
  const boundaries = Object.fromEntries(types.map((type, face) => [`${"xyz"[face >> 1]}${"-+"[face & 1]}`, type]));
  const document = { domain: { size: cells, cells }, boundaries, fluid: { viscosity: 1 }, time: { steps: 1 } };
  const { domain, flow: settings } = buildCase(document).case;
  const dt = (2 * beta * 15) / 8;
  const [stage] = stagesOf(0, dt, dt, dt, true);
  const changes = cells.map(() => new Map());
  await Promise.all(
    blocksOf(cells, counts, domain.periodic).map(async (block) => {
      const flow = new Flow(block, settings);
      await flow.initialise();
      flow.predict(stage, [0, 0, 0]);
      for (const [component, field] of block.velocity.entries()) fill(field, block.box, (at) => noise(at, component));
      await flow.diffuse(stage);
      await flow.diffuse(stage);
      for (const [component, field] of block.velocity.entries()) {
        const values = valuesOf(field);
        for (const [place, index] of indicesOf(block.box).entries()) changes[component].set(`${index}`, values[place]);
      }
    }),
  );
  return changes;
}

const PERIODIC = Array(6).fill("periodic");
const MIXED = ["wall", "slip", "slip", "outflow", "outflow", "wall"];

test.each([
  [[9, 6, 5], [1, 1, 1], PERIODIC, 0.7],
  [[9, 8, 13], [2, 2, 3], PERIODIC, 40],
  [[7, 5, 6], [1, 1, 1], MIXED, 40],
  [[13, 9, 8], [3, 2, 2], MIXED, 0.7],
  [[6, 9, 9], [1, 2, 1], MIXED.toReversed(), 3],
  [[7, 37], [1, 1], MIXED.slice(2), 3],
  [[17, 41], [4, 10], PERIODIC.slice(2), 0.01],
  [[41, 19], [10, 1], MIXED.slice(0, 4), 0.2],
  [[5, 150], [1, 37], PERIODIC.slice(2), 300],
  [[5, 150], [1, 37], MIXED.slice(2), 300],
  [[70, 5], [17, 1], MIXED.toReversed().slice(0, 4), 3],
])("the factors, applied to δ, give back the forcing on %j cells in %j blocks", async (cells, counts, types, beta) => {
  const changes = await diffusedNoise(cells, counts, types, beta);
  for (const [component, change] of changes.entries()) {
    const lengths = cells.map((count, axis) => count - (axis === component && types[2 * axis] !== "periodic" ? 1 : 0));
    const withFactor = (valueAt, axis) => (index) => {
      const beside = (side) => {
        const [next, type] = [moved(index, axis, 2 * side - 1), types[2 * axis + side]];
        if (next[axis] >= 0 && next[axis] < lengths[axis]) return valueAt(next);
        if (type === "periodic") return valueAt(index.with(axis, side ? 0 : cells[axis] - 1));
        if (type === "outflow") return valueAt(index);
        return axis === component ? 0 : (type === "slip" ? 1 : -1) * valueAt(index);
      };
      return (1 + 2 * beta) * valueAt(index) - beta * (beside(0) + beside(1));
    };
    const forcingAt = [...cells.keys()].reduce(withFactor, (index) => change.get(`${index}`));
    const indices = indicesOf({ start: [0, 0, 0], size: [...lengths, 1] });
    const forcing = indices.map((index) => noise(index, component));
    expect(largestMiss(indices.map(forcingAt), forcing)).toBeLessThan(1e-14 * (1 + 4 * beta) ** cells.length);
  }
});
