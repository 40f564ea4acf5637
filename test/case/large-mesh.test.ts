import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ball, shaft, stlOf } from "../../bench/estimates/meshes.js";
import { buildCase, reloadFor } from "../../src/case/load.js";
import { facesOf } from "../../src/geometry/collision/faces.js";
import { collisionSurfaceOf } from "../../src/geometry/collision/surface.js";
import { facetedShape } from "../../src/geometry/shapes/facets.js";
import { solidOf } from "../../src/geometry/shapes/solid.js";
import { describeCoarsening } from "../../src/planning/describe.js";
import { scratchFolder } from "../support/folders.js";

test("a run takes a large mesh with fewer triangles and its whole volume, unless it began with all of them", () => {
  const directory = scratchFolder();
  writeFileSync(join(directory, "shaft.stl"), stlOf(shaft(2600)));
  const particles = [{ shape: "mesh", mesh: "shaft.stl", density: 2, position: [1, 1, 1] }];
  const document = { domain: { size: [2, 2, 2], cells: [24, 24, 24] }, fluid: { viscosity: 1 }, time: { steps: 1 } };
  const loaded = buildCase({ ...document, particles }, { directory });
  const definition = loaded.case;
  const row = ["Large meshes", expect.stringMatching(/^10,400 triangles, of which \d{3} .* within 0.02 cells$/)];
  expect(describeCoarsening(definition)).toEqual([row]);
  expect(definition.particles[0].shape.volume).toBeCloseTo(Math.PI * 0.3 * 0.3 * 0.8, 5);
  const { "large meshes": choice, ...whole } = loaded.physics;
  expect([choice, reloadFor(loaded, { ...loaded.physics }) === loaded]).toEqual(["coarsened", true]);
  const resumed = reloadFor(loaded, whole);
  expect([resumed.physics, describeCoarsening(resumed.case)]).toEqual([whole, []]);
});

test("spheres that touch a large container are clear of what the run keeps of it, which is within 0.02 cells", () => {
  const directory = scratchFolder();
  writeFileSync(join(directory, "ball.stl"), stlOf(ball(60, 90)));
  const directions = [
    [0.6, 0, 0.8],
    [-0.48, 0.64, -0.6],
    [0.36, -0.8, -0.48],
  ];
  const rows = directions.map((direction) => direction.map((part) => 1 + 0.35 * part));
  writeFileSync(join(directory, "bed.csv"), ["x,y,z", ...rows].join("\n"));
  const particles = [
    { shape: "mesh", mesh: "ball.stl", position: [1, 1, 1], inverted: true },
    { file: "bed.csv", diameter: 0.3, density: 2 },
  ];
  const document = { domain: { size: [2, 2, 2], cells: [12, 12, 12] }, fluid: { viscosity: 1 }, time: { steps: 1 } };
  const [{ shape }, ...spheres] = buildCase({ ...document, particles }, { directory }).case.particles;
  expect(shape.coarsening).toEqual({ givenTriangles: 10_620, cells: 0.02 });
  for (const { position } of spheres) {
    const gap = solidOf(shape).distance(...position.map((part) => part - 1)) - 0.15;
    expect(gap).toBeGreaterThan(-1e-4 * 0.15);
    expect(gap).toBeLessThan(1e-3);
  }
});

test("the flat faces of a mesh that stays large have films", () => {
  // A pyramid with hollow sides, whose square base is two triangles among 10,004.
  const corners = [0, 1, 2, 3].map((turn) => [turn % 3 ? 1 : -1, turn < 2 ? -1 : 1]);
  const rings = Array.from({ length: 1251 }, (_, ring) => 1 - ring / 1251);
  const vertices = rings.flatMap((size) => corners.flatMap(([x, y]) => [size * x, size * y, 3 * (1 - size) ** 2]));
  const triangles = [0, 2, 1, 0, 3, 2, 5000, 5001, 5002, 5000, 5002, 5003];
  for (let at = 0; at < 5000; at++) {
    const next = at % 4 === 3 ? at - 3 : at + 1;
    triangles.push(at, next, next + 4, at, next + 4, at + 4);
  }
  const faces = facesOf(collisionSurfaceOf(facetedShape({ kind: "mesh", vertices, triangles }).shape), 3);
  expect(faces.map(({ normal, pieces }) => [normal.z, pieces.length])).toEqual([[-1, 2]]);
});
