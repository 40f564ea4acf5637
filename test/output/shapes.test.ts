import { existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { primitiveShape } from "../../src/geometry/shapes/primitives.js";
import { bodySurface } from "../../src/geometry/surfaces/body-surface.js";
import { polygonsInBox } from "../../src/geometry/surfaces/clipping.js";
import { unitTessellation } from "../../src/geometry/surfaces/tessellation.js";
import { clusteredToFit } from "../../src/geometry/surfaces/vertex-clustering.js";
import { buildCase } from "../../src/index.js";
import { createRecords } from "../../src/physics/bodies/state.js";
import { shapesOfRun } from "../../src/physics/measures/placed-bodies.js";
import { SolidFractionProfile } from "../../src/physics/measures/solid-fraction-profile.js";
import { shapes2d } from "../report/shaped-cases.js";
import { chartIn, dataOf, frameAt, tinyVortex } from "../report/support.js";
import { expectWithin, simulate } from "../support/simulate.js";

const cube = {
  dimension: 3,
  cells: [16, 16, 16],
  origin: [1, 1, 1],
  size: [4, 4, 4],
  spacing: 0.25,
  periodic: [true, false, false],
};
const square = { ...cube, dimension: 2, cells: [16, 16, 1], origin: [1, 1, 0], size: [4, 4, 0] };
const turnAbout = (axis, degrees) => {
  const half = (degrees * Math.PI) / 360;
  return [Math.cos(half), ...[0, 1, 2].map((each) => (each === axis ? Math.sin(half) : 0))];
};
const NO_SPANS = [false, false, false];
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Right only for a closed surface that faces outward. In 2D it is the area. */
function volumeOf(polygons, dimension) {
  const cone = ([a, b, c], [d, e, f], [g, h, i]) =>
    (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)) / 6;
  const lifted = polygons.map((polygon) => polygon.map(([x, y, z]) => [x, y, dimension === 2 ? 3 : z]));
  return sum(
    lifted.flatMap(([first, ...rest]) => rest.slice(1).map((corner, index) => cone(first, rest[index], corner))),
  );
}

const ball = { kind: "ball", radius: 1 };
const notched = { kind: "polygon", vertices: [0, 0, 3, 0, 3, 2, 2, 2, 2, 1, 1, 1, 1, 2, 0, 2] };

test.each([
  ["a ball on an edge of the box", cube, { outline: ball }, [3, 1, 5], 0, Math.PI / 3],
  ["a ball far along a periodic axis", cube, { outline: ball, centre: [0, 0, 2] }, [41, 3, 1], 0, (4 * Math.PI) / 3],
  [
    "a slab flush with the faces",
    cube,
    { outline: { kind: "box", size: [4, 4, 1] }, spans: [true, false, false] },
    [3, 3, 1.5],
    0,
    16,
  ],
  [
    "a tilted post",
    cube,
    { outline: { kind: "cylinder", radius: 0.5, length: 9 } },
    [3, 3, 3],
    20,
    Math.PI / Math.cos(Math.PI / 9),
  ],
  [
    "a grown box",
    cube,
    { outline: { kind: "box", size: [1, 1, 2] }, growth: 0.25 },
    [3, 3, 3],
    30,
    2 + 10 * 0.5 + Math.PI * (4 / 4 + 1 / 6),
  ],
  [
    "a grown cylinder",
    cube,
    { outline: { kind: "cylinder", radius: 0.5, length: 1 }, growth: 0.25 },
    [3, 3, 3],
    0,
    Math.PI * (1 + 1 / 4 + Math.PI / 8 + 1 / 6),
  ],
  ["a box that has narrowed", cube, { outline: { kind: "box", size: [2, 2, 3] }, growth: -0.25 }, [3, 3, 3], 30, 2],
  [
    "a grown polygon",
    square,
    { outline: notched, growth: 0.1 },
    [1.5, 2, 0],
    0,
    5 + 12 * 0.2 + (1.5 * Math.PI - 2) * 0.04,
  ],
  ["a notched polygon", square, { outline: notched }, [3.5, 3.5, 0], 0, 4],
  [
    "a container that has narrowed",
    square,
    { outline: ball, inverted: true, growth: 0.25 },
    [1, 3, 0],
    0,
    16 - Math.PI / 4,
  ],
  ["a container that has closed", square, { outline: ball, inverted: true, growth: 1 }, [3, 3, 0], 0, 16],
])("the part in the box of %s is closed and has its volume", (_, domain, given, position, degrees, volume) => {
  const shape = { spans: NO_SPANS, ...given };
  const surface = bodySurface(shape, { position, orientation: turnAbout(0, degrees) }, 2, domain, 48);
  expectWithin(volumeOf(polygonsInBox(surface, shape, domain), domain.dimension), volume, 0.01);
});

test("a simplified mesh is within its budget, closed, and of nearly the same volume", () => {
  const { points, facets } = unitTessellation("ball", 3, 96);
  const outline = clusteredToFit({ kind: "mesh", vertices: points, triangles: facets }, 1500);
  expect(outline.triangles.length / 3).toBeLessThanOrEqual(1500);
  const surface = bodySurface({ outline }, { position: [3, 3, 1], orientation: turnAbout(0, 25) }, 0, cube, 0);
  expectWithin(volumeOf(polygonsInBox(surface, { outline }, cube), 3), (2 * Math.PI) / 3, 0.03);
});

/** In each layer across the last axis, the solid's volume. */
function layerVolumes(domain, bodies, time = 0) {
  const particles = bodies.map(({ outline, position, orientation, spans, ...changes }) => {
    const shape = { ...primitiveShape(outline, domain.dimension), ...changes };
    const diameter = ((2 * domain.dimension * shape.volume) / Math.PI) ** (1 / domain.dimension);
    const still = { density: 1, velocity: [0, 0, 0], angularVelocity: [0, 0, 0] };
    return { ...still, shape, diameter, position, orientation, obstacle: spans && { spans } };
  });
  const layers = new SolidFractionProfile({ domain, particles }, shapesOfRun({ particles }), domain.dimension - 1);
  const records = createRecords(particles);
  layers.at(0, records);
  return layers.at(time, records).map(({ fraction }) => (fraction * 4 ** domain.dimension) / 16);
}

test.each([cube, square])(
  "a box on its edge fills the layers as a triangle does, in $dimension dimensions",
  (domain) => {
    const is3d = domain.dimension === 3;
    const outline = { kind: "box", size: [Math.SQRT2, Math.SQRT2, is3d ? Math.SQRT2 : 0] };
    const body = { outline, position: [1.1, 3, is3d ? 3 : 0], orientation: turnAbout(is3d ? 1 : 2, 45) };
    const areas = [0, 0, 0, 0, 1, 3, 5, 7, 7, 5, 3, 1, 0, 0, 0, 0].map(
      (count) => ((is3d ? Math.SQRT2 : 1) * count) / 16,
    );
    expect(layerVolumes(domain, [body])).toEqual(areas.map((area) => expect.closeTo(area, 9)));
    expect(layerVolumes(domain, [{ ...body, spans: NO_SPANS }])).toEqual(
      areas.map((area) => expect.closeTo(area, 1.7)),
    );
  },
);

test("a turned ellipsoid lies in the layers that its long axis reaches, about its own centre", () => {
  const outline = { kind: "ellipsoid", semiAxes: [0.3, 1, 0.2] };
  const volumes = layerVolumes(cube, [
    { outline, centre: [0, 0.5, 0], position: [3, 3, 3], orientation: turnAbout(0, 90) },
  ]);
  expect(volumes.map((volume) => Number(volume > 1e-9)).join("")).toBe("0000001111111100");
  expect(sum(volumes.slice(0, 8))).toBeCloseTo((5 / 32) * (4 / 3) * Math.PI * 0.06, 9);
});

test("obstacles that overlap fill a layer only once, and grow", () => {
  const pipe = {
    outline: { kind: "cylinder", radius: 1.5, length: 6 },
    position: [3, 3, 3],
    orientation: turnAbout(1, 90),
    inverted: true,
    spans: [true, false, false],
  };
  const floor = { outline: { kind: "box", size: [9, 9, 4] }, position: [3, 3, 1], spans: [true, false, false] };
  const volumes = layerVolumes(cube, [{ ...pipe, growth: 0.25 }, floor], 2);
  expect(volumes.slice(0, 8)).toEqual(Array(8).fill(expect.closeTo(4, 5)));
  expectWithin(64 - sum(volumes), 2 * Math.PI, 0.003);
});

test("a run with shapes stores their poses, plots their turn, and cuts its surfaces back on a resume", async () => {
  const farWall = { shape: "rectangle", size: [1, 40], position: [2.2, -19.5], motion: "fixed" };
  const document = {
    ...shapes2d,
    particles: shapes2d.particles.with(2, farWall),
    output: { fields: { everySteps: 10 }, profiles: "y" },
    checkpoint: { everySteps: 20 },
  };
  const { out, definition, table } = await simulate(document);
  const { particles } = frameAt(out, 40, definition.domain);
  expect(particles.map(({ shaped }) => shaped?.index)).toEqual([0, 1, 2, undefined]);
  expect(particles[1].shaped.orientation).toEqual(turnAbout(2, -45).map((part) => expect.closeTo(part, 3)));
  expect(particles[2].position.slice(0, 2)).toEqual(farWall.position);
  expect(table("profiles").solid_fraction.slice(0, 3)).toEqual([1, 1, 0.25].map((part) => expect.closeTo(part, 5)));
  const [{ y: angles }] = chartIn(dataOf(join(out, "report.html")), "Orientation of particle 1: its own x axis").lines;
  expect([angles[0], angles.at(-1)]).toEqual([expect.closeTo(45, 3), expect.closeTo(-45, 3)]);
  truncateSync(join(out, "checkpoints", "step-000000040.silt"), 10);
  await simulate(document, { out, mode: "resume", set: ["time.steps=21"] });
  const names = [0, 10, 20, 21].map((step) => `step-${String(step).padStart(9, "0")}.vtp`);
  expect(readdirSync(join(out, "shapes"))).toEqual(names);
  expect(readFileSync(join(out, "shapes.pvd"), "utf8").match(/step-\d+\.vtp/g)).toEqual(names);

  const plain = {
    ...tinyVortex,
    particles: [{ diameter: 0.5, position: [0.5, 0.5], motion: "fixed" }],
    time: { steps: 0 },
  };
  await simulate(plain, { out, mode: "overwrite" });
  expect(["shapes", "shapes.pvd"].filter((name) => existsSync(join(out, name)))).toEqual([]);
  expect(frameAt(out, 0, buildCase(plain).case.domain).header).not.toHaveProperty("shapes");
});
