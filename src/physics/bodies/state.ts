import { UPRIGHT } from "../../geometry/rotation.js";
import { asin } from "../../math/elementary.js";
import type { Particle } from "./particle.js";

/** Offsets into a body's record. Checkpoints store the records as they are. */
export const Body = {
  position: 0,
  /** 0 once the body has left by an outflow. */
  present: 3,
  /** Velocity, then angular velocity. */
  velocity: 4,
  spin: 7,
  /** A unit quaternion, scalar part first. */
  orientation: 10,
  /** The fluid's force and torque, averaged over the last step. */
  load: 14,
  /** At the start of the last stage: the Sums.interior in the case's units, and the velocity and angular velocity. See Equation for other uses. */
  lastInterior: 20,
  lastVelocity: 26,
  radius: 32,
  density: 33,
  length: 34,
} as const;

export function createRecords(particles: readonly Particle[]): Float64Array {
  const records = new Float64Array(Body.length * particles.length);
  for (const [id, particle] of particles.entries()) {
    const at = id * Body.length;
    records.set(particle.position, at + Body.position);
    records.set(particle.velocity, at + Body.velocity);
    records.set(particle.angularVelocity, at + Body.spin);
    records[at + Body.present] = 1;
    records.set(particle.orientation ?? UPRIGHT, at + Body.orientation);
    records[at + Body.radius] = particle.diameter / 2;
    records[at + Body.density] = particle.density;
  }
  return records;
}

/** A view of one entry of a body's record, such as Body.velocity. */
export function partOf(records: Float64Array, id: number, offset: number, length = 3): Float64Array {
  return records.subarray(id * Body.length + offset, id * Body.length + offset + length);
}

/** The ids of the bodies that are in the box. */
export function presentIn(records: Float64Array): number[] {
  const ids: number[] = [];
  for (let at = 0; at < records.length; at += Body.length)
    if (records[at + Body.present] === 1) ids.push(at / Body.length);
  return ids;
}

/** The volume of a sphere, or the area of a disc. */
export function bodyVolume(dimension: number, radius: number): number {
  return dimension === 2 ? Math.PI * radius * radius : (4 / 3) * Math.PI * radius * radius * radius;
}

/** The moment of inertia over the mass. */
export function gyration(dimension: number, radius: number): number {
  return (dimension === 2 ? 0.5 : 0.4) * radius * radius;
}

/** The share of a sphere or disc that lies below a plane this many radii above its centre. */
export function shareBelow(dimension: number, height: number): number {
  if (height >= 1) return 1;
  const level = Math.max(-1, height);
  if (dimension === 3) return 0.5 + 0.25 * level * (3 - level * level);
  return 0.5 + (asin(level) + level * Math.sqrt(1 - level * level)) / Math.PI;
}
