// How two bodies move against each other.

import { perAxis, type Triple } from "../../grid/domain.js";
import { type Bodies, sizeOf } from "./bodies.js";
import { responds } from "./kinds.js";
import { Body, partOf } from "./state.js";

/** Given velocities that differ by less than this share are the same. Positions on an orbit drift by more than round-off. */
const SAME_SPEED = 1e-4;

export function translateAlike({ records }: Bodies, first: number, second: number): boolean {
  const [one, other] = [first * Body.length + Body.velocity, second * Body.length + Body.velocity];
  const difference = perAxis((axis) => records[one + axis] - records[other + axis]);
  return sizeOf(difference) <= SAME_SPEED * (sizeOf(records, one) + sizeOf(records, other));
}

/** Whether two bodies have given motions, which are now those of one rigid solid. `shift` moves the second to an image. */
export function moveAsOne(bodies: Bodies, first: number, second: number, shift: Triple): boolean {
  const { records, particles } = bodies;
  if (particles[first].motion === "fixed" && particles[second].motion === "fixed") return true;
  if (responds(particles[first]) || responds(particles[second])) return false;
  const [one, other] = [first * Body.length, second * Body.length];
  const change = (offset: number): Triple =>
    perAxis((axis) => records[other + offset + axis] - records[one + offset + axis]);
  const both = (offset: number): number => sizeOf(records, one + offset) + sizeOf(records, other + offset);
  const arm = change(Body.position).map((length, axis) => length + shift[axis]);
  const spin = partOf(records, first, Body.spin);
  const slip = change(Body.velocity).map((speed, axis) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return speed - spin[next] * arm[last] + spin[last] * arm[next];
  });
  return sizeOf(change(Body.spin)) <= SAME_SPEED * both(Body.spin) && sizeOf(slip) <= SAME_SPEED * both(Body.velocity);
}
