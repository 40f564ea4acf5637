import type { Formula } from "../formula/formula.js";
import type { Triple } from "../grid/domain.js";

export const MOTIONS = ["free", "fixed", "prescribed", "pinned"] as const;
export type Motion = (typeof MOTIONS)[number];

/** A sphere (a disc in 2D) as the run starts. Its id is its index in the case. */
export interface Particle {
  diameter: number;
  /** The fluid's density where the case gives none. */
  density: number;
  position: Triple;
  velocity: Triple;
  /** In 2D only the third entry is used. */
  angularVelocity: Triple;
  motion: Motion;
  /** Formulas of t, present exactly when the motion is prescribed. */
  prescribed?: { velocity: Triple<Formula>; angularVelocity: Triple<Formula> };
}
