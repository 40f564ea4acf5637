import { dirname } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { buildCase } from "../../src/case/load.js";
import { edgesOf } from "../../src/geometry/meshes/edges.js";
import { solidOf } from "../../src/geometry/shapes/solid.js";
import { sheet } from "../support/mesh-files.js";
import { expectWithin } from "../support/simulate.js";
import { asciiStl, boxTriangles, flipped, mapPoints, type Triangle } from "../support/stl.js";
import { CUBE, refusalOf, writeFiles } from "./support.js";

const SQUARE = sheet((u, v) => [0.3 + 0.4 * u, 0.3 + 0.4 * v, 0.5]);
const TEE = [
  ...sheet((u, v) => [0.3 + 0.4 * u, 0.4 + 0.2 * v, 0.4], 2),
  ...sheet((u, v) => [0.5, 0.4 + 0.2 * v, 0.4 + 0.3 * u]),
];

function load(triangles: Triangle[], ...entries: object[]) {
  const directory = dirname(writeFiles({ "sheet.stl": asciiStl(triangles) }));
  const particles = entries.map((keys) => ({ shape: "mesh", mesh: "sheet.stl", motion: "fixed", ...keys }));
  const loaded = buildCase({ ...CUBE, particles }, { directory });
  const [{ shape, position }] = loaded.case.particles;
  const distance = (x, y, z) => solidOf(shape).distance(x - position[0], y - position[1], z - position[2]);
  return { ...loaded, shape, position, distance };
}

/** From a rectangle that is square to the axes. */
function fromRectangle(point: number[], low: number[], high: number[]): number {
  return Math.hypot(...point.map((part, axis) => Math.max(low[axis] - part, part - high[axis], 0)));
}

describe("a sheet with a thickness", () => {
  it("starts at its own coordinates if it is prescribed", () => {
    const { position } = load(SQUARE, { thickness: 0.1, motion: "prescribed", velocity: [0.1, 0, 0] });
    expect(position).toEqual([0.5, 0.5, 0.5].map((part) => expect.closeTo(part, 3)));
  });

  it("has exact faces, and the volume and inertia of a plate with a round rim", () => {
    const millimetres = mapPoints([SQUARE[0], ...flipped([SQUARE[1]])], (point) => point.map((part) => 1000 * part));
    const { shape, position, distance, warnings } = load(millimetres, { scale: 0.001, thickness: 0.05 });
    expect(warnings).toEqual([]);
    for (const z of [0.2, 0.48, 0.5, 0.525, 0.7])
      expect(distance(0.45, 0.52, z)).toBeCloseTo(Math.abs(z - 0.5) - 0.025, 6);
    expect(position).toEqual([0.5, 0.5, 0.5].map((part) => expect.closeTo(part, 3)));
    // A slab, four half cylinders and four quarters of a ball.
    const [side, radius] = [0.4, 0.025];
    const [slab, rims, ball] = [
      2 * radius * side ** 2,
      2 * Math.PI * radius ** 2 * side,
      (4 / 3) * Math.PI * radius ** 3,
    ];
    const volume = slab + rims + ball;
    expectWithin(shape.volume, volume, 0.003);
    expectWithin(shape.massMoments[2], (radius ** 2 * (slab / 3 + rims / 4 + ball / 5)) / volume, 0.005);
    const ofRims = (side ** 2 / 12 + side ** 2 / 4 + (4 * side * radius) / (3 * Math.PI) + radius ** 2 / 4) / 2;
    const ofBall = side ** 2 / 4 + (3 * side * radius) / 8 + radius ** 2 / 5;
    expectWithin(shape.massMoments[0], ((slab * side ** 2) / 12 + rims * ofRims + ball * ofBall) / volume, 0.005);
  });

  it("is the union of rectangles that cross, fold, touch or nearly touch", () => {
    const tenths = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 35, max: 50 }).map((each) => each / 100)));
    const rectangles = fc.array(fc.tuple(tenths, fc.nat(2)), { minLength: 2, maxLength: 3 });
    const point = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: 250, max: 800 }).map((each) => each / 1000)));
    const points = fc.sample(point, { seed: 1, numRuns: 300 });
    const property = fc.property(rectangles, (given) => {
      const at = (low, normal, u, v) => low.map((part, axis) => part + 0.2 * [0, u, v][(axis + 3 - normal) % 3]);
      const triangles = given.flatMap(([low, normal]) => sheet((u, v) => at(low, normal, u, v)));
      const { shape, distance } = load(triangles, { thickness: 0.1 });
      const corners = Int32Array.from(shape.outline.triangles);
      const { counts, partners } = edgesOf(corners);
      expect(counts.every((count, corner) => count === 2 && corners[corner] !== corners[partners[corner]])).toBe(true);
      for (const each of points) {
        const exact = Math.min(...given.map(([low, normal]) => fromRectangle(each, low, at(low, normal, 1, 1)))) - 0.05;
        // Within a union, the way out may be longer than from any one part.
        expect(distance(...each)).toBeLessThan(exact + 0.002);
        if (exact > 0) expect(distance(...each)).toBeGreaterThan(exact - 0.005);
      }
    });
    fc.assert(property, { seed: 5, numRuns: 2 });
  });

  it("makes a closed surface a hollow shell", () => {
    const { shape, distance } = load(boxTriangles([0.3, 0.3, 0.3], [0.5, 0.5, 0.5]), { thickness: 0.1 });
    const outer = 0.3 ** 3 + 6 * 0.09 * 0.05 + 3 * Math.PI * 0.05 ** 2 * 0.3 + (4 / 3) * Math.PI * 0.05 ** 3;
    expectWithin(shape.volume, outer - 0.2 ** 3, 0.01);
    expect(distance(0.5, 0.5, 0.5)).toBeCloseTo(0.1, 4);
  });

  it("is cut off at the periodic faces that it reaches, however round its rim", () => {
    const mesh = writeFiles({ "floor.stl": asciiStl(sheet((u, v) => [u, v, 0.5])) });
    const particles = [{ shape: "mesh", mesh, thickness: 0.25, motion: "fixed" }];
    const loaded = buildCase({ ...CUBE, boundaries: { x: "periodic", y: "periodic" }, particles });
    expect(loaded.case.particles[0].obstacle).toEqual({ spans: [true, true, false] });
  });

  it("is warned of under two cells, and not shared with an entry of another thickness", () => {
    const small = sheet((u, v) => [0.1 * u, 0.1 * v, 0.03 * u]);
    const entries = [2, 0.75].map((cells) => ({ thickness: cells / 64, position: [0.5, 0.5, cells / 4] }));
    expect(load(small, ...entries).warnings.filter((each) => /thick/.test(each))).toEqual([
      expect.stringMatching(/^particles\[1\]: .* 0.75 cells thick\. .* leaks .* raise thickness to 0.03125/),
    ]);
  });

  it.each<[string, Triangle[], object, RegExp]>([
    ["far too thin", SQUARE, { thickness: 1e-4 }, /too thin .* Raise thickness to 0.0013 or more/],
    [
      "in the file's units",
      SQUARE,
      { thickness: 0.05, scale: 0.001 },
      /more than the sheet's whole width.* case's units/,
    ],
    ["inverted", SQUARE, { thickness: 0.05, inverted: true }, /inverted: a sheet has fluid on both sides/],
    ["without area", sheet((u) => [u, 0, 0]), { thickness: 0.05 }, /no area/],
  ])("is refused when %s", async (_name, triangles, keys, message) => {
    expect(await refusalOf(() => load(triangles, keys))).toMatch(message);
  });
});

describe("a sheet without one names the key", () => {
  const strip = (u, v) => {
    const [turn, offset] = [2 * Math.PI * (u % 1), (u < 1 ? 0.1 : -0.1) * (v - 0.5)];
    const radius = 0.3 + offset * Math.cos(turn / 2);
    return [0.5 + radius * Math.cos(turn), 0.5 + radius * Math.sin(turn), 0.5 + offset * Math.sin(turn / 2)];
  };

  it.each<[string, Triangle[]]>([
    ["flat", SQUARE],
    ["curved", sheet((u, v) => [u, v, (u - 0.5) ** 2], 4)],
    ["a T", TEE],
    ["one-sided", sheet(strip, 12)],
  ])("when it is %s", async (_name, triangles) => {
    expect(await refusalOf(() => load(triangles, {}))).toMatch(/If it is a sheet, such as a chute, set thickness/);
  });

  it("when it is a bin, which gets a lid", () => {
    const { warnings } = load(boxTriangles([0.3, 0.3, 0.3], [0.5, 0.5, 0.5]).slice(0, 10), {});
    expect(warnings).toEqual([expect.stringMatching(/closing a flat hole .* set thickness/)]);
  });
});
