// Before the flow's prediction: finds the Pairs of each image, and keeps h²∇²u at their nodes.
import { axisAt, dimension, ownCount } from "../block";
import { staggerOf } from "../fractions/patch";
import { add, both, numberAt, pair, setNumber, subtract } from "../lanes";
import { RUN, traceChords } from "./chords";
import { FAR } from "./closure";
import { clearMarks, mark, marksOf } from "./crowding";
import { reserveForcing } from "./force";
import { distanceFrom, IMAGE_BYTES, Image, OBSTACLE, pairsOf, TRUST } from "./image";
import { claimUpTo, endOfImages, firstImage, roomFor } from "./images";
import { DISTANCES, endAlong, firstColumnOf, offsetOf, Pair, pairBytesOf, placeOf, VALUES } from "./pairs";
import { prefetch } from "./prefetch";
import { findQuadric, isRound, measureEllipsoid } from "./round";

/** Keeps h²∇²u in the Pairs from one address to another. */
function keepDiffusion(field: usize, first: usize, end: usize, pairBytes: usize): void {
  const row = axisAt(1).stride;
  const plane = dimension == 3 ? axisAt(2).stride : 0;
  for (let to = first; to < end; to += pairBytes) {
    const before = field - 8 + offsetOf(to);
    const here = v128.load(before, 8);
    const twice = add(here, here);
    const planar = add(
      add(pair(before), v128.load(before, 16)),
      add(v128.load(before - row, 8), v128.load(before + row, 8)),
    );
    // In 2D `plane` is 0, which makes this 0.
    const across = subtract(add(v128.load(before - plane, 8), v128.load(before + plane, 8)), twice);
    v128.store(to, add(subtract(planar, add(twice, twice)), across), VALUES);
  }
}

/** Whether a component's nodes of this index lie half a cell from a face of the box, and run along it. */
// @inline
function skirtsFace(component: i32, index: i32, own: i32): bool {
  const axis = axisAt(index);
  const cell = axis.start + own;
  return index != component && index < dimension && !axis.periodic && (cell == 0 || cell == axis.boxCells - 1);
}

/**
 * A flat face that rests on a wall, with its swollen edges, would trap the pressure under it for thousands of steps.
 * So nodes between the two count as no deeper than this.
 */
const FILM_DEPTH = -0.3;

// @inline
function inFilm(distance: f64): f64 {
  return max(distance, min(FILM_DEPTH, FILM_DEPTH + 3 * (distance + 0.75)));
}

/** A row through a shape is searched in strides as long as the distance allows. Deep nodes all count as −FAR. */
function traceShape(image: Image, component: i32, row: i32, plane: i32, z: f64, to: usize): usize {
  const y = <f64>(axisAt(1).start + row) + staggerOf(component, 1) - image.y;
  const firstX = add(both(axisAt(0).start + staggerOf(component, 0)), f64x2(0, 1));
  const start = <usize>row * axisAt(1).stride + <usize>plane * axisAt(2).stride;
  const hasFilm = image.isFlat != 0 && !(image.traits & OBSTACLE);
  const isSkirting = skirtsFace(component, 1, row) || skirtsFace(component, 2, plane);
  let deepUntil = 0;
  for (let column = firstColumnOf(image), end = endAlong(image, component, 0); column < end; column += 2) {
    let distances = both(-FAR);
    if (column + 1 >= deepUntil) {
      distances = distanceFrom(image.body, subtract(add(firstX, both(column)), both(image.x)), both(y), both(z));
      const second = f64x2.extract_lane(distances, 1);
      if (!v128.any_true(f64x2.lt(distances, both(image.range)))) {
        column += <i32>min(TRUST * (second - image.range), 1e6) & ~1;
        continue;
      }
      if (second < -FAR) deepUntil = column + 2 + <i32>min(TRUST * (-FAR - second), 1e6);
    }
    const offset = start + <usize>column * 8;
    mark(marksOf(component), offset, offset);
    changetype<Pair>(to).offset = <u32>offset;
    changetype<Pair>(to).place = placeOf(image, row, plane) | ((column - firstColumnOf(image)) >> 1);
    v128.store(to, f64x2.pmin(f64x2.pmax(distances, both(-FAR)), both(FAR)), DISTANCES);
    for (let lane = 0; lane < 2 && hasFilm; lane++) {
      if (isSkirting || skirtsFace(component, 0, column + lane))
        setNumber(to + DISTANCES, lane, inFilm(numberAt(to + DISTANCES, lane)));
    }
    if (column + 1 == ownCount(component, 0)) store<f64>(to, FAR, DISTANCES + 8);
    to += 40;
  }
  return to;
}

function traceComponent(image: Image, component: i32): void {
  const endRow = endAlong(image, component, 1);
  const rowBytes = (<usize>(image.endX - image.lowX) / 2 + 2 + RUN) * pairBytesOf(image);
  for (let plane = image.lowZ - axisAt(2).start, end = endAlong(image, component, 2); plane < end; plane++) {
    const z = <f64>(axisAt(2).start + plane) + staggerOf(component, 2) - image.z;
    if (isRound(image)) {
      const to = roomFor(rowBytes * <usize>(image.endY - image.lowY));
      if (to) claimUpTo(traceChords(image, component, plane, z, to));
      continue;
    }
    for (let row = image.lowY - axisAt(1).start; row < endRow; row++) {
      const to = roomFor(rowBytes);
      if (to) claimUpTo(traceShape(image, component, row, plane, z, to));
    }
  }
  prefetch(image, axisAt(component).velocity, 1);
  keepDiffusion(axisAt(component).velocity, pairsOf(image, component), roomFor(0), pairBytesOf(image));
}

export function traceImages(): void {
  clearMarks();
  for (let at = firstImage; at < endOfImages; at += IMAGE_BYTES) {
    const image = changetype<Image>(at);
    if (isRound(image)) findQuadric(image);
    for (let component = 0; component <= 3; component++) {
      store<u32>(at + <usize>component * 4, roomFor(0), offsetof<Image>("pairs"));
      if (component < dimension) traceComponent(image, component);
    }
    for (let component = 0; component < dimension && image.body.shape && isRound(image) && roomFor(0); component++)
      measureEllipsoid(image, component);
  }
  if (roomFor(0)) reserveForcing();
}
