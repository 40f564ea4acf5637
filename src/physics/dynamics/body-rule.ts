import type { Bodies } from "../bodies/bodies.js";
import type { GridGaps } from "../contact/films/grid-gaps.js";
import type { Footprint } from "../coupling/footprint.js";
import type { Stage } from "../flow/stage.js";
import type { Equation } from "./equation.js";

/** A coupling method's part in the bodies' motion, on the registry. */
export interface BodyRule extends Footprint {
  /** Adds the fluid's terms to a body's equation of motion. */
  assemble(equation: Equation): void;
  /** What contact has to move besides the body: the share of the displaced fluid, and that of the markers' volume. */
  addedMass: { displaced: number; markers: number };
  /** How much of a thin film the grid supplies, if not what it does with markers. Lubrication adds the rest. */
  gridGaps?: GridGaps;
  /** A rule of its own for free bodies that meet fixed ones, before contact. It changes their velocities. */
  meetFixed?(bodies: Bodies, accelerations: Float64Array, stage: Stage, restitution: number): void;
}
