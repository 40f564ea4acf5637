// Merges a contour's points into their neighbours wherever the triangles then still follow the surface, as judged by
// its known normals. No point moves, so all that remain are exact, and flat faces stay flat.
import type { Mesh } from "../../shapes/shape.js";
import { EditableMesh } from "../coarsening/editable-mesh.js";
import { nextCorner } from "../sides.js";
import { setNormal } from "../triangles.js";
import type { Contour } from "./contour.js";

/** The least cosine between a triangle's normal and the surface's at its corners. */
const FACING = 0.88;
/** The least height of a triangle over its longest edge. */
const SLIMMEST = 1e-3;
const MAX_NEIGHBOURS = 24;

/** No edge gains an end that is further than `bend` from the tangent plane at its other. It sags by a quarter of that. */
export function coarsenedByNormals(contour: Contour, bend: number): Mesh {
  const coarsener = new ContourCoarsener(contour, bend);
  while (coarsener.sweep() > 0);
  return coarsener.mesh.toMesh(contour.points);
}

class ContourCoarsener {
  readonly mesh: EditableMesh;
  /** By point: whether nothing around it has changed since it could not be merged. */
  private readonly isSettled: Uint8Array;
  private readonly normal = new Float64Array(3);
  private readonly oldNormal = new Float64Array(3);

  constructor(
    private readonly contour: Contour,
    private readonly bend: number,
  ) {
    this.isSettled = new Uint8Array(contour.points.length / 3);
    this.mesh = new EditableMesh(contour.triangles, this.isSettled.length);
  }

  /** Returns how many points were merged. Each takes part once, so that triangles grow evenly. */
  sweep(): number {
    const { corners } = this.mesh;
    const isUsed = new Uint8Array(this.isSettled.length);
    let count = 0;
    for (let point = 0; point < isUsed.length; point++) {
      if (this.isSettled[point] || isUsed[point]) continue;
      const fan = this.mesh.cornersAt(point);
      const ring = fan.map((corner) => corners[nextCorner(corner)]);
      let [target, shortest, mustWait] = [-1, Infinity, false];
      for (const other of ring) {
        mustWait ||= isUsed[other] === 1;
        const square = this.squareBetween(point, other);
        if (isUsed[other] || square >= shortest || !this.mayMerge(point, other, fan, ring)) continue;
        target = other;
        shortest = square;
      }
      if (target >= 0 || !mustWait) this.isSettled[point] = 1;
      if (target < 0) continue;
      for (const other of ring) this.isSettled[other] = 0;
      for (const corner of fan) this.mesh.moveCorner(corner, target);
      isUsed[target] = 1;
      count++;
    }
    return count;
  }

  /** An edge or a triangle that spans a crease breaks the limits from the start. It may only get no worse. */
  private mayMerge(point: number, target: number, fan: number[], ring: number[]): boolean {
    const { corners } = this.mesh;
    for (const other of ring) {
      const bend = this.bendOf(target, other);
      if (bend > this.bend && bend > this.bendOf(point, other) + 1e-9) return false;
    }
    for (const corner of fan) {
      const second = corners[nextCorner(corner)];
      const third = corners[nextCorner(nextCorner(corner))];
      if (second !== target && third !== target && !this.mayReplace(point, target, second, third)) return false;
    }
    // With more than two neighbours in common, or no others, the surface would be pinched.
    const around = this.mesh.cornersAt(target);
    let common = 0;
    for (const corner of around) if (ring.includes(corners[nextCorner(corner)])) common++;
    const neighbours = around.length + fan.length - 4;
    return common === 2 && neighbours > 2 && neighbours <= MAX_NEIGHBOURS;
  }

  private mayReplace(point: number, target: number, second: number, third: number): boolean {
    const { normal, oldNormal } = this;
    const height = this.setUnitNormal(normal, target, second, third);
    const facing = this.facingOf(normal, target, second, third);
    if (height >= SLIMMEST && facing >= FACING) return true;
    const oldHeight = this.setUnitNormal(oldNormal, point, second, third);
    const turn = normal[0] * oldNormal[0] + normal[1] * oldNormal[1] + normal[2] * oldNormal[2];
    const oldFacing = this.facingOf(oldNormal, point, second, third);
    return height >= Math.min(SLIMMEST, oldHeight) && facing >= Math.min(FACING, oldFacing) && turn > 0.5;
  }

  /** Returns the triangle's height over its longest edge. */
  private setUnitNormal(normal: Float64Array, a: number, b: number, c: number): number {
    setNormal(normal, this.contour.points, a, b, c);
    const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    for (let axis = 0; axis < 3; axis++) normal[axis] /= length;
    return length / Math.max(this.squareBetween(a, b), this.squareBetween(b, c), this.squareBetween(c, a));
  }

  private facingOf(normal: Float64Array, a: number, b: number, c: number): number {
    return Math.min(this.partAlong(a, normal, 0), this.partAlong(b, normal, 0), this.partAlong(c, normal, 0));
  }

  private bendOf(first: number, second: number): number {
    const { points } = this.contour;
    return Math.max(
      Math.abs(this.partAlong(first, points, second) - this.partAlong(first, points, first)),
      Math.abs(this.partAlong(second, points, second) - this.partAlong(second, points, first)),
    );
  }

  /** The part of one of `vectors` along the normal at a point. */
  private partAlong(point: number, vectors: Float64Array, index: number): number {
    const { normals } = this.contour;
    return (
      normals[3 * point] * vectors[3 * index] +
      normals[3 * point + 1] * vectors[3 * index + 1] +
      normals[3 * point + 2] * vectors[3 * index + 2]
    );
  }

  private squareBetween(first: number, second: number): number {
    const { points } = this.contour;
    const x = points[3 * first] - points[3 * second];
    const y = points[3 * first + 1] - points[3 * second + 1];
    const z = points[3 * first + 2] - points[3 * second + 2];
    return x * x + y * y + z * z;
  }
}
