import { evaluate } from "../../formula/evaluate.js";
import { facePosition } from "../../grid/box-faces.js";
import type { Bodies } from "../bodies/bodies.js";
import { Body } from "../bodies/state.js";
import type { FlowSettings } from "../flow/settings.js";
import type { FilmRules } from "./films/rules.js";
import type { ContactSettings } from "./settings.js";

export interface ContactContext {
  bodies: Bodies;
  flow: FlowSettings;
  settings: ContactSettings;
  films: FilmRules;
  /** For each free body, its mass and its shell's over the fluid's density. Infinite for the others. */
  masses: Float64Array;
}

/** Whether contact acts between a body and another, or a wall if `second` is negative. */
export function collides({ bodies, masses }: ContactContext, first: number, second: number): boolean {
  if (second < 0) return Number.isFinite(masses[first]);
  const { particles } = bodies;
  // A solid that grows engulfs what it meets, and only the rule of its coupling method acts there.
  if (particles[first].shape?.growth || particles[second].shape?.growth) return false;
  return Number.isFinite(masses[first]) || Number.isFinite(masses[second]);
}

export function reducedMass({ masses }: ContactContext, first: number, second: number): number {
  return 1 / (1 / masses[first] + (second < 0 ? 0 : 1 / masses[second]));
}

/** Writes the velocity of the point of a face beneath a body. A wall slides as the case says; any other face is at rest. */
export function writeWallVelocity(
  { bodies, flow }: ContactContext,
  face: number,
  id: number,
  time: number,
  target: Float64Array,
  at: number,
): void {
  const { type, velocity } = flow.boundaries[face];
  const { domain } = bodies.surroundings;
  const along = (axis: number): number =>
    axis === face >> 1 ? facePosition(domain, face) : bodies.records[id * Body.length + Body.position + axis];
  for (let axis = 0; axis < 3; axis++) {
    const slides = type === "wall" && axis !== face >> 1;
    target[at + axis] = slides ? evaluate(velocity[axis], along(0), along(1), along(2), time) : 0;
  }
}
