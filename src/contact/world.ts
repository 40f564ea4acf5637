import type { Bodies } from "../bodies/bodies.js";
import type { FlowSettings } from "../flow/settings.js";
import type { Space } from "./geometry.js";
import type { ContactSettings } from "./settings.js";

export interface ContactWorld {
  bodies: Bodies;
  space: Space;
  flow: FlowSettings;
  settings: ContactSettings;
  /** For each free body, its mass and its shell's over the fluid's density. Infinite for the others. */
  masses: Float64Array;
}

/** Whether contact acts between a body and another, or a wall if `second` is negative. */
export function collides({ bodies, masses }: ContactWorld, first: number, second: number): boolean {
  if (second < 0) return Number.isFinite(masses[first]);
  const { particles } = bodies;
  // A solid that grows engulfs what it meets, and only the rule of its coupling method acts there.
  if (particles[first].shape?.growth || particles[second].shape?.growth) return false;
  return Number.isFinite(masses[first]) || Number.isFinite(masses[second]);
}
