import type { Schedule, TimeSettings } from "./settings.js";

/** Where a run stands in time. Checkpoints hold it whole, so a resumed run takes the same steps. */
export interface Clock {
  step: number;
  time: number;
  /** What rounding has dropped from `time` so far (compensated summation). */
  remainder: number;
  /** The step that led here and its Courant number. At step 0, those of the step about to be taken. */
  dt: number;
  cfl: number;
  /** The largest |u| + |v| + |w| of the fluid now. */
  fluidSpeed: number;
  /** The largest dt/cfl that the adaptive step has had, against which a collapse is judged. */
  longestStep: number;
}

/** A time counts as reached if it is missed by less than this share of a step. */
const ROUND_OFF = 1e-7;

export function advanced(clock: Clock, dt: number, cfl: number): Clock {
  const increment = dt + clock.remainder;
  const time = clock.time + increment;
  return { ...clock, step: clock.step + 1, time, remainder: increment - (time - clock.time), dt, cfl };
}

export function hasEnded({ step, time, dt }: Clock, { end, steps }: TimeSettings): boolean {
  return (steps !== undefined && step >= steps) || (end !== undefined && time + ROUND_OFF * dt >= end);
}

/** Whether the step from `before` to `now` has reached or passed a multiple of the interval. */
export function isDue(schedule: Schedule, before: Clock, now: Clock): boolean {
  if ("everySteps" in schedule) return now.step % schedule.everySteps === 0;
  const count = ({ time, dt }: Clock): number => Math.floor((time + ROUND_OFF * dt) / schedule.every);
  return now.step === 0 || count(now) > count(before);
}

/** The steps still to go if the step stays as it is. */
export function stepsLeft({ step, time, dt }: Clock, { end, steps }: TimeSettings): number {
  const unbounded = Number.POSITIVE_INFINITY;
  return Math.max(0, Math.min((steps ?? unbounded) - step, Math.ceil(((end ?? unbounded) - time) / dt - ROUND_OFF)));
}
