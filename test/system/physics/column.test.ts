import { expect, test } from "vitest";
import { density, dry, MODELS } from "../../contact/dry-cases.js";
import { rowsOf, simulate } from "../../support/simulate.js";

test.each(MODELS)("with %s a tall column on a fixed disc stands with little overlap", async (model) => {
  const particles = [
    { diameter: 1, position: [1, 1], motion: "fixed" },
    { diameter: 1, density, lattice: { counts: [1, 15], region: { min: [0, 1.7], max: [2, 19.7] } } },
  ];
  const contact = { model, restitution: 0.3 };
  const run = await simulate(dry([2, 20], { gravity: [0, -1], particles, contact, time: { end: 12 } }));
  const { max_overlap: overlaps, contacts } = run.table("suspension");
  expect(overlaps.at(-1)).toBeLessThan(0.01);
  // Nothing damps a repulsion, so that column keeps bouncing.
  if (model !== "repulsion") expect(contacts.at(-1)).toBe(15);
  expect(run.table("particles").y.at(-1)).toBeGreaterThan(15.95);
  expect(rowsOf(run.table("particles"), 0).y).toEqual([1, 1]);
});
