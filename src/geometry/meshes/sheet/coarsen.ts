// Merges a contour's points into their neighbours wherever the triangles then still follow the surface.
// No point moves, so all that remain are exact, and flat faces stay flat.
import { nextCorner } from "../sides.js";
import { filterTriangles, setNormal } from "../surface.js";
import type { Contour } from "./contour.js";

/** The least cosine between a triangle's normal and the surface's at its corners. */
const FACING = 0.88;
/** The least height of a triangle over its longest edge. */
const SLIMMEST = 1e-3;
const MAX_NEIGHBOURS = 24;

/** No edge gains an end that is further than `bend` from the tangent plane at its other. It sags by a quarter of that. */
export function coarsened(contour: Contour, bend: number): Int32Array {
  const merger = new Merger(contour, bend);
  while (merger.sweep() > 0);
  return filterTriangles(contour.triangles, (index) => !merger.isGone[index]);
}

class Merger {
  /** By triangle. */
  readonly isGone: Uint8Array;
  /** The corners at each point, as a linked list that −1 ends. */
  private readonly firstCorners: Int32Array;
  private readonly laterCorners: Int32Array;
  /** By point: whether nothing around it has changed since it could not be merged. */
  private readonly isSettled: Uint8Array;
  private readonly normal = new Float64Array(3);
  private readonly oldNormal = new Float64Array(3);

  constructor(
    private readonly contour: Contour,
    private readonly bend: number,
  ) {
    const { points, triangles } = contour;
    this.isGone = new Uint8Array(triangles.length / 3);
    this.isSettled = new Uint8Array(points.length / 3);
    this.firstCorners = new Int32Array(points.length / 3).fill(-1);
    this.laterCorners = new Int32Array(triangles.length);
    for (let corner = 0; corner < triangles.length; corner++) this.link(corner);
  }

  /** Returns how many points were merged. Each takes part once, so that triangles grow evenly. */
  sweep(): number {
    const { triangles } = this.contour;
    const isUsed = new Uint8Array(this.isSettled.length);
    let count = 0;
    for (let point = 0; point < isUsed.length; point++) {
      if (this.isSettled[point] || isUsed[point]) continue;
      const fan = this.fanOf(point);
      const ring = fan.map((corner) => triangles[nextCorner(corner)]);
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
      for (const corner of fan) {
        const next = nextCorner(corner);
        if (triangles[next] === target || triangles[nextCorner(next)] === target)
          this.isGone[Math.floor(corner / 3)] = 1;
        triangles[corner] = target;
        this.link(corner);
      }
      isUsed[target] = 1;
      count++;
    }
    return count;
  }

  private link(corner: number): void {
    const point = this.contour.triangles[corner];
    this.laterCorners[corner] = this.firstCorners[point];
    this.firstCorners[point] = corner;
  }

  /** The corners at a point. Those of triangles that are gone leave its list. */
  private fanOf(point: number): number[] {
    const fan: number[] = [];
    for (let corner = this.firstCorners[point]; corner >= 0; corner = this.laterCorners[corner]) {
      if (!this.isGone[Math.floor(corner / 3)]) fan.push(corner);
    }
    this.firstCorners[point] = -1;
    for (const corner of fan) this.link(corner);
    return fan;
  }

  /** An edge or a triangle that spans a crease breaks the limits from the start. It may only get no worse. */
  private mayMerge(point: number, target: number, fan: number[], ring: number[]): boolean {
    const { triangles } = this.contour;
    for (const other of ring) {
      const bend = this.bendOf(target, other);
      if (bend > this.bend && bend > this.bendOf(point, other) + 1e-9) return false;
    }
    for (const corner of fan) {
      const second = triangles[nextCorner(corner)];
      const third = triangles[nextCorner(nextCorner(corner))];
      if (second !== target && third !== target && !this.mayReplace(point, target, second, third)) return false;
    }
    // With more than two neighbours in common, or no others, the surface would be pinched.
    const around = this.fanOf(target);
    let common = 0;
    for (const corner of around) if (ring.includes(triangles[nextCorner(corner)])) common++;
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
