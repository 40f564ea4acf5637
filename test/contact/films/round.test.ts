import { describe, expect, test } from "vitest";
import { Tally } from "../../../src/physics/contact/contact-state.js";
import { expectWithin } from "../../support/simulate.js";
import { ball, box, ellipsoid, turned } from "../vacuum.js";
import { BOX, method, RANGE, resistances, SLOW, SQUARE, VISCOSITY, wet } from "./support.js";

const { PI, log } = Math;

describe("round films", () => {
  const gap = 1e-4;
  const L = log(RANGE / gap);
  const thin = 1 / gap - 1 / RANGE;

  test.each([1, 0.4, 3])("spheres of size ratio %d have the terms of Jeffrey and Onishi", (ratio) => {
    const [a, b] = [0.5, 0.5 * ratio];
    const R = resistances(BOX, [{ position: [4, 4, 2] }, { diameter: 2 * b, position: [4, 4, 2 + a + b + gap] }]);
    const sum = 1 + ratio;
    const squeezing = (ratio ** 2 / sum ** 2) * a * thin + ((ratio * (1 + 7 * ratio + ratio ** 2)) / 5 / sum ** 3) * L;
    expectWithin(R[2][2], 6 * PI * a * squeezing, 1e-6);
    expectWithin(R[0][0], 6 * PI * a * ((4 * ratio * (2 + ratio + 2 * ratio ** 2)) / 15 / sum ** 3) * L, 1e-3);
    expectWithin(R[4][0], 4 * PI * a ** 2 * ((ratio * (4 + ratio)) / 5 / sum ** 2) * L, 1e-3);
    expectWithin(R[4][4], 8 * PI * a ** 3 * ((2 * ratio) / 5 / sum) * L, 1e-3);
    expectWithin(R[4][10], 8 * PI * a ** 3 * (ratio ** 2 / 10 / sum) * L, 1e-3);
  });

  test.each([undefined, ball(0.5)])("a sphere at a wall has those of Goldman, Cox and Brenner", (shape) => {
    const R = resistances(BOX, [{ shape, position: [4, 4, 0.5 + gap] }]);
    expectWithin(R[2][2], 3 * PI * (0.5 * thin + L / 5), 1e-6);
    expectWithin(R[1][1], 3 * PI * (8 / 15) * L, 1e-3);
    expectWithin(R[0][4], -1.5 * PI * (2 / 15) * L, 1e-3);
    expectWithin(R[4][4], PI * (2 / 5) * L, 1e-3);
  });

  test.each([undefined, ball(0.5, 2)])("a disc at a wall follows the exact solution of Jeffrey and Onishi", (shape) => {
    const exact = (height) => {
      const angle = Math.acosh(1 + 2 * height);
      return [(4 * PI) / angle, (4 * PI) / (angle - Math.tanh(angle)), PI / Math.tanh(angle)];
    };
    const R = resistances(SQUARE, [{ shape, position: [4, 0.5 + gap] }]);
    for (const [index, row] of [0, 1, 5].entries())
      expectWithin(R[row][row], exact(gap)[index] - exact(RANGE)[index], row === 1 ? 1e-5 : 0.007);
    expect(Math.abs(R[0][5])).toBeLessThan(1e-3 * R[0][0]);
  });

  test("an ellipsoid is squeezed as Cox found, and its film turns with it", () => {
    const [X, Y] = [1 / 0.5, 0.6 ** 2 / 0.5];
    const [R, turnedR] = [0, PI / 4].map((angle) =>
      resistances(BOX, [
        { shape: ellipsoid(1, 0.6, 0.5), position: [4, 4, 0.5 + gap], orientation: turned(0, 0, angle) },
      ]),
    );
    expectWithin(R[2][2], ((12 * PI * (X * Y) ** 1.5) / (X + Y)) * thin, 1e-3);
    expectWithin(turnedR[0][1], (R[0][0] - R[1][1]) / 2, 1e-6);
  });

  test("a disc in a close cylinder has the squeeze film of a journal bearing", () => {
    const container = { shape: { ...ball(1.05, 2), inverted: true }, obstacle: { spans: [] }, motion: "fixed" };
    const particles = [
      { diameter: 2, position: [4, 3.95 + gap], velocity: [0, -SLOW] },
      { ...container, position: [4, 4] },
    ];
    const world = wet(SQUARE, particles).run(0.05);
    expectWithin(world.force(0).y / SLOW / VISCOSITY, (12 * PI) / 0.05 ** 3 / (1 - (1 - gap / 0.05) ** 2) ** 1.5, 0.1);
  });

  test.each([
    ["sphere", BOX, undefined],
    ["cube", BOX, box(1, 1, 1)],
    ["disc", SQUARE, undefined],
  ])("a slip face is a mirror to a %s", (_, size, shape) => {
    const up = size.length - 1;
    const at = (height) => ({ shape, position: size.map(() => 4).with(up, height) });
    const R = resistances(size, [at(0.5 + gap)], { boundaries: { [`${"xyz"[up]}-`]: "slip" } });
    const wide = { least: 2, range: 2, bend: 0 };
    const gridGaps = { ...method.gridGaps, pair: { squeezing: wide, flat: wide, sliding: wide } };
    const pair = resistances(size, [at(4.5 + gap), at(3.5 - gap)], { method: { gridGaps } });
    for (const row of [up, up === 2 ? 4 : 5]) expectWithin(R[row][row], pair[row][row] - pair[row][6 + row], 1e-3);
    expect(R[0][0]).toBeCloseTo(0, 6);
  });

  test("a sliding wall drags a fixed sphere, and feels it as fluid and not as contact", () => {
    const boundaries = { x: "periodic", "z-": { type: "wall", velocity: [2, 0, 0] } };
    const world = wet(BOX, [{ position: [4, 4, 0.5 + gap], motion: "fixed" }], { boundaries }).run(0.05);
    expectWithin(world.force(0).x, 2 * VISCOSITY * 3 * PI * (8 / 15) * L, 1e-9);
    expectWithin(world.contacts.filmForces[12], -world.force(0).x, 1e-12);
    expect(world.contacts.tally[Tally.wallForces + 12]).toBe(0);
  });

  test("a sphere that spins next to its own image feels both sides", () => {
    const R = resistances([1, 4, 4], [{ diameter: 1 - gap, position: [0.3, 2, 2] }], { boundaries: { x: "periodic" } });
    expectWithin(R[5][5], 2 * PI * (1 / 5 + 1 / 20) * L, 1e-3);
    expect(Math.hypot(R[0][0], R[1][1], R[3][3])).toBe(0);
  });
});
