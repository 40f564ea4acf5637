// Puts a shape's surface where its body is.
import { combinations } from "../../grid/combinations.js";
import { axesOf, type Domain, type Triple } from "../../grid/domain.js";
import { type Bounds, boundsOf, widthsOf } from "../bounds.js";
import { rotationMatrix, UPRIGHT } from "../rotation.js";
import { halfSizeOf, isPrimitive } from "../shapes/primitives.js";
import type { DrawnShape } from "./drawn-shapes.js";
import { grown } from "./growth.js";
import { type Tessellation, tessellate } from "./tessellation.js";

export interface Pose {
  position: ArrayLike<number>;
  /** A unit quaternion, scalar part first. */
  orientation: ArrayLike<number>;
}

/** An obstacle's facets stay within about this many cells of its outline, so that it meets the flow drawn around it. */
const LARGEST_GAP = 0.05;
const MOST_SEGMENTS = 256;

/** Adds `before` to each point, turns it, and adds the position. */
export function transformed(
  { points, facets }: Tessellation,
  { position, orientation }: Pose,
  before: Triple = [0, 0, 0],
): Tessellation {
  const matrix = rotationMatrix(new Float64Array(9), orientation);
  const placed = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    const [x, y, z] = [points[at] + before[0], points[at + 1] + before[1], points[at + 2] + before[2]];
    for (let axis = 0; axis < 3; axis++)
      placed[at + axis] = position[axis] + matrix[3 * axis] * x + matrix[3 * axis + 1] * y + matrix[3 * axis + 2] * z;
  }
  return { points: placed, facets };
}

/** In the axes of the box, and grown to its size at this time. */
export function bodySurface(
  shape: DrawnShape,
  pose: Pose,
  time: number,
  domain: Domain,
  segments: number,
): Tessellation {
  const { outline, centre, inverted, growth = 0, spans } = shape;
  const { dimension, spacing } = domain;
  const distance = (inverted ? -growth : growth) * time;
  const half = isPrimitive(outline) ? halfSizeOf(outline, dimension) : [0, 0, 0];
  const radius = (outline.kind === "cylinder" ? half[0] : Math.max(...half)) + Math.max(0, distance);
  const needed = spans ? 4 * Math.ceil((Math.PI / 4) * Math.sqrt(radius / (2 * LARGEST_GAP * spacing))) : 0;
  const surface = tessellate(outline, dimension, Math.min(MOST_SEGMENTS, Math.max(segments, needed)));
  if (distance === 0) return transformed(surface, pose, centre);
  const widths = widthsOf(boundsOf(surface.points));
  // Shrunk further, the surface would turn inside out.
  if (axesOf(domain).some((axis) => widths[axis] + 2 * distance <= 0)) return { points: [], facets: [] };
  return transformed(grown(outline, surface, dimension, distance), pose, centre);
}

/** The shifts that give those periodic images of a body that reach into the box. An axis that it spans has none. */
export function imageShifts({ low, high }: Bounds, domain: Domain, spans?: Triple<boolean>): Triple[] {
  return combinations((axis) => {
    if (axis >= domain.dimension || !domain.periodic[axis] || spans?.[axis]) return [0];
    const [start, length] = [domain.origin[axis], domain.size[axis]];
    const shifts: number[] = [];
    for (
      let turns = Math.floor((start - high[axis]) / length) + 1;
      low[axis] + turns * length < start + length;
      turns++
    )
      shifts.push(turns * length);
    return shifts;
  });
}

export function periodicImages(surface: Tessellation, domain: Domain, spans?: Triple<boolean>): Tessellation[] {
  return imageShifts(boundsOf(surface.points), domain, spans).map((position) =>
    position.some(Boolean) ? transformed(surface, { position, orientation: UPRIGHT }) : surface,
  );
}
