// The numbers of a stage that are the same for all walls.
import { numberAt } from "../lanes";

@unmanaged
export class Terms {
  /** τν/h² and τ/h */
  diffusion: f64;
  gradient: f64;
  /** τ g */
  kickX: f64;
  kickY: f64;
  kickZ: f64;
  /** Whether the potential is still that of the last projection. */
  hasPotential: bool;
  /** In a run's first stage, the fluid inside a body is replaced at no cost to it. */
  isFirst: bool;
}

const TERMS = memory.data(48, 8);

// @inline
export function terms(): Terms {
  return changetype<Terms>(TERMS);
}

// @inline
export function kickOf(component: i32): f64 {
  return numberAt(TERMS + offsetof<Terms>("kickX"), component);
}
