import { noPhaseSeconds, PHASES, type PhaseSeconds } from "../grid/stopwatch.js";

export const TIMING = "timing.json";
export const TIMING_VERSION = 1;

/** The wall time of some steps in a row, added up. */
export interface Span {
  lastStep: number;
  steps: number;
  seconds: number;
  phases: PhaseSeconds;
}

export interface Recovery {
  /** The step that the run had reached, and the one from which it went on. */
  step: number;
  resumedFrom?: number;
  cause: string;
}

/** What differs between two runs of one case, and so has no place in a CSV file. */
export interface Timing {
  spans: Span[];
  recoveries: Recovery[];
}

/** A span grows to this share of the steps before it, so a million steps need only some hundreds. */
const SPAN_SHARE = 1 / 40;

export function addStep({ spans }: Timing, step: number, seconds: number, phases: PhaseSeconds): void {
  let span = spans.at(-1);
  if (!span || span.steps >= SPAN_SHARE * step) {
    span = { lastStep: step, steps: 0, seconds: 0, phases: noPhaseSeconds() };
    spans.push(span);
  }
  span.lastStep = step;
  span.steps++;
  span.seconds += seconds;
  for (const phase of PHASES) span.phases[phase] += phases[phase];
}

/** Forgets the steps after this one. Recoveries stay, since they did happen. */
export function cutBack({ spans, recoveries }: Timing, step: number): Timing {
  const shortened = (stored: Span): Span => {
    // An earlier release may have timed fewer phases.
    const span = { ...stored, phases: { ...noPhaseSeconds(), ...stored.phases } };
    if (span.lastStep <= step) return span;
    const steps = span.steps - (span.lastStep - step);
    const phases = noPhaseSeconds();
    for (const phase of PHASES) phases[phase] = (span.phases[phase] * steps) / span.steps;
    return { lastStep: step, steps, seconds: (span.seconds * steps) / span.steps, phases };
  };
  return {
    spans: spans.map(shortened).filter(({ steps }) => steps > 0),
    recoveries: recoveries.map((recovery) => ({ ...recovery, resumedFrom: recovery.resumedFrom ?? step })),
  };
}
