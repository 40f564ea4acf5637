import type { Case } from "../../src/case/case.js";
import type { Outputs } from "../recorder/recorder.js";
import { type Clock, isDue } from "./clock.js";

const NOTHING: Outputs = { series: false, fields: false };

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
    this.owed = {
      series: now.step === 0 || (output.series !== false && isDue(output.series, before, now)),
      fields: typeof output.fields === "object" && isDue(output.fields, before, now),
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
    this.owed = {
      series: !this.written.series,
      fields: !this.written.fields && this.definition.output.fields !== false,
    };
  }

  recorded(): void {
    this.written = { series: this.written.series || this.owed.series, fields: this.written.fields || this.owed.fields };
    this.owed = NOTHING;
  }

  checkpointed(): void {
    this.owesCheckpoint = false;
    this.lastCheckpoint = performance.now();
  }
}
