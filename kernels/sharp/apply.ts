// Once the bodies have their new motion: u ← u + w ΔB, with the weights that their pairs have kept.

import { axisAt } from "../block";
import { add, both, numberAt, pair, setNumber, times } from "../lanes";
import { Body } from "../shapes/body";
import { armX, armY, tabulatePositions } from "./arms";
import { IMAGE_BYTES, Image, motionOf, OBSTACLE, rigidOf } from "./image";
import { endOfImages, firstImage } from "./images";
import { inPlane, levelOf, linearAt, setRigid } from "./linear";
import { prefetch, prefetchPairs } from "./prefetch";
import { offsetAt, PLACE_BYTES, Section, SLICE_BYTES, Slice, valuesOf } from "./section";
import { firstSection } from "./sections";

// The change of a body's velocity and spin.
const CHANGE = memory.data(48, 8);

/** Adds w times the image's rigid motion, or else `sets` the nodes inside a shape to it. */
// @inline
function applySlice(section: Section, slice: Slice, sets: bool): void {
  const velocity = axisAt(section.component).velocity + section.offset;
  const rowStride = axisAt(1).stride;
  const centreX = both(slice.image.x);
  const centreY = both(slice.image.y);
  const motion = linearAt(rigidOf(slice.image), section.component);
  const level = levelOf(motion, slice.z);
  const alongX = both(motion.alongX);
  const alongY = both(motion.alongY);
  let from = sets ? slice.distances : valuesOf(section, slice.places);
  for (let place = slice.places, end = slice.endOfPlaces; place < end; place += PLACE_BYTES, from += 16) {
    const to = velocity + offsetAt(place, rowStride);
    const rigid = inPlane(level, alongX, alongY, armX(place, centreX), armY(place, centreY));
    if (sets) v128.store(to, v128.bitselect(rigid, pair(to), f64x2.lt(pair(from), both(0))));
    else v128.store(to, add(pair(to), times(pair(from), rigid)));
  }
}

// @inline
function applySections(sets: bool): void {
  for (let section = firstSection; section; section = section.next) {
    let isReady = false;
    for (let at = section.slices; at < section.endOfSlices; at += SLICE_BYTES) {
      const slice = changetype<Slice>(at);
      if (sets ? !(slice.image.traits & OBSTACLE) : !slice.image.hasChanged) continue;
      if (!isReady) {
        tabulatePositions(section);
        prefetch(section, axisAt(section.component).velocity);
        prefetchPairs(section);
        isReady = true;
      }
      applySlice(section, slice, sets);
    }
  }
}

/** Puts ΔB in the place of the image's B. Returns whether there is any. */
function findChange(image: Image): bool {
  const motion = changetype<usize>(image.body) + offsetof<Body>("velocityX");
  image.hasChanged = false;
  for (let row = 0; row < 6; row++) {
    setNumber(CHANGE, row, numberAt(motion, row) - numberAt(motionOf(image), row));
    if (numberAt(CHANGE, row) != 0) image.hasChanged = true;
  }
  setRigid(rigidOf(image), CHANGE);
  return image.hasChanged;
}

export function applyImages(): void {
  let hasChanged = false;
  for (let at = firstImage; at < endOfImages; at += IMAGE_BYTES)
    if (findChange(changetype<Image>(at))) hasChanged = true;
  if (hasChanged) applySections(false);
}

/** At the start of a run, right after traceImages: gives the nodes in the obstacles their velocity. */
export function fillObstacles(): void {
  applySections(true);
}
