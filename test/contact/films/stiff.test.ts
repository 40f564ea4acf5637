import { describe, expect, test } from "vitest";
import { Tally } from "../../../src/physics/contact/contact-state.js";
import { expectWithin } from "../../support/simulate.js";
import { box, turned } from "../vacuum.js";
import { BOX, RANGE, VISCOSITY, wet } from "./support.js";

const { PI, log } = Math;

describe.each(["soft-sphere", "constraint"])("stiff films with %s", (model) => {
  const resistanceOf = (gap) => 3 * PI * VISCOSITY * (0.125 * (1 / gap - 1 / RANGE) + (9 / 40) * log(RANGE / gap));

  test.each([1, 1e-2, 1e-6])("a column of density %d sinks as its films allow, and they carry it", (density) => {
    const gap = 1e-3;
    const column = [0, 1, 2, 3, 4].map((id) => ({
      position: [4, 4, 1 + id * (1 + gap)],
      motion: id ? "free" : "fixed",
    }));
    // The vacuum's buoyancy is that of a fluid of unit density.
    const light = column.map((particle) => ({ ...particle, density: density * (1 + 1e-3) }));
    const weight = 1e-6;
    const gravity = [0, 0, -weight / (PI / 6) / (light[0].density - 1)];
    const world = wet(BOX, light, { gravity, dt: 1, contact: { model } }).run(8);
    for (let id = 1; id < 5; id++) {
      const closing = world.velocity(id - 1).z - world.velocity(id).z;
      expectWithin(
        closing,
        ((5 - id) * weight) / resistanceOf(world.position(id).z - world.position(id - 1).z - 1),
        0.003,
      );
      expectWithin(world.force(id).z, weight, 0.003);
    }
    expectWithin(world.force(0).z, -4 * weight, 0.003);
  });

  test("a light, packed crowd keeps its momentum and only loses energy", () => {
    const particles = Array.from({ length: 32 }, (_, id) => {
      const corner = [id & 1, (id >> 1) & 1, (id >> 2) & 1];
      const position = corner.map((index, axis) => 2 * index + (id >> 3 && (id >> 3) - 1 !== axis ? 1 : 0));
      const jumble = (seed) => [1, 2, 3].map((axis) => 1e-3 * Math.sin(seed * id + axis ** 2 * id ** 2));
      return { diameter: Math.SQRT2 - 1e-4 * (1 + (id % 3)), position, velocity: jumble(1), spin: jumble(2) };
    });
    const boundaries = { x: "periodic", y: "periodic", z: "periodic" };
    const world = wet([4, 4, 4], particles, { boundaries, density: 1e-3, contact: { model } });
    let { momentum, energy } = world.totals();
    world.run(0.1, () => {
      expect(world.totals().momentum.distanceTo(momentum)).toBeLessThan(1e-12);
      expect(world.totals().energy).toBeLessThanOrEqual(energy * (1 + 1e-12));
      energy = world.totals().energy;
    });
    expect(world.velocity(0).distanceTo(world.velocity(31))).toBeLessThan(1e-8);
  });

  test("a cube lands through its film, which then carries none of it", () => {
    const cube = { shape: box(1, 1, 1), position: [4, 4, 0.58], orientation: turned(0.05, 0.03, 0), density: 4 };
    const world = wet(BOX, [cube], { gravity: [0, 0, -4], contact: { model, roughness: 1e-3 } }).run(5);
    expect(world.position(0).z).toBeCloseTo(0.5, 3);
    expectWithin(world.contacts.tally[Tally.wallForces + 14], -12, 1e-3);
    expect(Math.abs(world.force(0).z)).toBeLessThan(0.012);
  });
});
