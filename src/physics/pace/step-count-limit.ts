// Notices a run whose step has become too short for it ever to end.

import { brief } from "../../brief.js";
import { InputError } from "../../errors.js";
import { wholePower } from "../../math/arithmetic.js";
import { type Clock, stepsLeft } from "./clock.js";
import type { GivenVelocities } from "./given-velocities.js";
import type { TimeSettings } from "./settings.js";

/** At a millisecond each, these take twelve days. */
export const MOST_STEPS = 1e9;

/** A run just over the limit gets the most steps in which to recover. One n times over gets an n-th, but the least. */
const PATIENCE = { least: 1000, most: 100_000 };
/** A step that has grown this much is recovering. */
const RECOVERY = 1.5;
/** A given speed may be what drives a flow this much faster than itself. */
const AMPLIFICATION = 100;

/** Shares of a span of time: dense near its start, and uneven, so that no period fits them. */
const SHARES = [
  ...Array.from({ length: 24 }, (_, index) => 1 / (48 * wholePower(4, 24 - index))),
  ...Array.from({ length: 47 }, (_, index) => (index + 1 + ((index * index * 0.618) % 1)) / 48),
  1,
];

/** The integral of the largest given speed, with each interval at its slower end. */
export function givenTravel(velocities: GivenVelocities, start: number, end: number): number {
  let [travel, before, speedBefore] = [0, 0, velocities.speedAt(start)];
  for (const share of SHARES) {
    const speed = velocities.speedAt(start + share * (end - start));
    travel += (Math.min(speed, speedBefore) || 0) * (share - before) * (end - start);
    [before, speedBefore] = [share, speed];
  }
  return travel;
}

export class StepCountLimit {
  /** Since the steps left went over the limit, or the step last recovered: the steps taken, and the shortest. */
  private taken = 0;
  private shortest = Number.POSITIVE_INFINITY;

  constructor(
    private readonly time: TimeSettings,
    private readonly velocities: GivenVelocities,
  ) {}

  /** After each step. `speed` is the largest of fluid and particles. */
  check(clock: Clock, speed: number): void {
    const left = stepsLeft(clock, this.time);
    if (left <= MOST_STEPS || clock.dt > RECOVERY * this.shortest) this.reset();
    this.shortest = Math.min(this.shortest, clock.dt);
    if (++this.taken < Math.max(PATIENCE.least, (PATIENCE.most * MOST_STEPS) / left)) return;
    const { end = Number.POSITIVE_INFINITY } = this.time;
    if (left * this.lastingShare(clock.time, end, speed) > MOST_STEPS) {
      throw new InputError(
        `The run would need ${brief(left, 2)} more steps to reach time.end = ${brief(end)}, and may take at most ` +
          `${MOST_STEPS.toLocaleString("en")}. By step ${clock.step} (t = ${brief(clock.time)}) the step is ` +
          `${brief(clock.dt, 2)}, at a speed of ${brief(speed, 2)}, and has not recovered in ${this.taken} steps. ` +
          "Check the forces, the velocities and their units, lower time.end, or bound the run with time.steps.",
      );
    }
    this.reset();
  }

  /** If given velocities can account for the speed: their mean over the rest of the run, as a share of what they are now. */
  private lastingShare(now: number, end: number, speed: number): number {
    const given = this.velocities.speedAt(now);
    return AMPLIFICATION * given > speed ? givenTravel(this.velocities, now, end) / (given * (end - now)) : 1;
  }

  private reset(): void {
    this.taken = 0;
    this.shortest = Number.POSITIVE_INFINITY;
  }
}
