import { Vector } from "../vector.js";
import type { ClosestPoint } from "./closest-point.js";

/** A corner or edge stands for a curved surface if all that meets there falls away by a smaller sine than this. */
const BLUNT = 0.4;

const line = new Vector();

/** A surface's curvature, or that of a gap, in the axes of two tangents. */
export class Curvature {
  xx = 0;
  xy = 0;
  yy = 0;

  set(xx: number, xy: number, yy: number): this {
    this.xx = xx;
    this.xy = xy;
    this.yy = yy;
    return this;
  }

  /** Turns the axes by the angle with this cosine and sine. */
  turn(cosine: number, sine: number): void {
    const { xx, xy, yy } = this;
    const along = xx * cosine * cosine + 2 * xy * cosine * sine + yy * sine * sine;
    this.set(along, (yy - xx) * cosine * sine + xy * (cosine * cosine - sine * sine), xx + yy - along);
  }
}

/** Sets a surface's curvature at a point. Returns false at a sharp corner, edge or rim, which has none. */
export function findCurvature(target: Curvature, point: ClosestPoint, tangents: Vector[], dimension: number): boolean {
  const { form, role, limits } = point.feature;
  const [tangent, other] = tangents;
  point.addRadii(target.set(0, 0, 0), tangent, other);
  const { xx, xy, yy } = target;
  if (form === "plane") target.set(0, 0, 0);
  else if (role === "smooth" && dimension === 2) target.set(1 / xx, 0, 0);
  else if (role === "smooth") {
    const inverse = 1 / (xx * yy - xy * xy);
    target.set(inverse * yy, -inverse * xy, inverse * xx);
  } else if (role === "side") {
    const x = point.directionOf(line).dot(other);
    const y = -line.dot(tangent);
    const curvature = 1 / (xx + yy);
    target.set(curvature * x * x, curvature * x * y, curvature * y * y);
  } else {
    if (role !== "plain" || limits.some((limit, index) => index > 0 && limit.dot(limits[0]) > BLUNT)) return false;
    const curvature = 1 / point.body.surface.halfWidth;
    target.set(curvature, 0, dimension === 3 ? curvature : 0);
  }
  return true;
}
