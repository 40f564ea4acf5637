// After the prediction: lets the walls act with the bodies' present motion. Shared nodes wait until all have come.
import { axisAt, dimension, potential, pressure } from "../block";
import { takeLines } from "./arena";
import { tabulatePositions } from "./arms";
import { Batch, batchFrom, changesOf, NODE_BYTES, nodeBytesOf } from "./batch";
import { changeLone } from "./change";
import { MAY_OVERLAP, OBSTACLE } from "./image";
import { locate } from "./locate";
import { MEETING_BYTES, openMeetings, reserveMeetings } from "./meetings";
import { findSeams, Overlap, offerWall, openOverlaps, shutSeams, weighWall } from "./overlaps";
import { prefetch, prefetchPairs } from "./prefetch";
import { MOST_PAIRS, PLACE_BYTES, Section, SLICE_BYTES, Slice } from "./section";
import { firstSection } from "./sections";
import { addWalls, balanceMeetings, changeShared } from "./shared";
import { addFirstSlip, addSolid, discountSolid } from "./solid";
import { tally } from "./tally";
import { terms } from "./terms";
import { closeWalls } from "./wall";

/** Holds the Nodes of a lone batch, or else a Section's Meetings and then the Nodes of all its shared Slices. */
let room: usize = 0;

// @inline
function meetingBytes(section: Section): usize {
  return MEETING_BYTES + (section.hasOverlaps ? (offsetof<Overlap>() + 63) & ~63 : 0);
}

// @inline
function allMeetingBytes(section: Section): usize {
  return ((section.lonePlaces - section.places) / PLACE_BYTES) * meetingBytes(section);
}

/** After the images have been traced: takes from the arena what forceImages needs. */
export function reserveForcing(): void {
  let most: u64 = 0;
  for (let section = firstSection; section; section = section.next) {
    const pairs = <u64>((section.endOfPlaces - section.sharedPlaces) / PLACE_BYTES);
    most = max(most, allMeetingBytes(section) + pairs * NODE_BYTES);
  }
  room = takeLines(max(most, <u64>(MOST_PAIRS * NODE_BYTES)));
  if (most) reserveMeetings();
}

function prefetchFields(section: Section): void {
  prefetch(section, axisAt(section.component).velocity);
  // In 3D the last component reads the plane above, which then serves the other two.
  if (section.component != (dimension == 3 ? 2 : 0)) return;
  const above = dimension == 3 ? axisAt(2).stride : 0;
  prefetch(section, pressure + above);
  if (terms().hasPotential) prefetch(section, potential + above);
}

// @inline
function mayOverlap(slice: usize): bool {
  return (changetype<Slice>(slice).image.traits & MAY_OVERLAP) != 0;
}

/** Whether a Slice's load must be corrected for the fluid inside its body. */
// @inline
function countsSolid(slice: Slice, isShared: bool): bool {
  return terms().isFirst || (slice.image.traits & (isShared ? MAY_OVERLAP : OBSTACLE)) != 0;
}

function tallyBatch(batch: Batch, component: i32, isShared: bool): void {
  for (let at = batch.slices; at < batch.endOfSlices; at += SLICE_BYTES) {
    const slice = changetype<Slice>(at);
    if (countsSolid(slice, isShared)) discountSolid(slice, component, changesOf(batch, slice), isShared);
    tally(slice, component, changesOf(batch, slice));
  }
}

function forceLone(section: Section, batch: Batch): void {
  let withSolid = false;
  for (let at = batch.slices; at < batch.endOfSlices; at += SLICE_BYTES) {
    const slice = changetype<Slice>(at);
    slice.nodes = room + nodeBytesOf(batch.places, slice.places);
    locate(slice, section.component);
    if (terms().isFirst) addFirstSlip(section, slice);
    if (countsSolid(slice, false)) withSolid = true;
  }
  closeWalls(batch, withSolid);
  changeLone(section, batch);
  tallyBatch(batch, section.component, false);
}

function locateShared(section: Section, slice: Slice): void {
  slice.nodes = room + allMeetingBytes(section) + nodeBytesOf(section.sharedPlaces, slice.places);
  locate(slice, section.component);
  if (terms().isFirst) addFirstSlip(section, slice);
}

/** Locates the bodies that may overlap, and finds the nearest of their walls and the seams between them. */
function settleOverlaps(section: Section): void {
  openOverlaps(section);
  for (let at = section.sharedSlices; at < section.endOfSlices; at += SLICE_BYTES) {
    if (!mayOverlap(at)) continue;
    locateShared(section, changetype<Slice>(at));
    offerWall(changetype<Slice>(at));
  }
  for (let at = section.sharedSlices; at < section.endOfSlices; at += SLICE_BYTES)
    if (mayOverlap(at)) findSeams(changetype<Slice>(at));
}

function gatherShared(section: Section, batch: Batch): void {
  const withSolid = terms().isFirst || section.hasOverlaps;
  for (let at = batch.slices; at < batch.endOfSlices; at += SLICE_BYTES)
    if (!mayOverlap(at)) locateShared(section, changetype<Slice>(at));
  closeWalls(batch, withSolid);
  for (let at = batch.slices; withSolid && at < batch.endOfSlices; at += SLICE_BYTES) {
    if (mayOverlap(at)) {
      shutSeams(changetype<Slice>(at));
      weighWall(changetype<Slice>(at));
    }
    addSolid(changetype<Slice>(at));
  }
  addWalls(batch);
}

function forceSection(section: Section): void {
  tabulatePositions(section);
  prefetchFields(section);
  prefetchPairs(section);
  for (let at = section.slices; at < section.sharedSlices; ) {
    const batch = batchFrom(at, section.sharedSlices);
    forceLone(section, batch);
    at = batch.endOfSlices;
  }
  openMeetings(section, room, meetingBytes(section));
  if (section.hasOverlaps) settleOverlaps(section);
  for (let at = section.sharedSlices; at < section.endOfSlices; ) {
    const batch = batchFrom(at, section.endOfSlices);
    gatherShared(section, batch);
    at = batch.endOfSlices;
  }
  balanceMeetings(section);
  for (let at = section.sharedSlices; at < section.endOfSlices; ) {
    const batch = batchFrom(at, section.endOfSlices);
    changeShared(section, batch);
    tallyBatch(batch, section.component, true);
    at = batch.endOfSlices;
  }
}

/** Adds to each body's sums the fluid's impulse, and its Response. The numbers are those of Terms. */
export function forceImages(
  diffusion: f64,
  gradient: f64,
  kickX: f64,
  kickY: f64,
  kickZ: f64,
  stage: i32,
  isFirst: bool,
): void {
  const all = terms();
  all.diffusion = diffusion;
  all.gradient = gradient;
  all.kickX = kickX;
  all.kickY = kickY;
  all.kickZ = kickZ;
  all.hasPotential = stage > 0;
  all.isFirst = isFirst;
  for (let section = firstSection; section; section = section.next) forceSection(section);
}
