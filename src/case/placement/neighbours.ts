import { forEachClosePair, nearestImage } from "../../geometry/neighbours/close-pairs.js";
import { lengthOf, minus, stepped } from "../../geometry/vector.js";
import { axesOf, type Domain, type Triple } from "../../grid/domain.js";
import type { AnyBody } from "./body.js";
import { type Gap, gapBetween } from "./gap.js";

/** Two bodies by their indices, the lower first. */
export interface Neighbours extends Gap {
  first: number;
  second: number;
  /** Whether they meet through a periodic face. */
  isWrapped: boolean;
}

/** The wanted pairs whose gap is below `margin` times the smaller radius, once for each periodic image that is. */
export function findNeighbours(
  bodies: AnyBody[],
  domain: Domain,
  margin: number,
  isWanted: (first: number, second: number) => boolean,
): Neighbours[] {
  const found: Neighbours[] = [];
  function visit(first: number, second: number): void {
    if (!isWanted(first, second)) return;
    const [one, other] = [bodies[first], bodies[second]];
    const limit = margin * Math.min(one.radius, other.radius);
    for (const shift of imageShifts(one, other, limit, domain)) {
      const gap = gapBetween(one, other, shift, limit);
      if (gap) found.push({ width: gap.width, normal: gap.normal, first, second, isWrapped: shift.some(Boolean) });
    }
  }
  // A body that spans the box is near every other, so it stays out of the cell lists.
  const isEverywhere = ({ shape, spans }: AnyBody): boolean => shape.inverted || spans?.includes(true) === true;
  const local = bodies.flatMap((body, index) => (isEverywhere(body) ? [] : [index]));
  const spheres = {
    centres: Float64Array.from(local.flatMap((index) => [...bodies[index].position])),
    radii: Float64Array.from(local, (index) => bodies[index].solid.reach),
  };
  forEachClosePair(spheres, domain, 1 + margin / 2, (first, second) => visit(local[first], local[second]));
  bodies.forEach((body, index) => {
    if (isEverywhere(body)) for (const other of local) visit(Math.min(index, other), Math.max(index, other));
  });
  return found;
}

/** The moves by whole periods that bring one body within reach of another. */
function imageShifts(one: AnyBody, other: AnyBody, limit: number, domain: Domain): Triple[] {
  if (one.shape.inverted || other.shape.inverted) return [[0, 0, 0]];
  const offset = minus(one.position, other.position);
  const reach = one.solid.reach + other.solid.reach + limit;
  let shifts: Triple[] = [[0, 0, 0]];
  for (const axis of axesOf(domain)) {
    if (!domain.periodic[axis] || one.spans?.[axis] || other.spans?.[axis]) continue;
    if (2 * reach <= domain.size[axis]) {
      const move = nearestImage(offset[axis], domain.size[axis]) - offset[axis];
      for (const shift of shifts) shift[axis] = move;
      continue;
    }
    const along = one.widthAlong(axis) + other.widthAlong(axis) + limit;
    const moves = [0, -1, 1, -2, 2].map((periods) => periods * domain.size[axis]);
    const near = moves.filter((move) => Math.abs(offset[axis] + move) < along);
    shifts = shifts.flatMap((shift) => near.map((move) => shift.with(axis, move) as Triple));
  }
  return shifts.filter((shift) => lengthOf(stepped(offset, 1, shift)) < reach);
}
