import { describe, expect, test } from "vitest";
import { buildCase } from "../../src/index.js";
import { expectWithin, simulate } from "../support/simulate.js";
import { density, dry } from "./dry-cases.js";

describe.each([2, 3])("in %iD", (dimension) => {
  const trim = (vector) => vector.slice(0, dimension);

  test.each([
    ["soft-sphere", 0],
    ["soft-sphere", 0.3],
    ["soft-sphere", 0.9],
    ["constraint", 0],
    ["constraint", 0.7],
    ["repulsion", 1],
  ])(
    "%s gives a restitution of %d across a periodic face and on a wall, and keeps momentum",
    async (model, restitution) => {
      const particles = [
        { diameter: 1, density, position: trim([4.1, 1.5, 1.5]), velocity: trim([1, 0, 0]) },
        { diameter: 2, density, position: trim([1, 1.5, 1.5]) },
        { diameter: 1, density, position: trim([2.9, 4.1, 1.5]), velocity: trim([0, 1, 0]) },
      ];
      const document = dry(trim([5, 5, 3]), {
        boundaries: { x: "periodic" },
        particles,
        contact: { model, restitution },
        time: { end: 0.8 },
      });
      const { vx, vy } = (await simulate(document)).table("particles");
      expect(Math.abs(vx[4] - vx[3] - restitution)).toBeLessThan(0.02);
      expect(Math.abs(-vy[5] - restitution)).toBeLessThan(0.02);
      expect(vx[3] + 2 ** dimension * vx[4]).toBeCloseTo(1, 13);
    },
  );

  test("a sliding floor brings a particle to roll, and carries its weight", async () => {
    const last = (vector) => vector.slice(3 - dimension);
    const [across, along, up] = dimension === 3 ? "xyz" : "xxy";
    const run = await simulate(
      dry(last([2, 2, 2]), {
        boundaries: {
          [across]: "periodic",
          [along]: "periodic",
          [`${up}-`]: { type: "wall", velocity: last([0, 1, 0]) },
        },
        gravity: last([0, 0, -10]),
        particles: [{ diameter: 1, density, position: last([1, 1, 0.5]) }],
        time: { end: 1.5 },
      }),
    );
    expectWithin(run.table("particles")[`v${along}`].at(-1), dimension === 3 ? 2 / 7 : 1 / 3, 0.01);
    expectWithin(
      run.table("walls")[`contact_f${up}`].at(-2),
      -10 * density * (Math.PI / (dimension === 3 ? 6 : 4)),
      0.02,
    );
  });
});

test("a glancing impact that slides keeps angular momentum and loses energy", async () => {
  const particles = [
    { diameter: 1, density, position: [1, 1.7, 2.2], velocity: [1, 0, 0], angularVelocity: [1, 2, 3] },
    { diameter: 1, density, position: [2.2, 2.2, 2] },
  ];
  const table = (
    await simulate(dry([4, 4, 4], { particles, contact: { restitution: 1, friction: 0.1 }, time: { end: 0.8 } }))
  ).table("particles");
  const sum = (rows, value) => value(rows[0]) + value(rows[1]);
  const angular = (row) => table.x[row] * table.vy[row] - table.y[row] * table.vx[row] + 0.1 * table.wz[row];
  const energy = (row) =>
    ["x", "y", "z"].reduce((all, axis) => all + table[`v${axis}`][row] ** 2 + 0.1 * table[`w${axis}`][row] ** 2, 0);
  expect(Math.abs(table.wz[3])).toBeGreaterThan(0.1);
  expect(sum([2, 3], angular)).toBeCloseTo(sum([0, 1], angular), 10);
  expect(sum([2, 3], energy)).toBeLessThan(sum([0, 1], energy));
});

test.each([
  [0.5, 0],
  [0.1, 1],
])("with friction %d a pyramid of three discs on a floor falls flat: %i", async (friction, falls) => {
  // It stands if the friction is above tan 15° = 0.268, which only a spring with history can hold without creeping.
  const particles = [
    [1.5, 0.5],
    [2.501, 0.5],
    [2.0005, 1.366],
  ].map((position) => ({ diameter: 1, density, position }));
  const run = await simulate(
    dry([4, 3], { gravity: [0, -1], particles, contact: { friction, restitution: 0.3 }, time: { end: 6 } }),
  );
  expect(run.table("particles").y.at(-1)).toBeCloseTo(falls ? 0.5 : 1.36, 1);
});

test("a given stiffness and range hold a disc where the repulsion equals its weight", async () => {
  const weight = (density * Math.PI) / 4;
  const contact = { model: "repulsion", range: 0.3, stiffness: weight / 0.1 ** 2 };
  const particles = [{ diameter: 1, density, position: [1, 0.7] }];
  const run = await simulate(dry([2, 2], { gravity: [0, -1], particles, contact, time: { end: 3 } }));
  expect(run.table("particles").y.at(-1)).toBeCloseTo(0.7, 9);
  await expect(
    simulate(dry([2, 2], { particles, contact: { ...contact, stiffness: 1e40 }, time: { steps: 1 } })),
  ).rejects.toThrow(/contact.stiffness is too high/);
  await expect(
    simulate(
      dry([2, 2], {
        gravity: [0, -1],
        particles: [{ ...particles[0], position: [1, 0.5] }],
        contact: { model: "repulsion", range: 1e-12 },
        time: { steps: 1 },
      }),
    ),
  ).rejects.toThrow(/contact.range is too short/);
});

test("keys that a model cannot use are refused or warned of", () => {
  const withContact = (contact) => buildCase(dry([2, 2], { contact, time: { steps: 1 } }));
  expect(() => withContact({ stiffness: 1e5 })).toThrow(/only model: repulsion/);
  expect(withContact({ model: "constraint", friction: 0.2 }).warnings).toEqual([expect.stringMatching(/no friction/)]);
  expect(withContact({ model: "constraint" }).case.contact).toMatchObject({ friction: 0, lubrication: false });
});
