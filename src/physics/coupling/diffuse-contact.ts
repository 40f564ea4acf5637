// The contact of Reder et al. (2021) between a free body p and a fixed solid q. Surfaces lie at φ = ½, so they touch
// where φ_p φ_q = ¼. In each cell where that product is within a tolerance of ¼ or above, and the body moves outwards
// along its normal n there,
//
//   U ← U − 4 φ_p φ_q (1 + e)(U · n) n

import type { Distance } from "../../geometry/shapes/primitives.js";
import { dot, unitOrZero } from "../../geometry/vector.js";
import { perAxis, type Triple } from "../../grid/domain.js";
import { hypot } from "../../math/arithmetic.js";
import { sin } from "../../math/elementary.js";
import type { Bodies } from "../bodies/bodies.js";
import { Body, presentIn } from "../bodies/state.js";
import type { Stage } from "../flow/stage.js";
import { placedDistance, visitBand } from "./distance-field.js";

const THRESHOLD = 1 / 4 - 1 / 20;
const NUDGE = 1e-3;

interface Touch {
  product: number;
  normal: Triple;
}

/** The distance from a body that stands at `centre`, with all lengths in cells from the corner of the box. */
function distanceFrom(bodies: Bodies, id: number, centre: Triple, time: number): Distance {
  const { spacing } = bodies.surroundings.domain;
  const { shape } = bodies.particles[id];
  const radius = bodies.radiusOf(id) / spacing;
  if (!shape) return (x, y, z) => hypot(x - centre[0], y - centre[1], z - centre[2]) - radius;
  const distance = placedDistance(shape, spacing, centre, bodies.records.subarray(id * Body.length + Body.orientation));
  return (x, y, z) => distance(x, y, z) - (shape.growth * time) / spacing;
}

function touchesOf(
  own: Distance,
  wall: Distance,
  centre: Triple,
  reach: number,
  width: number,
  dimension: number,
): Touch[] {
  const phaseAt = (distance: number): number =>
    0.5 - 0.5 * sin(Math.PI * Math.max(-0.5, Math.min(distance / width, 0.5)));
  const touches: Touch[] = [];
  const low = perAxis((axis) => centre[axis] - reach - width);
  const high = perAxis((axis) => centre[axis] + reach + width);
  const both: Distance = (x, y, z) => Math.max(own(x, y, z), wall(x, y, z));
  visitBand({ dimension, distance: both, low, high }, 1, [Number.NEGATIVE_INFINITY, width / 4], (x, y, z) => {
    const product = phaseAt(own(x, y, z)) * phaseAt(wall(x, y, z));
    if (product < THRESHOLD) return;
    const alongZ = dimension === 3 ? own(x, y, z + NUDGE) - own(x, y, z - NUDGE) : 0;
    const normal = unitOrZero([
      own(x + NUDGE, y, z) - own(x - NUDGE, y, z),
      own(x, y + NUDGE, z) - own(x, y - NUDGE, z),
      alongZ,
    ]);
    touches.push({ product, normal });
  });
  return touches;
}

function approachOf(velocity: Triple, { normal }: Touch): number {
  return Math.max(0, dot(velocity, normal));
}

/** A product above ¼ counts as ¼, or a deep contact would add energy. */
function rebound(velocity: Triple, touch: Touch, restitution: number): void {
  const change = Math.min(4 * touch.product, 1) * (1 + restitution) * approachOf(velocity, touch);
  for (let axis = 0; axis < 3; axis++) velocity[axis] -= change * touch.normal[axis];
}

/** The cells' mean normal goes first. The first cell of a sweep lies to one side, and would send the body off askew. */
function meanOf(touches: readonly Touch[]): Touch {
  return {
    product: touches.reduce((most, { product }) => Math.max(most, product), 0),
    normal: unitOrZero(
      perAxis((axis) => touches.reduce((sum, { product, normal }) => sum + (product - THRESHOLD) * normal[axis], 0)),
    ),
  };
}

/** Applies the rule, for δ = `width` cells, where each free body would end the stage. The impulse acts at its start. */
export function meetDiffuseWalls(
  width: number,
  bodies: Bodies,
  accelerations: Float64Array,
  stage: Stage,
  restitution: number,
): void {
  const { records, particles } = bodies;
  const { origin, spacing, periodic, cells, dimension } = bodies.surroundings.domain;
  const placeOf = (id: number, axis: number): number =>
    (records[id * Body.length + Body.position + axis] - origin[axis]) / spacing;
  const present = presentIn(bodies.records);
  const walls = present.filter((id) => particles[id].motion === "fixed");
  for (const id of walls.length > 0 ? present : []) {
    if (particles[id].motion !== "free") continue;
    const before = perAxis((axis) => records[id * Body.length + Body.velocity + axis]);
    const velocity = perAxis((axis) => before[axis] + stage.duration * accelerations[6 * id + axis]);
    const centre = perAxis(
      (axis) => placeOf(id, axis) + (stage.duration * (before[axis] + velocity[axis])) / (2 * spacing),
    );
    const reach = bodies.reachOf(id) / spacing;
    for (const wall of walls) {
      const { obstacle } = particles[wall];
      const image = perAxis((axis) => {
        const place = placeOf(wall, axis);
        const repeats = periodic[axis] && !obstacle?.spans[axis];
        return repeats ? place + cells[axis] * Math.round((centre[axis] - place) / cells[axis]) : place;
      });
      const apart = hypot(image[0] - centre[0], image[1] - centre[1], image[2] - centre[2]);
      if (!obstacle && apart > reach + bodies.reachOf(wall) / spacing + width) continue;
      const fromWall = distanceFrom(bodies, wall, image, stage.endTime);
      if (fromWall(...centre) > reach + width / 2) continue;
      const touches = touchesOf(distanceFrom(bodies, id, centre, 0), fromWall, centre, reach, width, dimension);
      if (touches.length === 0) continue;
      const mean = meanOf(touches);
      // An approach that one step's acceleration could have given is rest, not impact.
      const gain = stage.dt * hypot(...accelerations.subarray(6 * id, 6 * id + 3));
      const bounce = approachOf(velocity, mean) > gain ? restitution : 0;
      for (const touch of [mean, ...touches]) rebound(velocity, touch, bounce);
      for (let axis = 0; axis < 3; axis++)
        records[id * Body.length + Body.velocity + axis] =
          velocity[axis] - stage.duration * accelerations[6 * id + axis];
    }
  }
}
