import type { Case } from "../case/case.js";
import { evaluate, isZero } from "../formula/evaluate.js";
import { axesAcross, perAxis, type Triple } from "../grid/domain.js";
import { samplePoints } from "../grid/sample-points.js";
import { FEW_PARTICLES } from "../output/frames/frame-content.js";
import type { Plane } from "../output/frames/frame-format.js";

const MOST_PIXELS = 66_000;

function isMainAxis(vector: Triple, axis: number): boolean {
  return vector[axis] !== 0 && vector.every((component) => Math.abs(component) <= Math.abs(vector[axis]));
}

/** How strongly the case drives the fluid, or a few particles, along an axis. */
function driveAlong({ domain, flow, particles }: Case, axis: number): number {
  // A flow that starts from rest counts too, so each formula is also read at a later time.
  const formulas = [flow.initialVelocity, ...flow.boundaries.map(({ velocity }) => velocity)].map((each) => each[axis]);
  const few = particles.length <= FEW_PARTICLES ? particles : [];
  for (const { prescribed } of few) if (prescribed) formulas.push(prescribed.velocity[axis]);
  const points = samplePoints(domain);
  const speeds = formulas
    .filter((formula) => !isZero(formula))
    .flatMap((formula) => points.flatMap((point) => [0, 1].map((time) => evaluate(formula, ...point, time))));
  speeds.push(flow.meanVelocity[axis] ?? 0, flow.bodyForce[axis], ...few.map(({ velocity }) => velocity[axis]));
  return Math.max(...speeds.filter(Number.isFinite).map(Math.abs));
}

/** The plane holds gravity, then the main flow, then the line between a few particles, then a wall's normal. */
function normalAxisOf(definition: Case): number {
  const { domain, flow, gravity, particles } = definition;
  const places =
    particles.length <= FEW_PARTICLES
      ? particles.flatMap(({ position, obstacle }) => (obstacle ? [] : [position]))
      : [];
  const isMoving = (face: number): boolean => !flow.boundaries[face].velocity.every(isZero);
  // A plane along a post that spans the box would show only a stripe of it.
  const posts = particles.flatMap(({ shape, obstacle }) => (obstacle && !shape?.inverted ? [obstacle.spans] : []));
  const weighted: [number, Triple][] = [
    [32, gravity],
    [16, perAxis((axis) => driveAlong(definition, axis))],
    [8, perAxis((axis) => Math.max(0, ...places.map((place) => Math.abs(place[axis] - places[0][axis]))))],
    [4, perAxis((axis) => Number(posts.some((spans) => !spans[axis])))],
    [4, perAxis((axis) => Number(isMoving(2 * axis) || isMoving(2 * axis + 1)))],
    [2, perAxis((axis) => Number(!domain.periodic[axis]))],
    [1, domain.size],
  ];
  const score = (axis: number): number =>
    weighted.reduce((sum, [weight, each]) => sum + (isMainAxis(each, axis) ? weight : 0), 0);
  return [1, 0, 2].reduce((least, axis) => (score(axis) < score(least) ? axis : least));
}

/** The plane of a run's frames, through the middle of the box. */
export function choosePlane(definition: Case): Plane {
  const { cells, dimension } = definition.domain;
  const normal = dimension === 2 ? 2 : normalAxisOf(definition);
  const axes = axesAcross(normal);
  for (let stride = 1; ; stride++) {
    const [width, height] = axes.map((axis) => Math.ceil(cells[axis] / stride));
    if (width * height <= MOST_PIXELS) return { axes, normal, layer: cells[normal] >> 1, stride, width, height };
  }
}
