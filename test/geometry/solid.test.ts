import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { stitch } from "../../src/geometry/meshes/stitch.js";
import { compactMesh } from "../../src/geometry/meshes/triangles.js";
import { extentAlong } from "../../src/geometry/shapes/extent.js";
import { withEndExtruded } from "../../src/geometry/shapes/extrude-end.js";
import { facetedShape, massPropertiesOf } from "../../src/geometry/shapes/facets.js";
import { primitiveShape } from "../../src/geometry/shapes/primitives.js";
import type { Shape } from "../../src/geometry/shapes/shape.js";
import { solidOf } from "../../src/geometry/shapes/solid.js";
import { withVariableDensity } from "../../src/geometry/shapes/variable-density.js";
import type { Triple } from "../../src/grid/domain.js";
import { boxTriangles, icosphere, mapPoints, type Triangle } from "../support/stl.js";

function meshShape(triangles: Triangle[]): Shape {
  const surface = stitch(triangles.flat(2));
  return facetedShape(compactMesh(surface.points, surface.triangles)).shape;
}

/** Quarters put points in line with the edges and corners of the shapes below, where a ray's sign is fragile. */
const coordinate = fc.oneof(
  fc.integer({ min: -12, max: 12 }).map((count) => count / 4),
  fc.integer({ min: -3e6, max: 3e6 }).map((count) => count / 1e6),
);

function forAllPoints(check: (point: Triple) => void): void {
  fc.assert(
    fc.property(fc.tuple(coordinate, coordinate, coordinate), (point) => void check(point)),
    { seed: 7, numRuns: 600 },
  );
}

function expectSameSolid(found: Shape, exact: Shape): void {
  forAllPoints((point) => expect(solidOf(found).distance(...point)).toBeCloseTo(solidOf(exact).distance(...point), 12));
}

function expectClose(found: readonly number[], exact: number[], digits = 12): void {
  expect(found).toEqual(exact.map((value) => expect.closeTo(value, digits)));
}

const BOX = primitiveShape({ kind: "box", size: [1, 2, 3] }, 3);
const RECTANGLE = primitiveShape({ kind: "box", size: [2, 4, 0] }, 2);
const POLYGON = facetedShape({ kind: "polygon", vertices: [0, 0, 2, 0, 2, 1, 2, 4, 0, 4] }).shape;

describe("a faceted shape", () => {
  it.each([
    ["mesh", meshShape(boxTriangles([1, 2, 3], [64, -8, 2])), BOX],
    ["polygon", POLYGON, RECTANGLE],
  ])("has the distance and the mass of the box that its %s describes", (_name, shape, exact) => {
    expectSameSolid(shape, exact);
    expectSameSolid(
      { ...shape, inverted: true, centre: [0.25, 0, 0] },
      { ...exact, inverted: true, centre: [0.25, 0, 0] },
    );
    expectClose(
      [shape.volume, solidOf(shape).reach, ...shape.massMoments],
      [exact.volume, solidOf(exact).reach, ...exact.massMoments],
    );
  });

  it("lies between the two spheres that bound an icosphere", () => {
    const { distance } = solidOf(meshShape(icosphere(2, 3)));
    forAllPoints((point) =>
      expect(Math.abs(distance(...point) - (Math.hypot(...point) - 2) - 0.005)).toBeLessThan(0.00501),
    );
  });

  it("has the products of inertia of a sheared cube", () => {
    const shape = meshShape(mapPoints(boxTriangles([1, 1, 1]), ([x, y, z]) => [x + 2 * y + 3 * z, y, z]));
    expectClose(
      shape.massMoments,
      [14, 1, 1, 2, 3, 0].map((twelfths) => twelfths / 12),
    );
  });

  it("may be concave", () => {
    const { shape, givenCentroid } = facetedShape({ kind: "polygon", vertices: [0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2] });
    const at = (x: number, y: number): number => solidOf(shape).distance(x - givenCentroid[0], y - givenCentroid[1], 0);
    expectClose([shape.volume, ...givenCentroid], [3, 5 / 6, 5 / 6, 0]);
    expectClose([at(1.5, 1.25), at(0.7, 0.6), at(0.25, 1), at(-1, 1)], [0.25, -0.5, -0.25, 1]);
  });
});

describe("a lengthened shape", () => {
  it.each([
    ["box", BOX, [1, 4, 3]],
    ["mesh", meshShape(boxTriangles([1, 2, 3])), [1, 4, 3]],
    ["polygon", POLYGON, [2, 6, 0]],
  ] as [string, Shape, Triple][])("is a longer %s with the same mass", (_name, shape, size) => {
    const longer = withEndExtruded(shape, [0, -1, 0], 2, 1e-6);
    expectSameSolid(longer, { ...primitiveShape({ kind: "box", size }, shape.dimension), centre: [0, -1, 0] });
    expect([longer.volume, longer.massMoments]).toEqual([shape.volume, shape.massMoments]);
    expect(extentAlong(longer, 0, -1, 0)).toBeCloseTo(size[1] / 2 + 1, 12);
  });

  it("keeps the slope of a taper", () => {
    const { outline } = withEndExtruded(
      facetedShape({ kind: "polygon", vertices: [0, 0, 4, 0, 3, 1, 1, 1] }).shape,
      [0, 1, 0],
      5,
      1e-6,
    );
    expect(outline.kind === "polygon" && massPropertiesOf(outline).volume).toBeCloseTo(3 + 2 * 5, 12);
  });

  it("needs a flat end", () => {
    const shapes = [
      BOX,
      meshShape(boxTriangles([1, 2, 3])),
      primitiveShape({ kind: "cylinder", radius: 1, length: 1 }, 3),
    ];
    for (const shape of shapes) expect(withEndExtruded(shape, [0.6, 0.8, 0], 1, 1e-6)).toBe(shape);
  });
});

describe("an uneven density", () => {
  it("gives a ball of density 2 + z its exact centre of mass and moments", () => {
    const { shape, density } = withVariableDensity(
      primitiveShape({ kind: "ball", radius: 1 }, 3),
      (_x, _y, z) => 2 + z,
      64,
    );
    expectClose([density, ...shape.centroid, ...shape.centre], [2, 0, 0, -0.1, 0, 0, -0.1], 3);
    expectClose([...shape.massMoments, shape.volumeMoments[2]], [0.2, 0.2, 0.19, 0, 0, 0, 0.21], 3);
  });
});
