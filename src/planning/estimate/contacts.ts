// How many pairs of bodies contact will have to follow.

import type { Case } from "../../case/case.js";
import { axesOf } from "../../grid/domain.js";
import { type Particle, reachOf } from "../../physics/bodies/particle.js";
import { bodyVolume } from "../../physics/bodies/state.js";
import { isShut } from "../../physics/flow/settings.js";

/** For each free body, averaged over the run. */
export interface ExpectedContacts {
  /** Pairs whose gap is measured in each stage, and those that touch and so take sub-steps. */
  near: number;
  touching: number;
}

/** Contact measures gaps up to this many cells. */
const NEAR = 2;
/** The volume fraction of a bed, by dimension. */
const PACKED = { 2: 0.8, 3: 0.58 };

/** Within the box around the bodies, which may be a small part of the domain. */
function localFraction({ domain }: Case, bodies: readonly Particle[]): number {
  let room = 1;
  for (const axis of axesOf(domain)) {
    const low = bodies.reduce((least, body) => Math.min(least, body.position[axis] - reachOf(body)), Infinity);
    const high = bodies.reduce((most, body) => Math.max(most, body.position[axis] + reachOf(body)), -Infinity);
    room *= Math.min(high - low, domain.size[axis]);
  }
  const solid = bodies.reduce((sum, { diameter }) => sum + bodyVolume(domain.dimension, diameter / 2), 0);
  return Math.min(solid / room, PACKED[domain.dimension]);
}

/** The share of the run that a body spends in a bed, if all fall as far as `fall` in it. */
function settledShare({ domain, flow, gravity }: Case, fall: number): number {
  const floors = axesOf(domain).filter((axis) => gravity[axis] !== 0 && isShut(flow.boundaries[2 * axis]));
  const height = Math.min(...floors.map((axis) => domain.size[axis]));
  return fall < height ? fall / (2 * height) : 1 - height / (2 * fall);
}

export function expectedContacts(definition: Case, fall: number): ExpectedContacts {
  const { dimension, spacing } = definition.domain;
  const bodies = definition.particles.filter(({ obstacle }) => !obstacle);
  if (bodies.length === 0) return { near: 0, touching: 0 };
  const diameter = bodies.reduce((sum, body) => sum + body.diameter, 0) / bodies.length;
  // Half the centres in the shell from one diameter to one diameter and the gap. Among few bodies, most are missing.
  const shell = 2 ** (dimension - 1) * ((1 + (NEAR * spacing) / diameter) ** dimension - 1);
  const finiteSizeFactor = 1 - 0.9 * bodies.length ** (-1 / dimension);
  const nearAt = (fraction: number): number => finiteSizeFactor * shell * fraction * (1 + fraction);
  const fraction = localFraction(definition, bodies);
  const settled = settledShare(definition, fall);
  // A bed has about as many contacts for each body as it has dimensions, and a suspension far fewer.
  const jammed = settled + (1 - settled) * finiteSizeFactor * (fraction / PACKED[dimension]) ** 4;
  return {
    near: settled * nearAt(PACKED[dimension]) + (1 - settled) * nearAt(fraction),
    touching: finiteSizeFactor * dimension * jammed,
  };
}
