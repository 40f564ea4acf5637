import type { Mesh } from "../../shapes/shape.js";
import { nextCorner } from "../sides.js";
import { compactMesh, filterTriangles } from "../triangles.js";
import { type Fan, LARGEST_FAN } from "./fan.js";

/** A mesh from which vertices can be removed. Each vertex has a linked list of its corners. */
export class EditableMesh {
  triangleCount: number;
  /** The hub's corner in each triangle of the fan that was last read. */
  readonly fanCorners = new Int32Array(LARGEST_FAN);
  private readonly firstCorners: Int32Array;
  private readonly links: Int32Array;
  private readonly valences: Int32Array;

  /** `corners` has the vertex of each, and is changed in place. Those of a triangle that has gone become −1. */
  constructor(
    readonly corners: Int32Array,
    vertexCount: number,
  ) {
    this.triangleCount = corners.length / 3;
    this.firstCorners = new Int32Array(vertexCount).fill(-1);
    this.valences = new Int32Array(vertexCount);
    this.links = new Int32Array(corners.length);
    for (let corner = 0; corner < corners.length; corner++) this.attach(corner, corners[corner]);
  }

  /** Returns false if the vertex has gone, has too many triangles, or is a place where shells meet. */
  readFan(hub: number, fan: Fan): boolean {
    const { corners, links, fanCorners } = this;
    const { rim } = fan;
    const size = this.valences[hub];
    if (size < 3 || size > LARGEST_FAN) return false;
    let count = 0;
    for (let corner = this.firstCorners[hub], last = -1; corner >= 0; corner = links[corner]) {
      if (corners[corner] >= 0) fanCorners[count++] = last = corner;
      else if (last >= 0) links[last] = links[corner];
      else this.firstCorners[hub] = links[corner];
    }
    rim[0] = corners[nextCorner(fanCorners[0])];
    for (let place = 0; place < size; place++) {
      let found = -1;
      for (let at = place; at < size; at++) {
        if (corners[nextCorner(fanCorners[at])] !== rim[place]) continue;
        if (found >= 0) return false;
        found = at;
      }
      if (found < 0) return false;
      const corner = fanCorners[found];
      fanCorners[found] = fanCorners[place];
      fanCorners[place] = corner;
      rim[place + 1] = corners[nextCorner(nextCorner(corner))];
    }
    fan.size = size;
    return rim[size] === rim[0];
  }

  /** Whether every edge keeps its number of triangles if the hub goes to the end of this spoke. */
  mayMerge({ rim, size }: Fan, spoke: number): boolean {
    const { corners, valences } = this;
    const target = rim[spoke];
    if (valences[target] + size - 4 > LARGEST_FAN) return false;
    if (valences[rim[spoke + 1]] < 4 || valences[rim[(spoke + size - 1) % size]] < 4) return false;
    for (let corner = this.firstCorners[target]; corner >= 0; corner = this.links[corner]) {
      const neighbour = corners[nextCorner(corner)];
      for (let step = 2; step < size - 1; step++) if (rim[(spoke + step) % size] === neighbour) return false;
    }
    return true;
  }

  /** The corners at a vertex of any valence. Each call reverses their order, and ties depend on that. */
  cornersAt(vertex: number): number[] {
    const own: number[] = [];
    for (let corner = this.firstCorners[vertex]; corner >= 0; corner = this.links[corner])
      if (this.corners[corner] >= 0) own.push(corner);
    this.firstCorners[vertex] = -1;
    this.valences[vertex] = 0;
    for (const corner of own) this.attach(corner, vertex);
    return own;
  }

  /** Passes a corner to another vertex. Its triangle goes if it has that vertex already. */
  moveCorner(corner: number, target: number): void {
    const { corners, valences } = this;
    const first = corner - (corner % 3);
    if (corners[first] === target || corners[first + 1] === target || corners[first + 2] === target) {
      for (let each = first; each < first + 3; each++) {
        valences[corners[each]]--;
        corners[each] = -1;
      }
      this.triangleCount--;
    } else {
      valences[corners[corner]]--;
      this.attach(corner, target);
    }
  }

  toMesh(points: ArrayLike<number>): Mesh {
    const remaining = filterTriangles(this.corners, (index) => this.corners[3 * index] >= 0);
    return compactMesh(points, remaining);
  }

  private attach(corner: number, vertex: number): void {
    this.corners[corner] = vertex;
    this.links[corner] = this.firstCorners[vertex];
    this.firstCorners[vertex] = corner;
    this.valences[vertex]++;
  }
}
