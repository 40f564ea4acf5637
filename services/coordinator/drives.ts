import { sizeOf } from "../../src/bodies/bodies.js";
import type { Case } from "../../src/case/case.js";
import { evaluate, isZero } from "../../src/formula/evaluate.js";
import type { Formula } from "../../src/formula/formula.js";
import { axesOf, type Domain, type Triple } from "../../src/grid/domain.js";

const SAMPLES_PER_AXIS = 7;

/** Evenly spread points in the box, or on one of its faces. */
export function samplePoints(domain: Domain, face?: number): Triple[] {
  let points: Triple[] = [[0, 0, 0]];
  for (const axis of axesOf(domain)) {
    const spread = Array.from({ length: SAMPLES_PER_AXIS }, (_, index) => (index + 0.5) / SAMPLES_PER_AXIS);
    const fractions = face !== undefined && face >> 1 === axis ? [face & 1] : spread;
    points = points.flatMap((point) =>
      fractions.map((fraction) => point.with(axis, domain.origin[axis] + fraction * domain.size[axis]) as Triple),
    );
  }
  return points;
}

export function speedAt(velocity: Triple<Formula>, point: Triple, time: number): number {
  return sizeOf(velocity.map((formula) => evaluate(formula, ...point, time)));
}

/** Returns the largest speed that the case itself gives, to a boundary or a prescribed particle, at any time. */
export function drivenSpeedOf({ domain, flow, particles }: Case): (time: number) => number {
  const steady: ((time: number) => number)[] = [];
  const varying: typeof steady = [];
  const listFor = (formulas: Formula[]): typeof steady =>
    formulas.some(({ usesTime }) => usesTime) ? varying : steady;
  for (const [face, { velocity }] of flow.boundaries.entries()) {
    if (velocity.every(isZero)) continue;
    for (const point of samplePoints(domain, face)) listFor(velocity).push((time) => speedAt(velocity, point, time));
  }
  for (const { prescribed, diameter, position } of particles) {
    if (!prescribed) continue;
    const { velocity, angularVelocity } = prescribed;
    listFor([...velocity, ...angularVelocity]).push(
      (time) => speedAt(velocity, position, time) + (diameter / 2) * speedAt(angularVelocity, position, time),
    );
  }
  const largest = (speeds: typeof steady, time: number, least: number): number =>
    speeds.reduce((most, speed) => Math.max(most, speed(time)), least);
  const steadySpeed = largest(steady, 0, 0);
  return (time) => largest(varying, time, steadySpeed);
}
