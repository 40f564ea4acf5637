import { expect, test } from "vitest";
import { crowd3d } from "../../support/cases.js";
import { fingerprint } from "../../support/folders.js";
import { expectAgreement, expectWithin, rowsOf, simulate } from "../../support/simulate.js";

test("a sphere sinking slowly onto a wall meets the resistance of lubrication theory", async () => {
  const run = await simulate({
    domain: { size: [3, 3, 2], cells: [24, 24, 16] },
    boundaries: { x: "periodic", y: "periodic", "z+": "outflow" },
    fluid: { viscosity: 0.2 },
    gravity: [0, 0, -1],
    particles: [{ diameter: 1, density: 2, position: [1.5, 1.5, 0.53] }],
    time: { end: 3 },
  });
  const { z, vz } = run.table("particles");
  const gap = z.at(-1) / 0.5 - 1;
  // Cox and Brenner (1967), against the Stokes speed.
  expectWithin(-vz.at(-1), 1 / (18 * 0.2) / (1 / gap - Math.log(gap) / 5 + 0.971), 0.2);
});

test("touching discs that are pulled apart do not stick, and their forces do not wind up", async () => {
  const document = {
    domain: { size: [4, 6], cells: [48, 72] },
    fluid: { viscosity: 0.02 },
    gravity: [0, -1],
    particles: [
      { diameter: 1, position: [2, 4.5], motion: "fixed" },
      { diameter: 1, density: 2, position: [2, 3.5] },
      { diameter: 1, position: [3, 4.5], motion: "prescribed", angularVelocity: 0.2 },
    ],
    contact: { lubrication: false },
    time: { end: 16 },
    output: { series: { every: 1 } },
  };
  const table = (await simulate(document)).table("particles");
  expect(rowsOf(table, 1).y.at(-1)).toBeLessThan(0.7);
  const { tz } = rowsOf(table, 2);
  expectWithin(tz.at(-1), tz.at(-3), 0.05);
});

test.each(["soft-sphere", "repulsion", "constraint"])(
  "amid collisions with %s, threads, resumes and layouts change nothing",
  async (model) => {
    const document = { ...crowd3d, contact: { ...crowd3d.contact, model } };
    const blocks = [2, 1, 3];
    const long = await simulate(document, { blocks });
    const { step, contacts } = long.table("suspension");
    expect(contacts[step.indexOf(21)]).toBeGreaterThan(2);
    const { out } = await simulate(document, { blocks, threads: 2, set: ["time.steps=22"] });
    await simulate(document, { blocks, out, mode: "resume" });
    expect(fingerprint(out)).toEqual(fingerprint(long.out));
    // The collisions are chaotic, and by t = 1.5 they have raised round-off to this level.
    const set = ["time.end=1.1"];
    expectAgreement(await simulate(document, { blocks, set }), await simulate(document, { set }), 1e-9);
  },
);

test.each([
  ["x", [3, 1, 2]],
  ["y", [1, 2, 1]],
  ["z", [2, 2, 2]],
])("profiles along %s and the forces on the walls are those of Couette flow, on blocks %j", async (axis, blocks) => {
  const along = axis === "x" ? 1 : 0;
  const shear = [0, 0, 0].with(along, `2 * ${axis}`);
  const run = await simulate(
    {
      domain: { size: [1.3, 1.3, 1.3], cells: [13, 13, 13] },
      boundaries: { x: "periodic", y: "periodic", z: "periodic", [axis]: { type: "wall", velocity: shear } },
      fluid: { density: 5, viscosity: 0.1, initialVelocity: shear },
      time: { steps: 2 },
      output: { profiles: axis },
    },
    { blocks },
  );
  const profile = run.table("profiles");
  expect(profile.position).toHaveLength(26);
  for (const [row, position] of profile.position.entries())
    expect(profile["uv"[along]][row]).toBeCloseTo(2 * position, 12);
  const [low, high] = run.table("walls")[`fluid_f${"xy"[along]}`].slice(-2);
  expectWithin(low, 0.2 * 1.3 ** 2, 1e-12);
  expectWithin(high, -low, 1e-12);
});

test("the statistics are those of the free particles' rows", async () => {
  const run = await simulate({ ...crowd3d, time: { steps: 12 } });
  const { vz, diameter } = Object.fromEntries(
    Object.entries(run.table("particles")).map(([name, values]) => [name, values.slice(-20)]),
  );
  const mean = vz.reduce((sum, value) => sum + value) / 20;
  const statistics = run.table("suspension");
  expectWithin(statistics.mean_vz.at(-1), mean, 1e-12);
  expectWithin(
    statistics.rms_vz.at(-1),
    Math.sqrt(vz.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 20),
    1e-12,
  );
  const profile = run.table("profiles");
  const flux = profile.vz
    .slice(-24)
    .reduce((sum, value, layer) => sum + 1.5 * value * profile.solid_fraction.at(layer - 24), 0);
  expectWithin(
    flux,
    vz.reduce((sum, value, id) => sum + (value * Math.PI * diameter[id] ** 3) / 6, 0),
    1e-4,
  );
});
