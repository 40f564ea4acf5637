// Before the flow's prediction: finds the pairs of each Section, and keeps h²∇²u at their nodes.
import { axisAt, dimension, ownCount } from "../block";
import { arenaSufficed, roomFor, take, takeLines } from "./arena";
import { traceChords } from "./chords";
import { listShared, markRuns } from "./crowding";
import { keepDiffusion } from "./diffusion";
import { reserveForcing } from "./force";
import { isRound, MAY_OVERLAP } from "./image";
import { RUN_BYTES } from "./runs";
import { searchShape } from "./search";
import { MOST_PAIRS, PLACE_BYTES, Section, SLICE_BYTES } from "./section";
import { addSection, clearSections } from "./sections";
import { addSlices } from "./slices";
import { Layer, layerAt, MEMBER_BYTES, Member, mostPairsOfLayers, sortIntoLayers, tilesAlong } from "./tiles";

// Room for what is found of one Section, until it is sorted into Slices.
let runs: usize = 0;
let distances: usize = 0;

/** Finds the Runs of all images and marks them. Returns their number of pairs. */
function findRuns(section: Section, layer: Layer): usize {
  let end = runs;
  let pairs: usize = 0;
  for (let at = layer.members; at < layer.endOfMembers; at += MEMBER_BYTES) {
    const member = changetype<Member>(at);
    member.runs = member.endOfRuns = end;
    member.distances = distances + 16 * pairs;
    member.unlisted = 0;
    if (isRound(member.image)) traceChords(section, member);
    else searchShape(section, member);
    if (member.image.traits & MAY_OVERLAP) section.hasOverlaps = true;
    end = member.endOfRuns;
    pairs += member.unlisted;
  }
  markRuns(section, runs, end);
  return pairs;
}

function sliceLayer(section: Section, layer: Layer, isShared: bool): void {
  for (let at = layer.members; at < layer.endOfMembers; at += MEMBER_BYTES)
    addSlices(section, changetype<Member>(at), isShared);
}

function traceSection(section: Section, layer: Layer): void {
  const pairs = findRuns(section, layer);
  // A shared pair is listed once more, for two images or more. listChosen needs a vector to spare.
  section.places = roomFor((pairs + pairs / 2) * PLACE_BYTES + 16);
  if (!section.places) return;
  section.lonePlaces = section.endOfPlaces = listShared(section, section.places);
  const places = pairs + (section.lonePlaces - section.places) / PLACE_BYTES;
  take(places * PLACE_BYTES + 16);
  section.values = takeLines(16 * places);
  const members = (layer.endOfMembers - layer.members) / MEMBER_BYTES;
  section.slices = section.endOfSlices = take((2 * members + pairs / MOST_PAIRS) * SLICE_BYTES);
  if (!arenaSufficed()) return;
  sliceLayer(section, layer, false);
  section.sharedPlaces = section.endOfPlaces;
  section.sharedSlices = section.endOfSlices;
  sliceLayer(section, layer, true);
  keepDiffusion(section);
}

function traceTile(tileX: i32, tileY: i32): void {
  for (let plane = 0; plane < axisAt(2).cells; plane++) {
    const layer = layerAt(tileX, tileY, plane);
    for (let component = 0; component < dimension && layer.members < layer.endOfMembers; component++) {
      if (plane >= ownCount(component, 2)) continue;
      const section = addSection(component, tileX, tileY, plane);
      if (section) traceSection(section, layer);
    }
  }
}

export function traceImages(): void {
  clearSections();
  if (!sortIntoLayers()) return;
  runs = take(mostPairsOfLayers * RUN_BYTES);
  distances = takeLines(mostPairsOfLayers * 16);
  for (let tileY = 0; tileY < tilesAlong(1); tileY++) {
    for (let tileX = 0; tileX < tilesAlong(0); tileX++) traceTile(tileX, tileY);
  }
  if (arenaSufficed()) reserveForcing();
}
