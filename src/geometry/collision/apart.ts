// Many ellipsoids whose bounding spheres are near each other are far apart, and need no search.

import { square } from "../../math/arithmetic.js";
import { Vector } from "../vector.js";
import type { PlacedSurface } from "./surface.js";

const line = new Vector();
const local = new Vector();

/** How far a ball or ellipsoid reaches along sign · `line`, times that line's length. Infinite for any other surface. */
function reachOf({ surface, rotation }: PlacedSurface, sign: number): number {
  const { feature } = surface.tree;
  if (feature?.role !== "smooth" || feature.isHollow || !feature.squares) return Number.POSITIVE_INFINITY;
  const { centre, squares } = feature;
  const { x, y, z } = local.copy(line).transformBack(rotation);
  return sign * centre.dot(local) + Math.sqrt(squares.x * square(x) + squares.y * square(y) + squares.z * square(z));
}

/** Whether the gap along the line of the positions is above `limit`. The true gap is no less. */
export function areApart(
  first: PlacedSurface,
  second: PlacedSurface,
  shift: readonly number[],
  limit: number,
): boolean {
  line.set(shift[0], shift[1], shift[2]).add(first.position).add(second.position, -1);
  const length = line.length();
  return length * (length - limit) > reachOf(first, -1) + reachOf(second, 1);
}
