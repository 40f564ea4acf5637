import { describe, expect, test } from "vitest";
import { expectWithin } from "../../support/simulate.js";
import { boxTriangles } from "../../support/stl.js";
import { box, cylinder, mesh, turned } from "../vacuum.js";
import { BOX, prescribed, RANGE, resistances, SLOW, SQUARE, VISCOSITY, wet } from "./support.js";

const { PI, log, sqrt } = Math;

describe("flat films", () => {
  const gap = 0.002;
  const cubed = gap ** -3 - RANGE ** -3;
  const thin = 1 / gap - 1 / RANGE;

  test.each([
    ["cube", box(1, 1, 1), 0.42173, 1, 1e-4],
    ["cube of triangles", mesh(boxTriangles([1, 1, 1])), 0.42173, 1, 1e-4],
    ["brick", box(1, 2, 1), 3 * 0.22868 * 2, 2, 1e-4],
    ["cylinder's end", cylinder(0.5, 1), 1.5 * PI * 0.5 ** 4, PI / 4, 0.015],
  ])("a %s on a wall meets Stefan's and Couette's resistances", (_, shape, stefan, area, tolerance) => {
    const R = resistances(BOX, [{ shape, position: [4, 4, 0.5 + gap], orientation: turned(0, 0, 0.4) }]);
    expectWithin(R[2][2], stefan * cubed, tolerance);
    expectWithin(R[0][0], area * thin, tolerance);
  });

  test("a circle resists rocking and twisting as theory has it", () => {
    const R = resistances(BOX, [{ shape: cylinder(0.5, 1), position: [4, 4, 0.5 + gap] }]);
    expectWithin(R[3][3], (PI / 8) * 0.5 ** 6 * cubed, 0.02);
    expectWithin(R[5][5], (PI / 2) * 0.5 ** 4 * thin, 0.005);
  });

  test("only the parts that face each other count", () => {
    const shape = box(1, 1, 1);
    const R = resistances(BOX, [
      { shape, position: [4, 4, 4] },
      { shape, position: [4.5, 4, 5 + gap] },
    ]);
    expectWithin(R[2][2], 3 * 0.22868 * 0.5 ** 3 * cubed, 1e-4);
    expectWithin(R[4][2], -0.25 * R[2][2], 1e-6);
  });

  test("a tilted square is squeezed and lifted as a slider bearing is", () => {
    const [low, tilt] = [0.002, 0.004];
    const position = [4, low + (Math.cos(tilt) + Math.sin(tilt)) / 2];
    const R = resistances(SQUARE, [{ shape: box(1, 1), position, orientation: turned(0, 0, tilt) }]);
    const lift = (6 / tilt ** 2) * (log(1 + tilt / low) - (2 * tilt) / (2 * low + tilt));
    expectWithin(R[1][1], (2 * lift) / tilt, 1e-3);
    expectWithin(R[1][0], -lift, 1e-3);
  });

  test("a square resists rocking", () => {
    expectWithin(resistances(SQUARE, [{ shape: box(1, 1), position: [4, 0.5 + gap] }])[5][5], cubed / 60, 1e-3);
  });

  test("a cube on a floor that spans the box has its whole film at the periodic face", () => {
    const floor = { shape: box(4, 4, 1), obstacle: { spans: [true, true, false] }, motion: "fixed" };
    const cube = { shape: box(1, 1, 1), position: [0.1, 2, 1.5 + gap], velocity: [0, 0, -SLOW] };
    const boundaries = { x: "periodic", y: "periodic" };
    for (const [id, particles] of [0, 1].map((id) => [
      id,
      [{ ...floor, position: [2, 2, 0.5] }].toSpliced(id, 0, cube),
    ]))
      expectWithin(
        wet([4, 4, 4], particles, { boundaries }).run(0.05).force(id).z,
        SLOW * VISCOSITY * 0.42173 * cubed,
        1e-3,
      );
  });

  test("a cylinder that lies on a wall has a disc's film in each slice", () => {
    const R = resistances(BOX, [
      { shape: cylinder(0.5, 3), position: [4, 4, 0.5 + gap], orientation: turned(PI / 2, 0, 0) },
    ]);
    const disc = resistances(SQUARE, [{ position: [4, 0.5 + gap] }]);
    expectWithin(R[2][2], 3 * disc[1][1], 0.002);
    expectWithin(R[0][0], 3 * disc[0][0], 1e-6);
    expectWithin(R[1][1], 1.5 * disc[0][0], 1e-6);
  });

  test.each([0.01, 0.08, -0.08])("tilted by %d, its slices slide each at its own gap", (tilt) => {
    const slope = Math.abs(Math.sin(tilt));
    const position = [4, 4, gap + 0.5 * Math.cos(tilt) + 1.5 * slope];
    const R = resistances(BOX, [{ shape: cylinder(0.5, 3), position, orientation: turned(PI / 2 + tilt, 0, 0) }]);
    const high = Math.min(RANGE, gap + 3 * slope);
    expectWithin(R[0][0], ((2 * PI) / slope) * (2 * sqrt(high) - 2 * sqrt(gap) - (high - gap) / sqrt(RANGE)), 0.03);
    // A turn about x lowers the end at −y, and the film pushes there.
    expect(R[2][3] * tilt).toBeLessThan(0);
  });

  test("faces that can land level off at the root of the roughness, and others at the roughness", () => {
    const cube = { shape: box(1, 1, 1), position: [4, 4, 0.5 + gap], velocity: [0, 0, -SLOW] };
    const given = prescribed(cube.position, { velocity: [0, 0, -SLOW] }, { shape: cube.shape });
    const [free, held] = [cube, given].map(
      (particle) =>
        wet(BOX, [particle], { contact: { roughness: 1e-3 } })
          .run(0.05)
          .force(0).z /
        SLOW /
        VISCOSITY,
    );
    expectWithin(free, 0.42173 * ((0.5 * sqrt(1e-3)) ** -3 - RANGE ** -3), 1e-4);
    expectWithin(held, 0.42173 * cubed, 1e-4);
  });
});
