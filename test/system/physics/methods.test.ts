// What every coupling method must do. test/system/methods.test.ts kills a worker under each.
import { describe, expect, test } from "vitest";
import { METHODS } from "../../../src/physics/methods/settings.js";
import { collision } from "../../support/cases.js";
import { fingerprint } from "../../support/folders.js";
import { expectAgreement, expectWithin, rowsOf, simulate } from "../../support/simulate.js";

/**
 * The share of the thrown momentum that may go missing. A method that gives the body exactly what it takes from the
 * fluid keeps it to round-off, or to the difference between the components' solid fractions. The stress integrals
 * leave out what flows through a staircase.
 */
const LEAKS = {
  sharp: 0.01,
  ibm: 0.01,
  uhlmann: 1e-11,
  dffd: 1e-11,
  dlm: 1e-11,
  "rigid-projection": 1e-3,
  "smoothed-profile": 0.01,
  "fictitious-boundary": 0.05,
  "phase-field": 1e-3,
  "colour-function": 0.05,
};

const hashes = new Set();

test.each(METHODS)("with %s a crowd of shapes settles into a bed, and stays there", async (method) => {
  const body = { density: 2.5, random: { count: 2 } };
  const run = await simulate({
    domain: { size: [3, 4], cells: [24, 32] },
    fluid: { viscosity: 0.02 },
    gravity: [0, -1],
    particles: [
      { ...body, diameter: 1 },
      { ...body, shape: "rectangle", size: [1.1, 0.7] },
    ],
    coupling: { method },
    time: { end: 24 },
    output: { series: false, fields: false },
  });
  const { y, vy } = run.table("particles");
  expect(Math.max(...y.slice(-4))).toBeLessThan(1.8);
  // They fell at about 0.6.
  expect(Math.max(...vy.slice(-4).map(Math.abs))).toBeLessThan(0.05);
});

describe.each(METHODS.flatMap((method) => [2, 3].map((dimension) => [method, dimension])))(
  "%s in %iD",
  (method, dimension) => {
    const document = collision(dimension, method);
    const blocks = [2, 2, 2].slice(0, dimension);
    const volumeOf = ({ diameter }) => (Math.PI * diameter ** dimension) / (2 * dimension);

    test("particles cross periodic faces and collide, alike on any layout and after a resume", async () => {
      const whole = await simulate(document);
      const [ball, brick] = [0, 1].map((id) => rowsOf(whole.table("particles"), id));
      expect([ball.x[0] > 3, ball.x.at(-1) < 1, ball.y[0] < 1, Math.max(...ball.y) > 2]).toEqual([
        true,
        true,
        true,
        true,
      ]);
      expect(whole.table("suspension").peak_overlap.at(-1)).toBeGreaterThan(0);
      expect(whole.table("suspension").peak_overlap.at(-1)).toBeLessThan(0.05);
      expect(brick.vx.at(-1)).toBeGreaterThan(0.2);
      expect(Math.abs(brick.wz.at(-1))).toBeGreaterThan(0.05);
      expect(hashes).not.toContain(whole.summary.stateHash);
      hashes.add(whole.summary.stateHash);

      const split = await simulate(document, { blocks });
      expectAgreement(whole, split, 1e-9);
      const { out } = await simulate(document, { blocks, set: ["time.steps=9"] });
      await simulate(document, { blocks, out, mode: "resume" });
      expect(fingerprint(out)).toEqual(fingerprint(split.out));
    });

    test("momentum passes to the fluid, and the recorded force is what the particle felt", async () => {
      const [ball] = document.particles;
      const set = ["fluid.viscosity=0.2", "time.dt=0.02", "time.steps=60"];
      // Started by a force that the fluid answers, so that the fluid inside never lags the body.
      const run = await simulate(
        { ...document, particles: [{ ...ball, density: 8, velocity: undefined }] },
        { set: [...set, `gravity=[${[1, 0, 0].slice(0, dimension)}]`] },
      );
      const { vx, fx, time } = run.table("particles");
      const volume = volumeOf(ball);
      const boxVolume = document.domain.size.reduce((all, length) => all * length);
      const gained = 7 * volume * time.at(-1);
      const impulse = fx.slice(1).reduce((sum, force) => sum + 0.02 * force, 0);
      expectWithin(8 * volume * vx.at(-1), gained + impulse, 1e-10);
      expect(impulse).toBeLessThan(-0.2 * gained);
      const total = boxVolume * run.table("flow").mean_u.at(-1) + 7 * volume * vx.at(-1);
      expect(Math.abs(total) / gained).toBeLessThan(LEAKS[method]);
    });
  },
);
