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
  /** The coupling method has its own rule for fixed bodies. */
  leavesFixedSolids: boolean;
}

/** Whether contact acts between a body and another, or a wall if `second` is negative. */
export function collides({ bodies, masses, leavesFixedSolids }: ContactWorld, first: number, second: number): boolean {
  if (second < 0) return Number.isFinite(masses[first]);
  const { particles } = bodies;
  if (leavesFixedSolids && (particles[first].motion === "fixed" || particles[second].motion === "fixed")) return false;
  return Number.isFinite(masses[first]) || Number.isFinite(masses[second]);
}
