import fc from "fast-check";
import { expect, test } from "vitest";
import { ball, rock, shaft } from "../../bench/estimates/meshes.js";
import { ClosestPair } from "../../src/geometry/collision/closest-pair.js";
import { ClosestPointSearch } from "../../src/geometry/collision/search.js";
import { collisionSurfaceOf, PlacedSurface } from "../../src/geometry/collision/surface.js";
import { SurfacePair } from "../../src/geometry/collision/surface-pair.js";
import { coarsenedForGrid, withCoarseMeshes } from "../../src/geometry/meshes/coarsening/coarsen-for-grid.js";
import { FacetDistance } from "../../src/geometry/nearest/facet-distance.js";
import { rotationMatrix } from "../../src/geometry/rotation.js";
import { extentAlong } from "../../src/geometry/shapes/extent.js";
import {
  areaOf,
  cornersOf,
  facetCount,
  facetedShape,
  massPropertiesOf,
  middleOf,
} from "../../src/geometry/shapes/facets.js";
import { Vector } from "../../src/geometry/vector.js";
import { boxTriangles, icosphere, mapPoints } from "../support/stl.js";

function meshOf(triangles) {
  const [numbers, vertices] = [new Map(), []];
  const indices = triangles.flat().map((point) => {
    const key = point.map((part) => Math.round(1e12 * part) + 0).join();
    if (!numbers.has(key)) numbers.set(key, vertices.push(...point) / 3 - 1);
    return numbers.get(key);
  });
  return { kind: "mesh" as const, vertices, triangles: indices };
}

const quartered = (triangles) =>
  triangles.flatMap(([a, b, c]) => {
    const [ab, bc, ca] = [middleOf([a, b]), middleOf([b, c]), middleOf([c, a])];
    return [
      [a, ab, ca],
      [b, bc, ab],
      [c, ca, bc],
      [ab, bc, ca],
    ];
  });
const fineCube = (times) => Array.from({ length: times }).reduce(quartered, boxTriangles([1, 1, 1]));
const facetsOf = (mesh) => Array.from({ length: facetCount(mesh) }, (_, facet) => cornersOf(mesh, facet));
const part = fc.double({ min: -1, max: 1, noNaN: true });
const point = fc.tuple(part, part, part);

/** The furthest that corners, and middles of edges and facets, of one mesh are from another. */
function furthest(from, to) {
  const tree = new FacetDistance(to);
  const points = facetsOf(from).flatMap((corners) => [corners[0], middleOf(corners.slice(1)), middleOf(corners)]);
  return points.reduce((most, each) => Math.max(most, Math.abs(tree.at(...each))), 0);
}

test.each([
  ["a ball", () => ball(40, 64), 1 / 4, 0.05],
  ["a rough rock", () => rock(40, 64), 1 / 4, 0.25],
  ["a slanted shaft of slivers", () => shaft(500), 1 / 16, 0.02],
  [
    "two balls that share a corner",
    () => [-0.5, 0.5].flatMap((z) => mapPoints(ball(24, 40), (p) => p.with(2, p[2] + z))),
    1 / 2,
    0.02,
  ],
])("%s stays closed, and within the stated distance, as it is coarsened", (_name, create, spacing, allowed) => {
  const given = meshOf(create());
  const { outline, cells } = coarsenedForGrid(given, spacing);
  expect(cells).toBeLessThanOrEqual(allowed);
  expect(facetCount(outline)).toBeLessThan(0.55 * facetCount(given));
  expect(Math.max(furthest(given, outline), furthest(outline, given))).toBeLessThanOrEqual(cells * spacing);
  const sides = outline.triangles.map((from, at) => [from, outline.triangles[at % 3 === 2 ? at - 2 : at + 1]]);
  const known = new Set(sides.map(String));
  expect([known.size, sides.every((side) => known.has(String(side.toReversed())))]).toEqual([sides.length, true]);
  const euler = (mesh) => mesh.vertices.length / 3 - facetCount(mesh) / 2;
  expect(euler(outline)).toBe(euler(given));
});

test("a finely divided cube comes down to its corners", () => {
  const { outline } = coarsenedForGrid(meshOf(fineCube(4)), 0.1);
  expect(outline.vertices.map(Math.abs)).toEqual(new Array(24).fill(0.5));
  expect(massPropertiesOf(outline).volume).toBeCloseTo(1, 14);
  expect(areaOf(outline)).toBeCloseTo(6, 14);
});

test("a flat face stays flat beside a bevel that is too low to keep", () => {
  const bevelled = mapPoints(fineCube(4), ([x, y, z]) => [
    x,
    y,
    z - (z > 0.49 && Math.max(x, y, -x, -y) > 0.49 ? 5e-4 : 0),
  ]);
  const top = facetsOf(coarsenedForGrid(meshOf(bevelled), 0.1).outline).filter((corners) =>
    corners.every(([, , z]) => z === 0.5),
  );
  expect(areaOf(meshOf(top))).toBeCloseTo((14 / 16) ** 2, 12);
});

test("only large meshes are coarsened, once for all their copies, and they keep their mass", () => {
  const [small, large] = [icosphere(1, 1), shaft(2600)].map((triangles) => facetedShape(meshOf(triangles)).shape);
  const bodies = withCoarseMeshes([{ shape: small }, { shape: large }, { shape: large }, {}], 0.1);
  expect(bodies[0].shape).toBe(small);
  expect(bodies[1].shape).toBe(bodies[2].shape);
  expect(bodies[1].shape).toMatchObject({ volume: large.volume, massMoments: large.massMoments });
  expect(bodies[1].shape.coarsening).toEqual({ givenTriangles: 10_400, cells: 0.02 });
  expect(bodies[1].shape.outline.triangles.length).toBeLessThan(3 * 500);
});

test("the distance from a slanted shaft of slivers is that from a cylinder, and its extent that of its vertices", () => {
  const { shape } = facetedShape(meshOf(shaft(2600, 0.5)));
  const { vertices } = shape.outline as never as { vertices: number[] };
  const tree = new FacetDistance(shape.outline as never);
  const holds = ([x, y, z]) => {
    const radial = Math.hypot(x, Math.cos(0.5) * y + Math.sin(0.5) * z) - 0.3;
    const axial = Math.abs(Math.cos(0.5) * z - Math.sin(0.5) * y) - 0.4;
    const exact = Math.min(0, Math.max(radial, axial)) + Math.hypot(Math.max(0, radial), Math.max(0, axial));
    expect(tree.at(x, y, z)).toBeCloseTo(exact, 6);
    let most = -Infinity;
    for (let at = 0; at < vertices.length; at += 3)
      most = Math.max(most, vertices[at] * x + vertices[at + 1] * y + vertices[at + 2] * z);
    expect(extentAlong(shape, x, y, z) === most).toBe(true);
  };
  const uniform = fc.integer({ min: -600, max: 600 }).map((each) => each / 1000);
  fc.assert(fc.property(fc.oneof(point, fc.tuple(uniform, uniform, uniform)), holds), { seed: 1, numRuns: 300 });
});

test("between fine meshes, pairing only the features that face each other finds the same touches", () => {
  const surface = collisionSurfaceOf(facetedShape(meshOf(rock(10, 14))).shape);
  expect(surface.isFine).toBe(true);
  let touches = 0;
  const holds = (towards, turn, apart) => {
    const [swept, descended] = [true, false].map((isFine) => {
      const [first, second] = [0, 1].map(() => new PlacedSurface({ ...surface, isFine }, 0.5));
      first.position.copy(
        Vector.of(towards)
          .add(new Vector(0.01, 0.02, 0.03))
          .normalise()
          .scale(apart / 100),
      );
      rotationMatrix(
        first.rotation,
        [0.5, ...turn].map((each) => each / Math.hypot(0.5, ...turn)),
      );
      const search = new ClosestPointSearch(ClosestPair, 3);
      const found = search.find(new SurfacePair(first, second, { shifts: [new Vector()] }), 0.06, 0.15);
      return [search.gap, ...found.map(({ order, gap }) => [order, gap])];
    });
    expect(swept).toEqual(descended);
    touches += swept.length - 1;
  };
  fc.assert(fc.property(point, point, fc.integer({ min: 74, max: 95 }), holds), { seed: 1, numRuns: 40 });
  expect(touches).toBeGreaterThan(40);
});
