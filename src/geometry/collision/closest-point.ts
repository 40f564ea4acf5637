import { square } from "../../math/arithmetic.js";
import { Vector } from "../vector.js";
import { CONCAVE_MARGIN, CONVEX_MARGIN, type Feature } from "./feature.js";
import type { PlacedSurface } from "./surface.js";

const local = new Vector();
const otherLocal = new Vector();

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
    const { point, outward } = this;
    const { centre, squares, isHollow } = this.feature;
    const { rotation } = this.body;
    outward.copy(normal).scale(sign).transformBack(rotation);
    if (squares) {
      point.copy(outward).multiply(squares);
      this.height = Math.sqrt(point.dot(outward)) || Number.MIN_VALUE;
      point.scale(this.height > Number.MIN_VALUE ? (isHollow ? -1 : 1) / this.height : 0).add(centre);
    } else point.copy(centre);
    point.transform(rotation);
  }

  isWithinBorders(width: number): boolean {
    const { borders } = this.feature;
    if (borders.length > 0) local.copy(this.point).transformBack(this.body.rotation);
    for (const { direction, offset, isConcave } of borders) {
      if (direction.dot(local) - offset > (isConcave ? CONCAVE_MARGIN : CONVEX_MARGIN) * width) return false;
    }
    return true;
  }

  /** How far the point moves along one tangent as the normal turns towards another: a radius of curvature. */
  radiusAlong(first: Vector, second: Vector): number {
    const { squares, isHollow } = this.feature;
    if (!squares || this.height === Number.MIN_VALUE) return 0;
    const { outward, height } = this;
    local.copy(first).transformBack(this.body.rotation).multiply(squares);
    const direct = local.dot(otherLocal.copy(second).transformBack(this.body.rotation));
    const radius =
      (direct - (local.dot(outward) * otherLocal.multiply(squares).dot(outward)) / square(height)) / height;
    return isHollow ? -radius : radius;
  }
}
