import { square } from "../../math/arithmetic.js";
import { Vector } from "../vector.js";
import { CONCAVE_MARGIN, CONVEX_MARGIN, type Feature } from "./feature.js";
import type { PlacedSurface } from "./surface.js";

const local = new Vector();

/** A symmetric matrix of radii of curvature, in the axes of two tangents. */
export interface Radii {
  xx: number;
  xy: number;
  yy: number;
}

/** The point of one feature that is closest to another. Its vectors are in the axes of the box. */
export class ClosestPoint {
  /** From the body's position. */
  readonly point = new Vector();
  /** The outward normal, in the body's axes. */
  readonly outward = new Vector();
  /** How far the feature's ellipsoid reaches along it. */
  height = 0;

  constructor(
    public body: PlacedSurface,
    public feature: Feature,
  ) {}

  directionOf(target: Vector): Vector {
    return target.copy(this.feature.direction).transform(this.body.rotation);
  }

  centreOf(target: Vector): Vector {
    return target.copy(this.feature.centre).transform(this.body.rotation);
  }

  /** Moves to where the outward normal is m = sign · normal. On an ellipsoid with squares S, that is S m/√(m·S m). */
  moveToNormal(normal: Vector, sign: number): void {
    const { centre, squares, isHollow } = this.feature;
    const { rotation } = this.body;
    // In plain numbers, since this is the innermost loop of every search.
    const outwardX = sign * (rotation[0] * normal.x + rotation[3] * normal.y + rotation[6] * normal.z);
    const outwardY = sign * (rotation[1] * normal.x + rotation[4] * normal.y + rotation[7] * normal.z);
    const outwardZ = sign * (rotation[2] * normal.x + rotation[5] * normal.y + rotation[8] * normal.z);
    let { x, y, z } = centre;
    if (squares) {
      const reachX = outwardX * squares.x;
      const reachY = outwardY * squares.y;
      const reachZ = outwardZ * squares.z;
      const height = Math.sqrt(reachX * outwardX + reachY * outwardY + reachZ * outwardZ);
      const factor = height > 0 ? (isHollow ? -1 : 1) / height : 0;
      this.height = height || Number.MIN_VALUE;
      x += factor * reachX;
      y += factor * reachY;
      z += factor * reachZ;
    }
    const { point, outward } = this;
    outward.x = outwardX;
    outward.y = outwardY;
    outward.z = outwardZ;
    point.x = rotation[0] * x + rotation[1] * y + rotation[2] * z;
    point.y = rotation[3] * x + rotation[4] * y + rotation[5] * z;
    point.z = rotation[6] * x + rotation[7] * y + rotation[8] * z;
  }

  isWithinBorders(width: number): boolean {
    const { borders } = this.feature;
    if (borders.length > 0) local.copy(this.point).transformBack(this.body.rotation);
    for (const { direction, offset, isConcave } of borders) {
      if (direction.dot(local) - offset > (isConcave ? CONCAVE_MARGIN : CONVEX_MARGIN) * width) return false;
    }
    return true;
  }

  /**
   * Adds how far the point moves along one tangent as the normal turns towards another: the radii of curvature.
   * With the height h, they are (s·S t − (s·S m)(t·S m)/h²)/h for the tangents s and t.
   */
  addRadii(target: Radii, tangent: Vector, other: Vector): void {
    const { squares, isHollow } = this.feature;
    const { outward, height } = this;
    if (!squares || height === Number.MIN_VALUE) return;
    const { rotation } = this.body;
    let xx = 0;
    let xy = 0;
    let yy = 0;
    let first = 0;
    let second = 0;
    for (let axis = 0; axis < 3; axis++) {
      const one = rotation[axis] * tangent.x + rotation[3 + axis] * tangent.y + rotation[6 + axis] * tangent.z;
      const two = rotation[axis] * other.x + rotation[3 + axis] * other.y + rotation[6 + axis] * other.z;
      const squared = squares.along(axis);
      xx += one * squared * one;
      xy += one * squared * two;
      yy += two * squared * two;
      first += one * squared * outward.along(axis);
      second += two * squared * outward.along(axis);
    }
    const divisor = isHollow ? -height : height;
    target.xx += (xx - (first * first) / square(height)) / divisor;
    target.xy += (xy - (first * second) / square(height)) / divisor;
    target.yy += (yy - (second * second) / square(height)) / divisor;
  }
}
