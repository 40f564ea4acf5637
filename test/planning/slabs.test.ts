import fc from "fast-check";
import { expect, test } from "vitest";
import { HEAP_LIMIT } from "../../src/grid/heap.js";
import { Layout } from "../../src/grid/layout.js";
import { buildCase } from "../../src/index.js";
import { Body, createRecords } from "../../src/physics/bodies/state.js";
import { heapLimitOf, thickestLayer } from "../../src/planning/block-memory.js";
import { firstSlabs, reviewSlabs } from "../../src/planning/slabs/cuts.js";
import { levelCosts } from "../../src/planning/slabs/level-costs.js";
import { balancedCuts, partCosts } from "../../src/planning/slabs/partition.js";

const EIGHT = [1, 1, 8];
const EVEN = [24, 48, 72, 96, 120, 144, 168];
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Spheres of 8 cells fill a column up to this height. */
function column(height, volumeFraction, z = "wall") {
  const random = { volumeFraction, seed: 3, region: { max: [4, 4, height] } };
  const definition = buildCase({
    domain: { size: [4, 4, 24], cells: [32, 32, 192] },
    boundaries: { x: "periodic", y: "periodic", z },
    fluid: { viscosity: 0.05 },
    particles: height > 0 ? [{ diameter: 1, density: 2, random }] : [],
    time: { steps: 1 },
  }).case;
  return { definition, records: createRecords(definition.particles) };
}

function* allCuts(start, end, parts, shortest, longest) {
  if (parts === 1 && end - start >= shortest && end - start <= longest) yield [];
  for (let cut = start + shortest; parts > 1 && cut <= Math.min(start + longest, end); cut++)
    for (const rest of allCuts(cut, end, parts - 1, shortest, longest)) yield [cut, ...rest];
}

test("the cuts are the best of all that keep to the thicknesses", () => {
  const rows = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 10, maxLength: 22 });
  const property = fc.property(rows, fc.integer({ min: 2, max: 5 }), fc.nat(6), (row, parts, slack) => {
    const longest = Math.ceil(row.length / parts) + slack;
    const costs = Float64Array.from(row);
    const score = (cuts) => sum(partCosts(costs, cuts).map((cost) => cost ** 16));
    const allowed = [...allCuts(0, row.length, parts, 2, longest)];
    const cuts = balancedCuts(costs, parts, 2, longest);
    expect(allowed).toContainEqual(cuts);
    expect(score(cuts) / Math.min(...allowed.map(score))).toBeCloseTo(1, 9);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("uneven layers own each cell once, and their slabs tile the grid", () => {
  const layout = new Layout(column(0).definition.domain, [3, 2, 4], [4, 9, 150]);
  for (const block of layout.blocks()) {
    const { start, size } = layout.boxOf(block);
    for (const corner of [start, start.map((first, axis) => first + size[axis] - 1)])
      expect(layout.blockAt(corner.map((cell, axis) => layout.coordinateOfCell(axis, cell)))).toBe(block);
  }
  const slabs = layout.blocks().map((block) => layout.slabOf(block));
  expect(slabs.map(({ start, size }) => start[2] + size[2])).toEqual([
    ...slabs.slice(1).map(({ start }) => start[2]),
    192,
  ]);
  for (const cuts of [
    [4, 9],
    [4, 4, 9],
    [4, 9, 192],
  ])
    expect(() => new Layout(layout.domain, [3, 2, 4], cuts)).toThrow(/do not divide/);
});

test.each([
  ["an empty box", 0, 0, "wall"],
  ["a dilute suspension", 24, 0.1, "periodic"],
  ["a dense one between walls", 24, 0.45, "wall"],
])("%s keeps even slabs", (_, height, fraction, z) => {
  const { definition, records } = column(height, fraction, z);
  expect(firstSlabs(definition, EIGHT, 0, records).cuts).toEqual(EVEN);
});

test("a bed in the lowest quarter gets most slabs, and new cuts only once they repay the move", () => {
  const { definition, records } = column(6, 0.45);
  const costs = levelCosts(definition, records, false);
  const imbalance = (cuts) => (8 * Math.max(...partCosts(costs, cuts))) / sum(costs);
  const slabs = firstSlabs(definition, EIGHT, 0, records);
  expect(imbalance(EVEN)).toBeGreaterThan(2);
  expect(imbalance(slabs.cuts)).toBeLessThan(1.15);
  const even = { ...slabs, cuts: EVEN, step: 1000 };
  expect(reviewSlabs(definition, even, 1001, records, false)).toBeUndefined();
  expect(reviewSlabs(definition, even, 1100, records, false)).toEqual({ ...slabs, step: 1100 });
  expect(reviewSlabs(definition, slabs, 1e9, records, false)).toBeUndefined();
});

test("costs follow the bodies across a periodic face, and go when they leave", () => {
  const { definition, records } = column(6, 0.3, "periodic");
  const costs = levelCosts(definition, records, false);
  for (let at = Body.position + 2; at < records.length; at += Body.length) records[at] = (records[at] + 21) % 24;
  for (const [level, cost] of levelCosts(definition, records, false).entries())
    expect(cost / costs[(level + 24) % 192]).toBeCloseTo(1, 9);
  for (let at = Body.present; at < records.length; at += Body.length) records[at] = 0;
  expect(new Set(levelCosts(definition, records, false)).size).toBe(1);
});

test("no slab grows beyond a block's memory, or four times its share", () => {
  const { definition } = column(0);
  expect(thickestLayer(definition, EIGHT)).toBe(96);
  const domain = { ...definition.domain, cells: [1024, 1024, 192] };
  const thickest = thickestLayer({ ...definition, domain, time: { viscosity: "explicit" } }, EIGHT);
  const bytes = 8 * 8 * 1024 * 1024 * thickest;
  expect(bytes).toBeLessThan(0.85 * HEAP_LIMIT);
  expect(bytes).toBeGreaterThan(0.7 * HEAP_LIMIT);
});

test("a limit on the address space is shared out by thickness", () => {
  const layout = new Layout(column(0).definition.domain, [1, 1, 4], [8, 16, 24]);
  const limits = layout.blocks().map((block) => heapLimitOf(layout, block, 1e8));
  expect(sum(limits) / 4e8).toBeCloseTo(1, 9);
  expect(limits[3]).toBeGreaterThan(3e8);
  expect(heapLimitOf(layout, 0, HEAP_LIMIT)).toBe(HEAP_LIMIT);
});
