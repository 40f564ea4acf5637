import type { Spheres } from "../../geometry/neighbours/close-pairs.js";
import type { ShapeInBox } from "../../geometry/neighbours/close-shapes.js";
import { type Quaternion, rotationMatrix, UPRIGHT } from "../../geometry/rotation.js";
import { PosedShape } from "../../geometry/shapes/posed-shape.js";
import { primitiveShape } from "../../geometry/shapes/primitives.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { axesOf, type Triple } from "../../grid/domain.js";
import type { Particle } from "../bodies/particle.js";

/** The sizes, shapes and poses of some particles. */
export interface ParticleGroup {
  diameters: number[];
  /** Three numbers a particle. */
  centres: Float64Array;
  /** By row, with gaps where a particle has none. */
  shapes: Particle["shape"][];
  orientations: Particle["orientation"][];
  obstacles: Particle["obstacle"][];
}

/** One row of a group. A plain sphere is a ball here. Writing to its position moves the particle in the group. */
export class PosedParticle<Group extends ParticleGroup = ParticleGroup> extends PosedShape implements ShapeInBox {
  readonly spans?: Triple<boolean>;
  readonly halfWidth: number;

  constructor(
    readonly group: Group,
    readonly row: number,
    dimension: 2 | 3,
  ) {
    const shape = group.shapes[row] ?? primitiveShape({ kind: "ball", radius: group.diameters[row] / 2 }, dimension);
    super(shape, group.centres.subarray(3 * row, 3 * row + 3), group.orientations[row] ?? UPRIGHT);
    this.halfWidth = halfWidthOf(group, row);
    this.spans = group.obstacles[row]?.spans;
  }

  turnTo(orientation: Quaternion): void {
    this.group.orientations[this.row] = orientation;
    rotationMatrix(this.rotation, orientation);
  }
}

export function posedParticlesOf<Group extends ParticleGroup>(
  groups: Group[],
  dimension: 2 | 3,
): PosedParticle<Group>[] {
  return groups.flatMap((group) => group.diameters.map((_, row) => new PosedParticle(group, row, dimension)));
}

/** Half a particle's least width, which its overlaps are measured against. */
export function halfWidthOf({ shapes, diameters }: ParticleGroup, row: number): number {
  const shape = shapes[row];
  if (!shape) return diameters[row] / 2;
  const { low, high } = solidOf(shape);
  return Math.min(diameters[row], ...axesOf(shape).map((axis) => high[axis] - low[axis])) / 2;
}

export function spheresOf(groups: ParticleGroup[]): Spheres {
  const count = groups.reduce((sum, { diameters }) => sum + diameters.length, 0);
  const spheres = { centres: new Float64Array(3 * count), radii: new Float64Array(count) };
  let next = 0;
  for (const { centres, diameters } of groups) {
    spheres.centres.set(centres, 3 * next);
    for (const diameter of diameters) spheres.radii[next++] = diameter / 2;
  }
  return spheres;
}
