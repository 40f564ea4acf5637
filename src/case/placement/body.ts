import { type Quaternion, rotationMatrix, UPRIGHT } from "../../geometry/rotation.js";
import { extentAlong } from "../../geometry/shapes/extent.js";
import { primitiveShape } from "../../geometry/shapes/primitives.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { type Solid, solidOf } from "../../geometry/shapes/solid.js";
import { minus } from "../../geometry/vector.js";
import { perAxis, type Triple } from "../../grid/domain.js";
import { type Arrangement, type Batch, slimRadius } from "./batch.js";

/** One particle of a batch as a solid in the box. A plain sphere is a ball here. */
export class Body<Owner extends Arrangement = Batch> {
  readonly shape: Shape;
  readonly solid: Solid;
  /** A view of the batch's centres: writing to it moves the particle. */
  readonly position: Float64Array;
  readonly spans?: Triple<boolean>;
  /** Half its least width, which gaps and overlaps are measured against. */
  readonly radius: number;
  private readonly rotation = new Float64Array(9);

  constructor(
    readonly batch: Owner,
    readonly row: number,
    dimension: 2 | 3,
  ) {
    this.shape = batch.shapes[row] ?? primitiveShape({ kind: "ball", radius: batch.diameters[row] / 2 }, dimension);
    this.solid = solidOf(this.shape);
    this.position = batch.centres.subarray(3 * row, 3 * row + 3);
    this.radius = slimRadius(batch, row);
    this.spans = batch.obstacles[row]?.spans;
    rotationMatrix(this.rotation, batch.orientations[row] ?? UPRIGHT);
  }

  turnTo(orientation: Quaternion): void {
    this.batch.orientations[this.row] = orientation;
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

  distanceTo(point: ArrayLike<number>): number {
    return this.solid.distance(...this.toBody(...minus(point, this.position)));
  }
}

export type AnyBody = Body<Arrangement>;

export function bodiesOf<Owner extends Arrangement>(batches: Owner[], dimension: 2 | 3): Body<Owner>[] {
  return batches.flatMap((batch) => batch.diameters.map((_, row) => new Body(batch, row, dimension)));
}
