// Sorts the Runs of a Section's images into Slices of lone pairs, and Slices of shared ones.
import { pair } from "../lanes";
import { take } from "./arena";
import { heightOf } from "./arms";
import { sharedFrom } from "./crowding";
import { isRound } from "./image";
import { listChosen, RUN_BYTES, Run } from "./runs";
import { MOST_PAIRS, PLACE_BYTES, Section, SLICE_BYTES, Slice } from "./section";
import { Member } from "./tiles";

/** A bit for each pair of a Run that is shared, or else for each that is lone. */
// @inline
function choiceOf(run: Run, isShared: bool): u32 {
  return (sharedFrom(run.place) ^ (<u32>isShared - 1)) & ((1 << (<u32>run.pairs)) - 1);
}

/** Copies the distances of the chosen pairs. */
function keepDistances(member: Member, isShared: bool, to: usize): void {
  for (let at = member.runs, from = member.distances; at < member.endOfRuns; at += RUN_BYTES) {
    const run = changetype<Run>(at);
    for (let choice = choiceOf(run, isShared); choice != 0; choice &= choice - 1, to += 16)
      v128.store(to, pair(from + 16 * <usize>ctz(choice)));
    from += 16 * <usize>run.pairs;
  }
}

/** Adds an image's lone or shared pairs to the Section's places, and their Slices to its Slices. */
export function addSlices(section: Section, member: Member, isShared: bool): void {
  if (member.unlisted == 0) return;
  const first = section.endOfPlaces;
  let to = first;
  for (let at = member.runs, end = member.endOfRuns; at < end; at += RUN_BYTES)
    to = listChosen(to, changetype<Run>(at).place, choiceOf(changetype<Run>(at), isShared));
  const pairs = (to - first) / PLACE_BYTES;
  section.endOfPlaces = to;
  member.unlisted -= pairs;
  const distances: usize = isRound(member.image) ? 0 : take(16 * pairs);
  if (distances) keepDistances(member, isShared, distances);
  for (let done: usize = 0; done < pairs; done += MOST_PAIRS) {
    const slice = changetype<Slice>(section.endOfSlices);
    slice.z = heightOf(section, member.image);
    slice.image = member.image;
    slice.places = first + done * PLACE_BYTES;
    slice.endOfPlaces = min(slice.places + MOST_PAIRS * PLACE_BYTES, to);
    slice.distances = distances ? distances + 16 * done : 0;
    section.endOfSlices += SLICE_BYTES;
  }
}
