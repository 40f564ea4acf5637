import { perAxis, type Triple } from "../../grid/domain.js";
import { rotationMatrix } from "../rotation.js";
import { minus } from "../vector.js";
import { extentAlong } from "./extent.js";
import type { Shape } from "./shape.js";
import { type Solid, solidOf } from "./solid.js";

/** A shape at a position in the box, turned by a quaternion. */
export class PosedShape {
  readonly solid: Solid;
  protected readonly rotation = new Float64Array(9);

  constructor(
    readonly shape: Shape,
    readonly position: Float64Array,
    orientation: ArrayLike<number>,
  ) {
    this.solid = solidOf(shape);
    rotationMatrix(this.rotation, orientation);
  }

  /** A vector of the box in the body's axes. */
  toBody(x: number, y: number, z: number): Triple {
    const r = this.rotation;
    return [r[0] * x + r[3] * y + r[6] * z, r[1] * x + r[4] * y + r[7] * z, r[2] * x + r[5] * y + r[8] * z];
  }

  toBox(x: number, y: number, z: number): Triple {
    const r = this.rotation;
    return [r[0] * x + r[1] * y + r[2] * z, r[3] * x + r[4] * y + r[5] * z, r[6] * x + r[7] * y + r[8] * z];
  }

  /** The outward normal of a face of the box, in the body's axes. */
  towards(face: number): Triple {
    return perAxis((axis) => (face & 1 ? 1 : -1) * this.rotation[3 * (face >> 1) + axis]);
  }

  /** How far the outline reaches from the position towards a face of the box. */
  extentTowards(face: number): number {
    return extentAlong(this.shape, ...this.towards(face));
  }

  widthAlong(axis: number): number {
    return this.extentTowards(2 * axis) + this.extentTowards(2 * axis + 1);
  }

  /** The signed distance of a point, given by its arm from the position. */
  distanceAt(arm: Triple): number {
    return this.solid.distance(...this.toBody(...arm));
  }

  distanceTo(point: ArrayLike<number>): number {
    return this.distanceAt(minus(point, this.position));
  }
}
