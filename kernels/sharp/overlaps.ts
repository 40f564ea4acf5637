// Walls that overlap count once, as their union. Where they lie flush, the seam between them is dry.
import { add, both, pair, subtract, times } from "../lanes";
import { NODE_BYTES, Nodes } from "./batch";
import { findNormal, Image } from "./image";
import { MEETING_BYTES, meetingAt } from "./meetings";
import { PLACE_BYTES, Section, Slice, valuesOf } from "./section";
import { terms } from "./terms";

/** Follows each Meeting of a Section in which some bodies may overlap. */
@unmanaged
export class Overlap {
  /** Of the nearest of those: its distance, its image's address, and its normal. */
  nearest: v128;
  owner: v128;
  normalX: v128;
  normalY: v128;
  normalZ: v128;
  /** 1 where another of those lies flush against the nearest, or in it, so that the node is in a dry seam. */
  seam: v128;
  /** τν∇²u */
  diffused: v128;
}

const NORMAL = memory.data(48, 16);

// @inline
export function overlapAt(place: usize): Overlap {
  return changetype<Overlap>(changetype<usize>(meetingAt(place)) + MEETING_BYTES);
}

export function openOverlaps(section: Section): void {
  for (let place = section.places; place < section.lonePlaces; place += PLACE_BYTES) {
    const overlap = overlapAt(place);
    overlap.nearest = both(Infinity);
    overlap.owner = overlap.normalX = overlap.normalY = overlap.normalZ = overlap.seam = both(0);
    overlap.diffused = times(both(terms().diffusion), pair(valuesOf(section, place)));
  }
}

// @inline
function addressOf(image: Image): v128 {
  return i32x4.splat(<i32>changetype<usize>(image));
}

/** Lets the wall of an image that may overlap others compete for the nearest, over a Slice. Ties go to the first. */
export function offerWall(slice: Slice): void {
  const image = slice.image;
  const address = addressOf(image);
  const range = both(image.range);
  for (let place = slice.places, at = slice.nodes; place < slice.endOfPlaces; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const overlap = overlapAt(place);
    const wins = v128.and(f64x2.lt(own.distance, overlap.nearest), f64x2.lt(own.distance, range));
    overlap.nearest = v128.bitselect(own.distance, overlap.nearest, wins);
    overlap.owner = v128.bitselect(address, overlap.owner, wins);
    if (!v128.any_true(wins)) continue;
    findNormal(image.body, own.x, own.y, both(slice.z), NORMAL);
    overlap.normalX = v128.bitselect(pair(NORMAL), overlap.normalX, wins);
    overlap.normalY = v128.bitselect(pair(NORMAL + 16), overlap.normalY, wins);
    overlap.normalZ = v128.bitselect(pair(NORMAL + 32), overlap.normalZ, wins);
  }
}

function cosineToNearest(slice: Slice, own: Nodes, overlap: Overlap): v128 {
  findNormal(slice.image.body, own.x, own.y, both(slice.z), NORMAL);
  const planar = add(times(pair(NORMAL), overlap.normalX), times(pair(NORMAL + 16), overlap.normalY));
  return add(planar, times(pair(NORMAL + 32), overlap.normalZ));
}

/** 0 up to `from`, and 1 from `to` on. */
// @inline
function ramp(value: v128, from: f64, to: f64): v128 {
  return f64x2.pmin(both(1), f64x2.pmax(both(0), times(subtract(value, both(from)), both(1 / (to - from)))));
}

/** Once all have been offered: marks where this wall faces the nearest across no gap. */
export function findSeams(slice: Slice): void {
  const image = slice.image;
  for (let place = slice.places, at = slice.nodes; place < slice.endOfPlaces; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const overlap = overlapAt(place);
    const isOther = v128.andnot(f64x2.lt(own.distance, both(image.range)), isNearest(image, overlap));
    const flush = v128.and(ramp(add(overlap.nearest, own.distance), 0.03, 0.01), isOther);
    if (!v128.any_true(flush)) continue;
    const facing = v128.and(ramp(cosineToNearest(slice, own, overlap), -0.5, -0.8), isOther);
    overlap.seam = f64x2.pmax(overlap.seam, times(flush, facing));
  }
}

/** σ is this where a seam is half shut. */
const SEAM_DRAG = 100.0;

/** For a closed wall that may overlap others. A seam is the solid of its nearest wall, and no other rubs on it. */
export function shutSeams(slice: Slice): void {
  const image = slice.image;
  for (let place = slice.places, at = slice.nodes; place < slice.endOfPlaces; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const seam = overlapAt(place).seam;
    if (!v128.any_true(seam)) continue;
    const open = subtract(both(1), seam);
    const shut = add(own.drag, f64x2.div(times(both(SEAM_DRAG * terms().diffusion), seam), add(open, both(1e-18))));
    own.drag = v128.bitselect(shut, times(own.drag, open), isNearest(image, overlapAt(place)));
  }
}

// @inline
export function isNearest(image: Image, overlap: Overlap): v128 {
  return i32x4.eq(addressOf(image), overlap.owner);
}

/**
 * Once all have been offered: scales a closed wall by how much it counts. The nearest counts whole. So does another
 * that is turned from it by 90° or more, but none that is within 60° of it, or deep in an overlap.
 */
export function weighWall(slice: Slice): void {
  const one = both(1);
  const depth = both(1.5);
  for (let place = slice.places, at = slice.nodes; place < slice.endOfPlaces; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const overlap = overlapAt(place);
    const leads = isNearest(slice.image, overlap);
    own.counts = one;
    if (i32x4.all_true(leads)) continue;
    const shallow = add(add(overlap.nearest, f64x2.pmin(own.distance, one)), depth);
    const cosine = cosineToNearest(slice, own, overlap);
    const weight = f64x2.pmin(shallow, subtract(one, add(cosine, cosine)));
    const counts = v128.bitselect(one, f64x2.pmax(f64x2.pmin(one, weight), both(0)), leads);
    own.counts = counts;
    own.drag = times(counts, own.drag);
    own.taken = times(counts, own.taken);
    own.mass = subtract(one, times(counts, subtract(one, own.mass)));
  }
}
