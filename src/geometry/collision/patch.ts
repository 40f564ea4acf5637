import { atan2, cos, sin } from "../../math/elementary.js";
import { Vector } from "../vector.js";
import type { Border } from "./feature.js";

/** The part of a convex polygon within a border (Sutherland and Hodgman 1974). */
export function clipped(corners: Vector[], { direction, offset }: Border): Vector[] {
  if (corners.every((corner) => direction.dot(corner) <= offset)) return corners;
  const kept: Vector[] = [];
  for (const [index, corner] of corners.entries()) {
    const next = corners[(index + 1) % corners.length];
    const here = direction.dot(corner) - offset;
    const there = direction.dot(next) - offset;
    if (here <= 0) kept.push(corner);
    if (here * there < 0)
      kept.push(
        corner
          .clone()
          .scale(there / (there - here))
          .add(next, here / (here - there)),
      );
  }
  return kept;
}

/** Polygons as seen along a normal: their area, and the rectangle with the same centroid and second moments. */
export class Patch {
  readonly area: number;
  readonly centre: Vector;
  /** The rectangle's directions, and the mean square of the distance from the centre along each. */
  readonly axes: [Vector, Vector];
  readonly variances: [number, number];

  /** `tangents` span the plane, and in 2D the second is the depth. The corners run clockwise from the first to the second. */
  constructor(polygons: Vector[][], [tangent, otherTangent]: readonly Vector[], dimension: number) {
    const origin = polygons[0][0];
    const centre = new Vector();
    let [area, xx, xy, yy] = [0, 0, 0, 0];
    for (const polygon of polygons) {
      const corners = polygon.map((corner) => corner.clone().add(origin, -1));
      const xs = corners.map((corner) => corner.dot(tangent));
      const ys = corners.map((corner) => corner.dot(otherTangent));
      for (let last = 2; last < corners.length; last++) {
        const [a, b, c] = [0, last - 1, last];
        const part = ((xs[c] - xs[a]) * (ys[b] - ys[a]) - (xs[b] - xs[a]) * (ys[c] - ys[a])) / 2;
        const moment = (u: number[], v: number[]): number =>
          (part / 12) * (u[a] * v[a] + u[b] * v[b] + u[c] * v[c] + (u[a] + u[b] + u[c]) * (v[a] + v[b] + v[c]));
        area += part;
        for (const index of [a, b, c]) centre.add(corners[index], part / 3);
        xx += moment(xs, xs);
        xy += moment(xs, ys);
        yy += moment(ys, ys);
      }
    }
    centre.scale(1 / area);
    const [x, y] = [centre.dot(tangent), centre.dot(otherTangent)];
    [xx, xy, yy] = [xx / area - x * x, xy / area - x * y, yy / area - y * y];
    const angle = dimension === 2 ? 0 : atan2(2 * xy, xx - yy) / 2;
    const [cosine, sine] = [cos(angle), sin(angle)];
    const along = xx * cosine * cosine + 2 * xy * cosine * sine + yy * sine * sine;
    this.area = area;
    this.centre = centre.add(origin);
    this.axes = [
      tangent.clone().scale(cosine).add(otherTangent, sine),
      otherTangent.clone().scale(cosine).add(tangent, -sine),
    ];
    this.variances = [along, dimension === 2 ? 0 : xx + yy - along];
  }
}
