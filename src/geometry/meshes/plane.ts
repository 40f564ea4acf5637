import type { Triple } from "../../grid/domain.js";
import { middleOf, normalOf } from "../shapes/facets.js";
import { cross, dot, minus, stepped, unit } from "../vector.js";

export interface FittedPlane {
  middle: Triple;
  normal: Triple;
}

/** The plane in which a loop has the most area, and runs anticlockwise. */
export function fitPlane(corners: Triple[]): FittedPlane {
  const middle = middleOf(corners);
  const area = corners.reduce<Triple>(
    (sum, corner, at) => stepped(sum, 1, normalOf([middle, corner, corners[(at + 1) % corners.length]])),
    [0, 0, 0],
  );
  return { middle, normal: unit(area) };
}

/** A point's two coordinates in a plane. */
export function inPlane({ middle, normal }: FittedPlane, point: Triple): number[] {
  const first = unit(cross(normal, Math.abs(normal[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
  return [first, cross(normal, first)].map((direction) => dot(minus(point, middle), direction));
}
