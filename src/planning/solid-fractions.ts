// How much of the box a case's bodies fill as it starts. Fixed bodies may overlap, and what they share counts once.

import type { Case } from "../case/case.js";
import { product } from "../grid/domain.js";
import { wholePower } from "../math/arithmetic.js";
import { average } from "../math/statistics.js";
import { createBodies } from "../physics/bodies/bodies.js";
import { closePairsAmong } from "../physics/bodies/proximity.js";
import { bodyVolume } from "../physics/bodies/state.js";
import { shapesOfRun } from "../physics/measures/placed-bodies.js";
import { SolidFractionProfile } from "../physics/measures/solid-fraction-profile.js";

/** For each layer of cells across an axis. */
export function layerFractions(definition: Case, axis: number): number[] {
  const layers = new SolidFractionProfile(definition, shapesOfRun(definition), axis);
  return layers.at(0, createBodies(definition).records).map(({ fraction }) => fraction);
}

/** Of the particles, without the obstacles. */
export function volumeFraction(definition: Case): number {
  const { dimension, cells, spacing } = definition.domain;
  const particles = definition.particles.filter(({ obstacle }) => !obstacle);
  const fixed = { ...definition, particles: particles.filter(({ motion }) => motion === "fixed") };
  const mayOverlap = !closePairsAmong(createBodies(fixed), [...fixed.particles.keys()], 0).next().done;
  const apart = mayOverlap ? particles.filter(({ motion }) => motion !== "fixed") : particles;
  const volume = apart.reduce((sum, { diameter }) => sum + bodyVolume(dimension, diameter / 2), 0);
  return (
    volume / (product(cells) * wholePower(spacing, dimension)) + (mayOverlap ? average(layerFractions(fixed, 0)) : 0)
  );
}
