// An image has a Pair for every two nodes that it reaches, the first in an even column of the block. The later passes
// run through them with no branch to mispredict, which rows as short as a particle's would cost.
import { axisAt, ownCount } from "../block";
import { endOf, Image } from "./image";

@unmanaged
export class Pair {
  /** Within a field. */
  offset: u32;
  /** A byte for each axis: how many pairs, rows and planes it lies from its image's first. */
  place: u32;
}

/** After the record: h²∇²u until the walls have acted, and then the weight w. After that, a shape's distances. */
export const VALUES: usize = 8;
export const DISTANCES: usize = 24;

// @inline
export function pairBytesOf(image: Image): usize {
  return image.body.shape ? 40 : 24;
}

// @inline
export function offsetOf(at: usize): usize {
  return changetype<Pair>(at).offset;
}

/** Within the block. */
// @inline
export function firstColumnOf(image: Image): i32 {
  return (image.lowX - axisAt(0).start) & ~1;
}

/** The place of a row's first Pair. */
// @inline
export function placeOf(image: Image, row: i32, plane: i32): u32 {
  return ((axisAt(1).start + row - image.lowY) << 8) | ((axisAt(2).start + plane - image.lowZ) << 16);
}

/** Within the block. */
// @inline
export function endAlong(image: Image, component: i32, index: i32): i32 {
  return min(endOf(image, index) - axisAt(index).start, ownCount(component, index));
}

/** An image's Pair, and the Meeting there if it is shared. */
@unmanaged
export class Visit {
  pair: usize;
  meeting: usize;
}

export const VISIT_BYTES: usize = 8;
