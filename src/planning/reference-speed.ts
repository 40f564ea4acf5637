// The speed on which a case's Reynolds numbers are based. It is a length, where the time step sums the components.

import type { Case } from "../case/case.js";
import { evaluate } from "../formula/evaluate.js";
import type { Formula } from "../formula/formula.js";
import { lengthOf } from "../geometry/vector.js";
import { perAxis, type Triple } from "../grid/domain.js";
import { evenShares, samplePoints } from "../grid/sample-points.js";
import { reachOf } from "../physics/bodies/particle.js";

/** Odd, so that the middle of a face is among them. */
const FACE_SAMPLES = 63;

function topSpeed(velocity: Triple<Formula>, points: readonly Triple[]): number {
  return Math.max(...points.map((point) => lengthOf(perAxis((axis) => evaluate(velocity[axis], ...point, 0)))));
}

/** The largest of the speeds that the case gives for t = 0, and which one it is. */
export function referenceSpeed({ domain, flow, particles }: Case): { speed: number; source: string } {
  const faces = flow.boundaries.slice(0, 2 * domain.dimension).map(({ type, velocity }, face) => {
    const count = velocity.some(({ usesSpace }) => usesSpace) ? FACE_SAMPLES : 1;
    const points = samplePoints(domain, face, () => evenShares(count));
    return { speed: topSpeed(velocity, points), source: `top ${type} speed` };
  });
  const bodies = particles.flatMap((particle) => {
    const { prescribed, position, shape } = particle;
    if (!prescribed) return shape?.growth ? { speed: Math.abs(shape.growth), source: "growth speed" } : [];
    const [travel, spin] = [prescribed.velocity, prescribed.angularVelocity].map((each) => topSpeed(each, [position]));
    return { speed: travel + spin * reachOf(particle), source: "top prescribed surface speed" };
  });
  const held = { speed: lengthOf(perAxis((axis) => flow.meanVelocity[axis] ?? 0)), source: "held box-mean speed" };
  const initial = { speed: topSpeed(flow.initialVelocity, samplePoints(domain)), source: "top initial speed" };
  return [held, ...faces, ...bodies, initial].reduce((most, each) => (each.speed > most.speed ? each : most));
}
