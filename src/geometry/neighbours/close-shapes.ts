import type { Triple } from "../../grid/domain.js";
import { type Gap, gapBetween } from "../nearest/gap.js";
import type { PosedShape } from "../shapes/posed-shape.js";
import { minus } from "../vector.js";
import { forEachClosePair } from "./close-pairs.js";
import { closeShifts, type DomainBox } from "./periodic-images.js";

export interface ShapeInBox extends PosedShape {
  /** Half its least width, which gaps and overlaps are measured against. */
  halfWidth: number;
  /** The periodic axes along which it is cut off at the faces, and has no images. */
  spans?: Triple<boolean>;
}

/** Two bodies by their indices, the lower first. */
export interface PairGap extends Gap {
  first: number;
  second: number;
  /** Whether they meet through a periodic face. */
  isWrapped: boolean;
}

/** The wanted pairs whose gap is below `margin` times the smaller half-width, once for each periodic image that is. */
export function findCloseShapes(
  bodies: ShapeInBox[],
  box: DomainBox,
  margin: number,
  isWanted: (first: number, second: number) => boolean,
): PairGap[] {
  const found: PairGap[] = [];
  // A body that spans the box is near every other.
  const isEverywhere = ({ shape, spans }: ShapeInBox): boolean => shape.inverted || spans?.includes(true) === true;
  const spheres = {
    centres: Float64Array.from(bodies.flatMap(({ position }) => [...position])),
    radii: Float64Array.from(bodies, (body) => (isEverywhere(body) ? Infinity : body.solid.reach)),
  };
  forEachClosePair(spheres, box, 1 + margin / 2, (first, second) => {
    if (!isWanted(first, second)) return;
    const [one, other] = [bodies[first], bodies[second]];
    const limit = margin * Math.min(one.halfWidth, other.halfWidth);
    const reach = one.shape.inverted || other.shape.inverted ? Infinity : one.solid.reach + other.solid.reach;
    const widths = (axis: number): number => one.widthAlong(axis) + other.widthAlong(axis);
    const shifts = closeShifts(
      minus(one.position, other.position),
      reach,
      limit,
      box,
      [one.spans, other.spans],
      widths,
    );
    for (const shift of shifts.sort(shortestFirst)) {
      const gap = gapBetween(one, other, shift, limit);
      if (gap) found.push({ width: gap.width, normal: gap.normal, first, second, isWrapped: shift.some(Boolean) });
    }
  });
  return found;
}

/** Along x, then y, then z, and the negative before the positive. Seeded packings depend on this order. */
function shortestFirst(one: Triple, other: Triple): number {
  const axis = one.findIndex((shift, each) => shift !== other[each]);
  return Math.abs(one[axis]) - Math.abs(other[axis]) || one[axis] - other[axis];
}
