import { describe, expect, test } from "vitest";
import { expectWithin } from "../../support/simulate.js";
import { box } from "../vacuum.js";
import { BOX, prescribed, RANGE, VISCOSITY, wet } from "./support.js";

const { PI, log } = Math;

describe("given motions", () => {
  test("a prescribed and a fixed sphere read their film, at the middle of the step", () => {
    const particles = [
      prescribed([4, 4, 5.05], { velocity: [0, 0, "-2 * t"] }),
      { position: [4, 4, 4], motion: "fixed" },
    ];
    const world = wet(BOX, particles, { dt: 0.01 }).run(0.1);
    const gap = 0.05 - 0.095 ** 2;
    const resistance = 3 * PI * (0.125 * (1 / gap - 1 / RANGE) + (9 / 40) * log(RANGE / gap));
    expectWithin(world.force(0).z, VISCOSITY * resistance * 0.19, 1e-3);
    expectWithin(world.force(1).z, -world.force(0).z, 1e-12);
  });

  test.each([
    ["spheres that overlap", undefined, 0.8],
    ["spheres that touch", undefined, 1],
    ["boxes that overlap", box(1, 1, 1), 0.95],
    ["boxes that touch", box(1, 1, 1), 1],
  ])("%s have none, with each other or the wall", (_, shape, distance) => {
    const particles = [
      prescribed([4, 4, 0.5], { velocity: [0.01, 0, 0] }, { shape }),
      { shape, position: [4, 4 + distance, 0.5], motion: "fixed" },
    ];
    const world = wet(BOX, particles, { dt: 1e-3 }).run(1e-3);
    expect([world.force(0).length(), world.force(1).length()]).toEqual([0, 0]);
  });

  test("a light pinned sphere is turned by a sliding wall at a quarter of the rolling rate", () => {
    const boundaries = { x: "periodic", "z-": { type: "wall", velocity: [1, 0, 0] } };
    const world = wet(BOX, [{ position: [4, 4, 0.5001], motion: "pinned" }], { boundaries, density: 1e-6 }).run(0.1);
    expectWithin(world.spin(0).y, -0.5, 1e-3);
  });
});
