import type { Formula } from "../../formula/formula.js";
import type { Quaternion } from "../../geometry/rotation.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import type { Triple } from "../../grid/domain.js";

export const MOTIONS = ["free", "fixed", "prescribed", "pinned"] as const;
export type Motion = (typeof MOTIONS)[number];

/** A body as the run starts. Its id is its index in the case. */
export interface Particle {
  /** Of the sphere, or the disc, with the same volume. */
  diameter: number;
  /** Absent for a plain sphere or disc. */
  shape?: Shape;
  /** Absent if the body's axes are those of the box. */
  orientation?: Quaternion;
  /**
   * Present for a shape that is inverted, grows, crosses a face that is not periodic, or spans a periodic axis.
   * Along an axis that it `spans`, it is cut off at the faces and has no periodic images. It is never removed.
   * Along one on which it `slides`, it is a prism that has a velocity and stays where it is.
   */
  obstacle?: { spans: Triple<boolean>; slides?: Triple<boolean> };
  /** The mean. It is the fluid's where the case gives none. */
  density: number;
  position: Triple;
  velocity: Triple;
  /** In 2D only the third entry is used. */
  angularVelocity: Triple;
  motion: Motion;
  /** Formulas of t, present exactly when the motion is prescribed. */
  prescribed?: { velocity: Triple<Formula>; angularVelocity: Triple<Formula> };
}

/** No point of a body's outline is further than this from its position. */
export function reachOf({ shape, diameter }: Pick<Particle, "shape" | "diameter">): number {
  return shape ? solidOf(shape).reach : diameter / 2;
}
