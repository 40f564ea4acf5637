import type { Case, Schedule } from "../../src/case/case.js";
import type { Outputs } from "../recorder/recorder.js";
import { type Clock, isDue } from "./clock.js";

function outputsWhere(holds: (kind: keyof Outputs) => boolean): Outputs {
  return { series: holds("series"), profiles: holds("profiles"), fields: holds("fields") };
}

const NOTHING = outputsWhere(() => false);

/** What is due at the current step, and what of it has been done. */
export class Agenda {
  written: Outputs = NOTHING;
  owed: Outputs = NOTHING;
  owesCheckpoint = false;
  private lastCheckpoint = performance.now();

  constructor(private readonly definition: Pick<Case, "output" | "checkpoint">) {}

  /** A step has been taken, or the run has begun: then both clocks are at step 0. */
  reach(before: Clock, now: Clock): void {
    const { output, checkpoint } = this.definition;
    this.written = NOTHING;
    const isSampled = (schedule: Schedule | false): boolean =>
      now.step === 0 || (schedule !== false && isDue(schedule, before, now));
    this.owed = {
      series: isSampled(output.series),
      profiles: output.profiles !== false && isSampled(output.profiles.schedule),
      fields: typeof output.fields === "object" && isSampled(output.fields),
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
      (kind) => !this.written[kind] && (kind === "series" || this.definition.output[kind] !== false),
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
