import type { Pose } from "../../geometry/surfaces/body-surface.js";
import { type DrawnShape, type RunShapes, shapesToDraw } from "../../geometry/surfaces/drawn-shapes.js";
import type { Particle } from "../bodies/particle.js";
import { Body, partOf, presentIn } from "../bodies/state.js";

/** For all the bodies with meshes in one snapshot or profile. */
export const MOST_SNAPSHOT_TRIANGLES = 2_000_000;

/** undefined for a run of plain spheres or discs. */
export function shapesOfRun({ particles }: { particles: readonly Particle[] }): RunShapes | undefined {
  return shapesToDraw(particles, MOST_SNAPSHOT_TRIANGLES, "bodies");
}

/** A body in the box at one step. */
export interface PlacedBody extends Pose {
  id: number;
  /** A plain sphere or disc is a ball. */
  shape: DrawnShape;
  isPlain: boolean;
  velocity: Float64Array;
  spin: Float64Array;
}

export function placedBodies({ shapes, indices }: RunShapes, records: Float64Array): PlacedBody[] {
  return presentIn(records).map((id) => ({
    id,
    shape: shapes[indices[id]] ?? { outline: { kind: "ball", radius: records[id * Body.length + Body.radius] } },
    isPlain: indices[id] < 0,
    position: partOf(records, id, Body.position),
    orientation: partOf(records, id, Body.orientation, 4),
    velocity: partOf(records, id, Body.velocity),
    spin: partOf(records, id, Body.spin),
  }));
}
