import { evaluate, isZero } from "../../formula/evaluate.js";
import type { Formula } from "../../formula/formula.js";
import type { Triple } from "../../grid/domain.js";
import { evenShares, samplePoints } from "../../grid/sample-points.js";
import { power } from "../../math/elementary.js";
import { sizeOf } from "../bodies/bodies.js";
import { reachOf } from "../bodies/particle.js";
import { viscousLimit } from "../flow/stability.js";
import type { StepSettings } from "./settings.js";

/** A face is searched once for its fastest points, on at most this many points. */
const SEARCHED_POINTS = 4096;
/** Uneven, so that no period fits them all. */
const STEP_FRACTIONS = [0.07, 0.18, 0.31, 0.47, 0.59, 0.76, 0.89];

export function speedAt(velocity: Triple<Formula>, point: Triple, time: number): number {
  return sizeOf(velocity.map((formula) => evaluate(formula, ...point, time)));
}

/** The points that stand for a face: an even spread, and the fastest at each of many times, which finds narrow jets. */
function pointsOf({ domain, flow }: StepSettings, face: number): Triple[] {
  const { velocity } = flow.boundaries[face];
  if (!velocity.some(({ usesSpace }) => usesSpace)) return [domain.origin];
  const most = Math.round(power(SEARCHED_POINTS, 1 / (domain.dimension - 1)));
  const dense = samplePoints(domain, face, (axis) => evenShares(Math.min(domain.cells[axis], most)));
  // The times may not depend on the run's length, or an extended run would take other steps than a long one.
  const scale = viscousLimit(domain, flow.kinematicViscosity);
  const varies = velocity.some(({ usesTime }) => usesTime);
  const times = varies ? Array.from({ length: 16 }, (_, index) => scale * power(Math.PI, index - 6)) : [0];
  const fastest = times.map((time) => {
    const speeds = dense.map((point) => speedAt(velocity, point, time));
    return dense[speeds.reduce((best, speed, index) => (speed > speeds[best] ? index : best), 0)];
  });
  return [...samplePoints(domain, face), ...new Set(fastest)];
}

/** The components of one given velocity. A particle's include its spin, times its reach. */
type Given = (time: number) => number[];

function speedOf(components: readonly number[]): number {
  return components.reduce((sum, value) => sum + Math.abs(value), 0);
}

/** The velocities that the case itself gives, to boundaries and prescribed particles. */
export class GivenVelocities {
  private readonly varying: Given[] = [];
  /** The largest speed that is given for all time. */
  steadySpeed = 0;

  constructor(settings: StepSettings) {
    for (const [face, { velocity }] of settings.flow.boundaries.entries()) {
      if (!velocity.every(isZero)) for (const point of pointsOf(settings, face)) this.add(velocity, point, 1);
    }
    for (const particle of settings.particles) {
      const { prescribed, position, shape } = particle;
      if (prescribed) this.add([...prescribed.velocity, ...prescribed.angularVelocity], position, reachOf(particle));
      this.steadySpeed = Math.max(this.steadySpeed, Math.abs(shape?.growth ?? 0));
    }
  }

  /** The largest speed. */
  speedAt(time: number): number {
    return this.varying.reduce((most, given) => Math.max(most, speedOf(given(time))), this.steadySpeed);
  }

  /** Within an interval: the largest speed, and the furthest that any velocity strays from a straight line in time. */
  survey(start: number, length: number): { speed: number; bend: number } {
    let speed = this.steadySpeed;
    let bend = 0;
    for (const given of this.varying) {
      const [first, last] = [given(start), given(start + length)];
      speed = Math.max(speed, speedOf(last));
      for (const fraction of STEP_FRACTIONS) {
        const values = given(start + fraction * length);
        speed = Math.max(speed, speedOf(values));
        bend = Math.max(
          bend,
          speedOf(values.map((value, row) => value - first[row] - fraction * (last[row] - first[row]))),
        );
      }
    }
    return { speed, bend };
  }

  private add(formulas: readonly Formula[], [x, y, z]: Triple, radius: number): void {
    const given: Given = (time) =>
      formulas.map((formula, row) => (row < 3 ? 1 : radius) * evaluate(formula, x, y, z, time));
    if (formulas.some(({ usesTime }) => usesTime)) this.varying.push(given);
    else this.steadySpeed = Math.max(this.steadySpeed, speedOf(given(0)));
  }
}
