// The Closure of each wall, over a batch. The grid's spacing n along a normal has n² = Σ nᵢ⁴, which is
// exact for a plane across an axis or a diagonal. A round body faces all ways, so it takes the mean, 3/(d + 2), and
// its Closure is a table of the distance.
import { dimension } from "../block";
import { add, both, pair, subtract, times } from "../lanes";
import { Batch, NODE_BYTES, Nodes, nodeBytesOf, nodesOf } from "./batch";
import { close } from "./closure";
import { distanceFrom, findNormal, Image, OBSTACLE } from "./image";
import { MOST_PAIRS, SLICE_BYTES, Slice } from "./section";
import { terms } from "./terms";

/** How far from the surface nodes are changed. Further out the table is so near the fluid's that it is faded away. */
export const FLAT_RANGE = 2.0;
export const ROUND_RANGE = 1.3125;
const FADE = 0.125;

/** Entries for each cell of distance, from −1 to the range. */
const DENSITY = 64.0;
const ENTRIES = 149;

// σ, 1 − m, μ and 1 − α, each with its rise to the next entry.
const ENTRY_BYTES: usize = 64;
const TABLE = memory.data(ENTRIES * 64, 64);
/** The Closure inside a body with flat faces. */
const DEEP = memory.data(offsetof<Nodes>(), 16);
const NORMAL = memory.data(48, 16);

// @inline
function fadeAt(distance: f64): f64 {
  return max(0.0, min((ROUND_RANGE - distance) / FADE, 1.0));
}

function setEntry(entry: i32, quantity: usize, value: f64): void {
  const at = TABLE + <usize>entry * ENTRY_BYTES + 16 * quantity;
  store<f64>(at, value);
  if (entry > 0) store<f64>(at - ENTRY_BYTES, value - load<f64>(at - ENTRY_BYTES), 8);
}

/** Call once the block is set. */
export function tabulateWall(): void {
  const squaredSpacing = both(3.0 / (dimension + 2));
  const own = changetype<Nodes>(DEEP);
  // The drag that fades would move the wall in by ∫ σ d², so the table moves out by as much.
  let shift = 0.0;
  for (let distance = 1.0; distance < FLAT_RANGE; distance += 1 / DENSITY) {
    close(own, both(distance), squaredSpacing);
    shift += ((1 - fadeAt(distance)) * f64x2.extract_lane(own.drag, 0) * distance * distance) / DENSITY;
  }
  for (let entry = 0; entry < ENTRIES; entry++) {
    const distance = entry / DENSITY - 1;
    const fade = fadeAt(distance);
    close(own, both(distance - shift), squaredSpacing);
    setEntry(entry, 0, fade * f64x2.extract_lane(own.drag, 0));
    setEntry(entry, 1, fade * f64x2.extract_lane(own.taken, 0));
    setEntry(entry, 2, 1 - fade * (1 - f64x2.extract_lane(own.mass, 0)));
    setEntry(entry, 3, f64x2.extract_lane(close(own, both(distance), squaredSpacing), 0));
  }
  own.solid = close(own, both(-1), both(1));
}

// @inline
function between(first: v128, second: v128, share: v128): v128 {
  return add(v128.shuffle<f64>(first, second, 0, 2), times(share, v128.shuffle<f64>(first, second, 1, 3)));
}

/** σ on the surface. Inside it, σ rises to about 30 more within half a cell. */
const SURFACE_DRAG = 6.0;
const DRAG_RISE = 30.0;

/**
 * Where viscosity is weak, a node would keep its slip until it is deep in a passing body, and then lose it at once. So
 * inside the surface σ grows with the cell's Reynolds number, enough to hold a node in the time that a cell passes.
 * Returns κ = τνσ/h².
 */
// @inline
function pinned(drag: v128, diffusion: v128, pinning: v128): v128 {
  return add(times(diffusion, drag), times(pinning, f64x2.pmax(subtract(drag, both(SURFACE_DRAG)), both(0))));
}

export function speedOf(image: Image): f64 {
  const square =
    image.velocityX * image.velocityX + image.velocityY * image.velocityY + image.velocityZ * image.velocityZ;
  if (!image.body.shape || image.traits & OBSTACLE) return sqrt(square);
  const spin = image.spinX * image.spinX + image.spinY * image.spinY + image.spinZ * image.spinZ;
  return sqrt(square + spin * image.body.radius * image.body.radius);
}

/** How much κ grows with σ inside the surface, on top of τν/h². */
// @inline
export function pinningOf(image: Image): f64 {
  return image.speed * terms().gradient * (1 / DRAG_RISE);
}

/** Where two nodes lie in the table: the offsets of their entries, and how far on towards the next. */
@unmanaged
class Lookup {
  offset: u64;
  otherOffset: u64;
  share: v128;
}

const LOOKUP_BYTES: usize = offsetof<Lookup>();
const LOOKUPS = memory.data(<i32>(MOST_PAIRS * LOOKUP_BYTES), 64);

function findEntries(first: usize, end: usize): void {
  const density = both(DENSITY);
  const lastEntry = both(ENTRIES - 1);
  // Adding 2⁴⁶ to a whole number leaves 64 times that number in the low bits.
  const toOffset = both(70368744177664.0);
  for (let at = first, to = LOOKUPS; at < end; at += NODE_BYTES, to += LOOKUP_BYTES) {
    const distance = changetype<Nodes>(at).distance;
    const place = f64x2.pmin(f64x2.pmax(add(times(distance, density), density), both(0)), lastEntry);
    const entry = f64x2.floor(place);
    v128.store(to, add(entry, toOffset));
    changetype<Lookup>(to).share = subtract(place, entry);
  }
}

function closeRound(first: usize, end: usize, withSolid: bool): void {
  const diffusion = both(terms().diffusion);
  findEntries(first, end);
  for (let at = first, from = LOOKUPS; at < end; at += NODE_BYTES, from += LOOKUP_BYTES) {
    const own = changetype<Nodes>(at);
    const one = <usize>changetype<Lookup>(from).offset;
    const other = <usize>changetype<Lookup>(from).otherOffset;
    const share = changetype<Lookup>(from).share;
    own.drag = pinned(between(v128.load(one, TABLE), v128.load(other, TABLE), share), diffusion, own.drag);
    own.taken = between(v128.load(one, TABLE + 16), v128.load(other, TABLE + 16), share);
    own.mass = between(v128.load(one, TABLE + 32), v128.load(other, TABLE + 32), share);
    if (withSolid) own.solid = between(v128.load(one, TABLE + 48), v128.load(other, TABLE + 48), share);
  }
}

// @inline
function fourthPower(value: v128): v128 {
  const square = times(value, value);
  return times(square, square);
}

/**
 * A part under three cells thick may have no node deep enough to be solid, and would leak where viscosity is weak. So
 * where the next cell inwards is not half a cell deeper, the depth grows faster, and reaches 1 within half a cell.
 */
function deepened(image: Image, own: Nodes, z: v128): v128 {
  const depth = f64x2.pmin(own.distance, both(0));
  if (!v128.any_true(f64x2.lt(depth, both(0)))) return own.distance;
  const x = subtract(own.x, pair(NORMAL));
  const inner = distanceFrom(image.body, x, subtract(own.y, pair(NORMAL + 16)), subtract(z, pair(NORMAL + 32)));
  const lack = f64x2.pmax(both(0), f64x2.pmin(both(1), add(times(subtract(inner, own.distance), both(2)), both(1))));
  return subtract(own.distance, times(times(both(12), lack), fourthPower(depth)));
}

function closeFlat(slice: Slice, end: usize): void {
  const image = slice.image;
  const z = both(slice.z);
  const diffusion = both(terms().diffusion);
  const pinning = both(pinningOf(image));
  for (let at = slice.nodes; at < end; at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const isWet = f64x2.gt(own.distance, both(-1));
    if (!v128.any_true(isWet)) {
      const deep = changetype<Nodes>(DEEP);
      own.drag = pinned(deep.drag, diffusion, pinning);
      own.taken = deep.taken;
      own.mass = deep.mass;
      own.solid = deep.solid;
      continue;
    }
    findNormal(image.body, own.x, own.y, z, NORMAL);
    const square = add(add(fourthPower(pair(NORMAL)), fourthPower(pair(NORMAL + 16))), fourthPower(pair(NORMAL + 32)));
    const squaredSpacing = v128.bitselect(f64x2.pmax(square, both(1.0 / dimension)), both(1), isWet);
    own.solid = close(own, deepened(image, own, z), squaredSpacing);
    own.drag = pinned(own.drag, diffusion, pinning);
  }
}

/** For located Nodes, with κ in place of σ. 1 − α is found only if asked. */
export function closeWalls(batch: Batch, withSolid: bool): void {
  let first = nodesOf(batch);
  for (let at = batch.slices; at < batch.endOfSlices; at += SLICE_BYTES) {
    const slice = changetype<Slice>(at);
    if (!slice.image.isFlat) continue;
    closeRound(first, slice.nodes, withSolid);
    first = slice.nodes + nodeBytesOf(slice.places, slice.endOfPlaces);
    closeFlat(slice, first);
  }
  closeRound(first, nodesOf(batch) + nodeBytesOf(batch.places, batch.endOfPlaces), withSolid);
}
