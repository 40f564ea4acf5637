import type { Triple } from "../../grid/domain.js";
import { type Gap, gapBetween } from "../nearest/gap.js";
import type { PosedShape } from "../shapes/posed-shape.js";
import { lengthOf, minus, stepped } from "../triples.js";
import { forEachClosePair } from "./close-pairs.js";
import { combineShifts, type DomainBox, nearestImage } from "./periodic-images.js";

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
    for (const shift of imageShifts(one, other, limit, box)) {
      const gap = gapBetween(one, other, shift, limit);
      if (gap) found.push({ width: gap.width, normal: gap.normal, first, second, isWrapped: shift.some(Boolean) });
    }
  });
  return found;
}

/** The moves by whole periods that bring one body within reach of another. */
function imageShifts(one: ShapeInBox, other: ShapeInBox, limit: number, box: DomainBox): Triple[] {
  if (one.shape.inverted || other.shape.inverted) return [[0, 0, 0]];
  const offset = minus(one.position, other.position);
  const reach = one.solid.reach + other.solid.reach + limit;
  const along = (axis: number): number[] => {
    if (!box.periodic[axis] || one.spans?.[axis] || other.spans?.[axis]) return [0];
    // Seeded packings depend on the round-off of this difference, and on the order of the shifts below.
    if (2 * reach <= box.size[axis]) return [nearestImage(offset[axis], box.size[axis]) - offset[axis]];
    const widths = one.widthAlong(axis) + other.widthAlong(axis) + limit;
    const shifts = [0, -1, 1, -2, 2].map((periods) => periods * box.size[axis]);
    return shifts.filter((shift) => Math.abs(offset[axis] + shift) < widths);
  };
  return combineShifts(along).filter((shift) => lengthOf(stepped(offset, 1, shift)) < reach);
}
