import type { Case } from "../../src/case/case.js";
import { log2, power } from "../../src/math/elementary.js";
import { type Clock, isDue } from "../../src/physics/pace/clock.js";
import type { Schedule, TimeSettings } from "../../src/physics/pace/settings.js";
import type { Outputs } from "../recorder/starting-point.js";

function outputsWhere(holds: (kind: keyof Outputs) => boolean): Outputs {
  return { series: holds("series"), profiles: holds("profiles"), fields: holds("fields"), frame: holds("frame") };
}

const NOTHING = outputsWhere(() => false);

const FRAMES_PER_RUN = 80;

/** Frames divide the run evenly, by whichever of its bounds is nearer. */
function isFrameDue({ end, steps }: TimeSettings, before: Clock, now: Clock): boolean {
  const partAt = ({ step, time }: Clock): number =>
    Math.floor(FRAMES_PER_RUN * Math.max(steps ? step / steps : 0, end ? time / end : 0));
  if (now.step === 0 || partAt(now) > partAt(before)) return true;
  // A run with a far end is often stopped long before it. It gets four frames each time its steps double.
  const interval = Math.max(128, power(2, Math.floor(log2(now.step)) - 2));
  return partAt(now) === 0 && now.step % interval === 0;
}

/** What is due at the current step, and what of it has been done. */
export class OutputSchedule {
  written: Outputs = NOTHING;
  owed: Outputs = NOTHING;
  owesCheckpoint = false;
  /** When the last checkpoint was begun, or else the epoch. */
  lastCheckpoint = performance.now();

  constructor(private readonly definition: Pick<Case, "output" | "checkpoint" | "time">) {}

  /** A step has been taken, or the run has begun: then both clocks are at step 0. */
  reach(before: Clock, now: Clock): void {
    const { output, checkpoint, time } = this.definition;
    this.written = NOTHING;
    const isSampled = (schedule: Schedule | false): boolean =>
      now.step === 0 || (schedule !== false && isDue(schedule, before, now));
    this.owed = {
      series: isSampled(output.series),
      profiles: output.profiles !== false && isSampled(output.profiles.schedule),
      fields: typeof output.fields === "object" && isSampled(output.fields),
      frame: output.fields !== false && isFrameDue(time, before, now),
    };
    if (checkpoint === false || now.step === 0) return;
    const { schedule } = checkpoint;
    this.owesCheckpoint =
      "everyMinutes" in schedule
        ? performance.now() - this.lastCheckpoint >= 60_000 * schedule.everyMinutes
        : isDue(schedule, before, now);
  }

  /** The last step is always written. */
  end(): void {
    this.owed = outputsWhere(
      (kind) =>
        !this.written[kind] &&
        (kind === "series" || this.definition.output[kind === "frame" ? "fields" : kind] !== false),
    );
  }

  recorded(): void {
    this.written = outputsWhere((kind) => this.written[kind] || this.owed[kind]);
    this.owed = NOTHING;
  }

  checkpointed(): void {
    this.owesCheckpoint = false;
    this.lastCheckpoint = performance.now();
  }
}
