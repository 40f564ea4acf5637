import type { Case } from "../../src/case/case.js";
import { type Clock, stepsLeft } from "../../src/physics/pace/clock.js";
import { steadySpeeds, ViscousStep } from "../../src/physics/pace/viscous-step.js";

/** The run after some of this process's steps. */
interface Mark {
  count: number;
  /** The wall time of those steps and their output. */
  seconds: number;
  /** The step that the run would end at, if dt stayed. */
  lastStep: number;
}

const FEWEST_STEPS = 8;
/** The compiler's warm-up takes about this long. */
const FEWEST_SECONDS = 1;
/** Within these factors, the count of steps and the cost of one have settled. */
const STEADY_COUNT = 1.2;
const STEADY_COST = 1.3;
/** Marks are this share of the steps apart, so they stay few. */
const MARK_SHARE = 1 / 16;

function isWithin(factor: number, first: number, second: number): boolean {
  return first <= factor * second && second <= factor * first;
}

function costBetween(earlier: Mark, later: Mark): number {
  return (later.seconds - earlier.seconds) / (later.count - earlier.count);
}

/** Estimates the wall time that a run still needs, from the later half of its steps, once they have been alike. */
export class TimeLeft {
  private readonly viscosity: ViscousStep;
  private readonly marks: Mark[] = [];
  private count = 0;
  private seconds = 0;
  private hasSettled = false;

  constructor(private readonly definition: Case) {
    this.viscosity = new ViscousStep(definition);
  }

  /** Time that the run took for a step or its output. A pause or a wait for workers does not count. */
  spend(seconds: number): void {
    this.seconds += seconds;
  }

  /** Takes each step, once its time is spent. Returns the seconds left, or nothing until the step has settled. */
  after(clock: Clock): number | undefined {
    const { marks } = this;
    const left = stepsLeft(clock, this.definition.time);
    const now: Mark = { count: ++this.count, seconds: this.seconds, lastStep: clock.step + left };
    if (now.count >= (1 + MARK_SHARE) * (marks.at(-1)?.count ?? 0)) marks.push(now);
    if (now.count < FEWEST_STEPS) return undefined;
    const [half, late] = [0.5, 0.75].map((share) => marks.findLastIndex(({ count }) => count <= share * now.count));
    this.hasSettled ||=
      now.seconds >= FEWEST_SECONDS &&
      marks.slice(half).every(({ lastStep }) => isWithin(STEADY_COUNT, lastStep, now.lastStep)) &&
      isWithin(STEADY_COST, costBetween(marks[half], marks[late]), costBetween(marks[late], now)) &&
      (now.lastStep === this.definition.time.steps || !this.willGrow(clock));
    return this.hasSettled ? left * costBetween(marks[half], now) : undefined;
  }

  /** A slow flow keeps its explicit step for a while, and only then moves on to much longer implicit ones. */
  private willGrow({ time, dt, cfl }: Clock): boolean {
    const { domain, time: settings } = this.definition;
    if (settings.dt !== undefined || settings.end === undefined) return false;
    const motion = steadySpeeds((cfl * domain.spacing) / dt);
    const [present, final] = [time - dt, settings.end].map((elapsed) => this.viscosity.adaptiveStep(elapsed, motion));
    return isWithin(STEADY_COUNT, dt, present) && !isWithin(STEADY_COUNT, present, final);
  }
}
