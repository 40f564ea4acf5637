import { brief } from "../../src/brief.js";
import type { Summary } from "../../src/output/summary.js";
import { boundedWarnings } from "../../src/output/warnings.js";
import type { Clock } from "../../src/physics/pace/clock.js";
import type { BodiesReport } from "../registry/registry.js";

export interface NoticeListener {
  onNotice?(level: "info" | "warning", message: string): void;
}

const DEEP_OVERLAP = 0.1;
const OVERLAP_OPENING = "Particles overlap by";
const LEAK_OPENING = "At step";

/** What a run tells its listener in words. The warnings are also kept, for its summary. */
export class Notices<Listener extends NoticeListener> {
  protected warnings: string[] = [];
  /** Since the summary was last written. */
  protected hasNewWarnings = false;
  private hasWarnedOfOverlap = false;
  private hasWarnedOfLeak = false;

  constructor(protected readonly listener: Listener) {}

  note(message: string): void {
    this.listener.onNotice?.("info", message);
  }

  warn(message: string): void {
    this.keep([message]);
    this.listener.onNotice?.("warning", message);
  }

  /** Stores warnings without telling the listener. */
  keep(warnings: readonly string[]): void {
    this.warnings = boundedWarnings([...this.warnings, ...warnings]);
    this.hasNewWarnings = true;
  }

  protected remarkOn(bodies: BodiesReport, { step, time }: Clock): void {
    for (const { id, face } of bodies.departures) {
      this.note(`Particle ${id} left by the outflow ${face} at step ${step} (t = ${brief(time)}) and was removed.`);
    }
    if (bodies.overlap > DEEP_OVERLAP && !this.hasWarnedOfOverlap) {
      this.hasWarnedOfOverlap = true;
      this.warn(
        `${OVERLAP_OPENING} ${brief(100 * bodies.overlap, 2)}% of a radius at step ${step}. Something may be crushing them, or the step is too long.`,
      );
    }
    if (bodies.leak && !this.hasWarnedOfLeak) {
      this.hasWarnedOfLeak = true;
      this.warn(`${LEAK_OPENING} ${step} (t = ${brief(time)}): ${bodies.leak}`);
    }
  }

  /** A resume keeps the earlier warnings, unless it has to start afresh. */
  protected takeOver(hasCheckpoint: boolean, earlier: Summary | undefined): void {
    if (!hasCheckpoint) {
      const replaces = earlier?.steps ? ", in place of the output that is there" : "";
      this.note(`Nothing to resume: the folder holds no checkpoint. Starting from step 0${replaces}.`);
      return;
    }
    const kept = Array.isArray(earlier?.warnings) ? earlier.warnings.map(String) : [];
    this.warnings = boundedWarnings([...kept, ...this.warnings]);
    // These two name their step, so a repeat would read differently.
    this.hasWarnedOfOverlap = kept.some((text) => text.startsWith(OVERLAP_OPENING));
    this.hasWarnedOfLeak = kept.some((text) => text.startsWith(LEAK_OPENING));
  }
}
