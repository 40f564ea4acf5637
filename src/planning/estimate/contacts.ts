// How many pairs of bodies contact will have to follow.

import type { Case } from "../../case/case.js";
import { axesOf } from "../../grid/domain.js";
import { type Particle, reachOf } from "../../physics/bodies/particle.js";
import { bodyVolume } from "../../physics/bodies/state.js";
import { isShut } from "../../physics/flow/settings.js";
import { contactsAt, type ExpectedContacts, PACKED } from "../unit-costs.js";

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

/** Averaged over the run. */
export function expectedContacts(definition: Case, fall: number): ExpectedContacts {
  const { domain } = definition;
  const { dimension } = domain;
  const bodies = definition.particles.filter(({ obstacle }) => !obstacle);
  if (bodies.length === 0) return { near: 0, touching: 0 };
  const diameter = bodies.reduce((sum, body) => sum + body.diameter, 0) / bodies.length;
  // Among few bodies, most neighbours are missing.
  const finiteSizeFactor = 1 - 0.9 * bodies.length ** (-1 / dimension);
  const bed = contactsAt(domain, diameter, PACKED[dimension]);
  const suspension = contactsAt(domain, diameter, localFraction(definition, bodies));
  const settled = settledShare(definition, fall);
  return {
    near: finiteSizeFactor * (settled * bed.near + (1 - settled) * suspension.near),
    touching: finiteSizeFactor * (settled * bed.touching + (1 - settled) * finiteSizeFactor * suspension.touching),
  };
}
