// The records of the pairs that several walls reach. They serve one Section after another.
import { axisAt } from "../block";
import { both } from "../lanes";
import { takeLines } from "./arena";
import { placeOf } from "./runs";
import { PLACE_BYTES, ROWS, Section } from "./section";

/** What the sums of a Meeting and its Balance both hold. */
@unmanaged
class Common {
  /** R, the B of the largest κ. */
  rigid: v128;
  /** Σ (1 − α) */
  solid: v128;
}

/** The sums over all walls at two nodes. */
@unmanaged
export class Meeting extends Common {
  /** Σ κ and Σ κ (B − R). A solid node's κ would drown the others' in Σ κ B. */
  drag: v128;
  pull: v128;
  /** Σ (1 − m), Π m and Π μ */
  taken: v128;
  drives: v128;
  mass: v128;
}

/** Takes the place of a Meeting once all walls have come. See shared.ts. */
@unmanaged
export class Balance extends Common {
  slip: v128;
  rest: v128;
  inverse: v128;
  held: v128;
  heldShare: v128;
  /** heldShare · (1 + Σκ) */
  pushed: v128;
}

/** Room for either. */
export const MEETING_BYTES: usize = offsetof<Balance>();

// The address of each shared pair's Meeting, by its place.
let addresses: usize = 0;

export function reserveMeetings(): void {
  addresses = takeLines(2 * placeOf(0, min(ROWS, axisAt(1).cells)));
}

/** For the place at this address. */
// @inline
export function meetingAt(place: usize): Meeting {
  return changetype<Meeting>(load<u32>(addresses + 2 * <usize>load<u16>(place)));
}

/** Gives each shared pair an empty Meeting, in a record of so many bytes. */
export function openMeetings(section: Section, at: usize, bytes: usize): void {
  for (let place = section.places, end = section.lonePlaces; place < end; place += PLACE_BYTES, at += bytes) {
    store<u32>(addresses + 2 * <usize>load<u16>(place), at);
    const meeting = changetype<Meeting>(at);
    meeting.rigid = meeting.solid = meeting.drag = meeting.pull = meeting.taken = both(0);
    meeting.drives = meeting.mass = both(1);
  }
}
