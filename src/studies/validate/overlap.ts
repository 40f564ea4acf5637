// The overlap of convex shapes in a run's output, found without the contact search: dense points on each surface are
// set against the exact distance from every other body and from the walls.
import { join } from "node:path";
import type { Case } from "../../case/case.js";
import { rotationMatrix } from "../../geometry/rotation.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { dot, lengthOf, minus, stepped, times, uphill } from "../../geometry/vector.js";
import { type Domain, perAxis, type Triple } from "../../grid/domain.js";
import { readSeries } from "../../output/series/read-series.js";
import { solidFaces } from "../../physics/flow/settings.js";
import type { Signal } from "../time-series.js";

const POINTS = 20_000;
const PATCHES_PER_REACH = 5;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Points spread evenly over the sphere around a shape, each moved to the nearest point of its surface. */
function surfacePoints(shape: Shape): Triple[] {
  const { distance, reach } = solidOf(shape);
  return Array.from({ length: POINTS }, (_, index) => {
    const height = shape.dimension === 3 ? (2 * index + 1) / POINTS - 1 : 0;
    const ring = Math.sqrt(1 - height * height);
    const start = times(
      [ring * Math.cos(GOLDEN_ANGLE * index), ring * Math.sin(GOLDEN_ANGLE * index), height],
      1.1 * reach,
    );
    return stepped(start, -distance(...start), uphill(distance, start, 1e-5 * reach, shape.dimension));
  });
}

/** Points within `radius` of the first. */
interface Patch {
  points: Triple[];
  radius: number;
}

function patchesOf(shape: Shape): Patch[] {
  const edge = solidOf(shape).reach / PATCHES_PER_REACH;
  const cells = new Map<string, Patch>();
  for (const point of surfacePoints(shape)) {
    const key = point.map((part) => Math.floor(part / edge)).join();
    const patch = cells.get(key) ?? { points: [], radius: 0 };
    cells.set(key, patch);
    patch.points.push(point);
    patch.radius = Math.max(patch.radius, lengthOf(minus(point, patch.points[0])));
  }
  return [...cells.values()];
}

/** The greatest depth of any point, or 0. A depth changes no faster than the position, which rules out most patches. */
function deepestOf(patches: Patch[], depthAt: (point: Triple) => number): number {
  let depth = 0;
  for (const { points, radius } of patches) {
    if (depthAt(points[0]) + radius <= depth) continue;
    for (const point of points) depth = Math.max(depth, depthAt(point));
  }
  return depth;
}

interface Pose {
  shape: Shape;
  position: Triple;
  /** The body's axes, in those of the box. */
  axes: Triple<Triple>;
}

/** How deep one body's points lie in the nearest image of another. */
function depthIn(other: Pose, own: Pose, patches: Patch[], { size, periodic }: Domain): number {
  const { distance, reach } = solidOf(other.shape);
  const apart = minus(own.position, other.position);
  const offset = perAxis(
    (axis) => apart[axis] - (periodic[axis] ? size[axis] * Math.round(apart[axis] / size[axis]) : 0),
  );
  if (lengthOf(offset) > reach + solidOf(own.shape).reach) return 0;
  const origin = perAxis((axis) => dot(other.axes[axis], offset));
  const rows = perAxis((axis) => perAxis((column) => dot(other.axes[axis], own.axes[column])));
  const partOf = (point: Triple, axis: number): number => origin[axis] + dot(rows[axis], point);
  return deepestOf(patches, (point) => -distance(partOf(point, 0), partOf(point, 1), partOf(point, 2)));
}

function depthBeyond(face: number, { position, axes }: Pose, patches: Patch[], { origin, size }: Domain): number {
  const axis = face >> 1;
  const outward = perAxis((column) => (face & 1 ? 1 : -1) * axes[column][axis]);
  const room = face & 1 ? origin[axis] + size[axis] - position[axis] : position[axis] - origin[axis];
  return deepestOf(patches, (point) => dot(outward, point) - room);
}

/** The deepest overlap among the particles with a shape, as a length, at each step of particles.csv. */
export function overlapSignal(folder: string, { particles, domain, flow }: Case): Signal {
  const { time, id, x, y, z, qw, qx, qy, qz } = readSeries(join(folder, "particles.csv"));
  const frames = new Map<number, Pose[]>(time.map((each) => [each, []]));
  const known = new Map<Shape, Patch[]>();
  for (const [row, each] of time.entries()) {
    const { shape } = particles[id[row]];
    if (!shape) continue;
    const rotation = rotationMatrix(new Float64Array(9), [qw[row], qx[row], qy[row], qz[row]]);
    const axes = perAxis((column) => perAxis((axis) => rotation[3 * axis + column]));
    frames.get(each)?.push({ shape, position: [x[row], y[row], z[row]], axes });
  }
  const deepest = (own: Pose, poses: Pose[]): number => {
    const patches = known.get(own.shape) ?? patchesOf(own.shape);
    known.set(own.shape, patches);
    const inWalls = solidFaces(flow, domain.dimension).map((face) => depthBeyond(face, own, patches, domain));
    return Math.max(0, ...inWalls, ...poses.map((other) => (other === own ? 0 : depthIn(other, own, patches, domain))));
  };
  const values = [...frames.values()].map((poses) => Math.max(0, ...poses.map((own) => deepest(own, poses))));
  return { times: [...frames.keys()], values };
}
