import { combinations } from "./combinations.js";
import type { Domain, Triple } from "./domain.js";

/** The middles of this many equal parts of a length. */
export function evenShares(count: number): number[] {
  return Array.from({ length: count }, (_, index) => (index + 0.5) / count);
}

/** Points in the box, or on one of its faces, at these shares of each side. */
export function samplePoints(
  domain: Domain,
  face?: number,
  sharesOf = (_axis: number): number[] => evenShares(7),
): Triple[] {
  return combinations((axis) => {
    if (axis >= domain.dimension) return [0];
    const shares = face !== undefined && face >> 1 === axis ? [face & 1] : sharesOf(axis);
    return shares.map((share) => domain.origin[axis] + share * domain.size[axis]);
  });
}
