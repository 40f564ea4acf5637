import type { Pose } from "../../geometry/surfaces/body-surface.js";
import { type DrawnShape, type RunShapes, shapesToDraw } from "../../geometry/surfaces/drawn-shapes.js";
import type { Particle } from "../bodies/particle.js";
import { Body } from "../bodies/state.js";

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
  return indices.flatMap((index, id) => {
    const part = (offset: number, length: number): Float64Array =>
      records.subarray(id * Body.length + offset).subarray(0, length);
    if (part(Body.present, 1)[0] !== 1) return [];
    return {
      id,
      shape: shapes[index] ?? { outline: { kind: "ball", radius: part(Body.radius, 1)[0] } },
      isPlain: index < 0,
      position: part(Body.position, 3),
      orientation: part(Body.orientation, 4),
      velocity: part(Body.velocity, 3),
      spin: part(Body.spin, 3),
    };
  });
}
