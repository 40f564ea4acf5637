// After the prediction: lets the walls act with the bodies' present motion. Shared nodes wait until all have come.
import { axisAt, dimension, potential, pressure } from "../block";
import { prefetch } from "./prefetch";
import { tabulatePositions } from "./arms";
import { changeLone } from "./change";
import { MAY_OVERLAP, OBSTACLE } from "./image";
import { locate } from "./locate";
import { MEETING_BYTES, openMeetings, reserveMeetings } from "./meetings";
import { NODE_BYTES } from "./nodes";
import { findSeams, Overlap, offerWall, openOverlaps, shutSeams, weighWall } from "./overlaps";
import { takeLines } from "./arena";
import { MOST_PAIRS, PLACE_BYTES, pairsOf, Section, SLICE_BYTES, Slice } from "./section";
import { addWall, balanceMeetings, changeShared } from "./shared";
import { addFirstSlip, addSolid, discountSolid } from "./solid";
import { tally } from "./tally";
import { terms } from "./terms";
import { firstSection } from "./sections";
import { closeWall } from "./wall";

const LONE_NODES = memory.data(<i32>(MOST_PAIRS * NODE_BYTES), 64);

/** A Section's Meetings, and then the Nodes of all its shared Slices. */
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
  room = takeLines(most);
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

function forceLone(section: Section): void {
  const component = section.component;
  for (let at = section.slices; at < section.sharedSlices; at += SLICE_BYTES) {
    const slice = changetype<Slice>(at);
    const countsSolid = terms().isFirst || (slice.image.traits & OBSTACLE) != 0;
    closeWall(slice, LONE_NODES, locate(slice, component, LONE_NODES), countsSolid);
    if (terms().isFirst) addFirstSlip(section, slice, LONE_NODES);
    changeLone(section, slice, LONE_NODES);
    if (countsSolid) discountSolid(slice, component, LONE_NODES, false);
    tally(slice, component, LONE_NODES);
  }
}

/** Finds the nearest wall and the seams, among the bodies that may overlap. */
function settleOverlaps(section: Section, firstNodes: usize): void {
  openOverlaps(section);
  for (let pass = 0; pass < 2; pass++) {
    for (let at = section.sharedSlices, nodes = firstNodes; at < section.endOfSlices; at += SLICE_BYTES) {
      const slice = changetype<Slice>(at);
      if (slice.image.traits & MAY_OVERLAP) {
        if (pass == 0) locate(slice, section.component, nodes);
        if (pass == 0) offerWall(slice, nodes);
        else findSeams(slice, nodes);
      }
      nodes += pairsOf(slice) * NODE_BYTES;
    }
  }
}

function gatherWalls(section: Section, nodes: usize): void {
  const needsSolid = terms().isFirst || section.hasOverlaps;
  for (let at = section.sharedSlices; at < section.endOfSlices; at += SLICE_BYTES) {
    const slice = changetype<Slice>(at);
    const mayOverlap = (slice.image.traits & MAY_OVERLAP) != 0;
    const end = mayOverlap ? nodes + pairsOf(slice) * NODE_BYTES : locate(slice, section.component, nodes);
    closeWall(slice, nodes, end, needsSolid);
    if (mayOverlap) {
      shutSeams(slice, nodes);
      weighWall(slice, nodes);
    }
    if (terms().isFirst) addFirstSlip(section, slice, nodes);
    if (needsSolid) addSolid(slice, nodes);
    addWall(slice, nodes);
    nodes = end;
  }
}

function forceShared(section: Section): void {
  let nodes = room + allMeetingBytes(section);
  openMeetings(section, room, meetingBytes(section));
  if (section.hasOverlaps) settleOverlaps(section, nodes);
  gatherWalls(section, nodes);
  balanceMeetings(section);
  for (let at = section.sharedSlices; at < section.endOfSlices; at += SLICE_BYTES) {
    const slice = changetype<Slice>(at);
    changeShared(section, slice, nodes);
    if (terms().isFirst || slice.image.traits & MAY_OVERLAP) discountSolid(slice, section.component, nodes, true);
    tally(slice, section.component, nodes);
    nodes += pairsOf(slice) * NODE_BYTES;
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
  for (let section = firstSection; section; section = section.next) {
    tabulatePositions(section);
    prefetchFields(section);
    forceLone(section);
    forceShared(section);
  }
}
