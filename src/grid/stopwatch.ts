/** What a block spends its time on. */
export const PHASES = [
  "momentum",
  "viscosity",
  "coupling",
  "divergence",
  "transforms",
  "tridiagonal",
  "correction",
  "halos",
  "waiting",
] as const;
export type Phase = (typeof PHASES)[number];
export type PhaseSeconds = Record<Phase, number>;

export function noPhaseSeconds(): PhaseSeconds {
  return Object.fromEntries(PHASES.map((phase) => [phase, 0])) as PhaseSeconds;
}

/** Charges each moment to the phase last entered. */
export class Stopwatch {
  private seconds = noPhaseSeconds();
  private current: Phase = "waiting";
  private since = performance.now();

  /** Returns the phase that it leaves. */
  enter(phase: Phase): Phase {
    const now = performance.now();
    const left = this.current;
    this.seconds[left] += (now - this.since) / 1000;
    this.since = now;
    this.current = phase;
    return left;
  }

  /** Keeps time spent on other actors out of the current phase. */
  async waitFor<Result>(pending: Promise<Result>): Promise<Result> {
    const phase = this.enter("waiting");
    const result = await pending;
    this.enter(phase);
    return result;
  }

  /** The time per phase since the last call. */
  lap(): PhaseSeconds {
    this.enter("waiting");
    const { seconds } = this;
    this.seconds = noPhaseSeconds();
    return seconds;
  }
}
