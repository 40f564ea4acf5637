import type { Mesh } from "../../shapes/facets.js";
import { nextCorner } from "../sides.js";
import { type Fan, LARGEST_FAN } from "./fan.js";

/** A mesh from which vertices can be removed. Each vertex has a linked list of its corners. */
export class EditableMesh {
  triangleCount: number;
  /** The hub's corner in each triangle of the fan that was last read. */
  readonly fanCorners = new Int32Array(LARGEST_FAN);
  /** The vertex of each corner, or −1 in a triangle that has gone. */
  private readonly corners: Int32Array;
  private readonly firstCorners: Int32Array;
  private readonly links: Int32Array;
  private readonly valences: Int32Array;

  constructor(private readonly given: Mesh) {
    this.corners = Int32Array.from(given.triangles);
    this.triangleCount = this.corners.length / 3;
    this.firstCorners = new Int32Array(given.vertices.length / 3).fill(-1);
    this.valences = new Int32Array(this.firstCorners.length);
    this.links = new Int32Array(this.corners.length);
    for (let corner = 0; corner < this.corners.length; corner++) this.attach(corner, this.corners[corner]);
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

  /** The two triangles beside the spoke go, and the others pass from the hub to the spoke's end. */
  merge(hub: number, { rim, size }: Fan, spoke: number): void {
    const { corners, fanCorners } = this;
    for (let step = 0; step < size; step++) {
      const own = fanCorners[(spoke + step) % size];
      if (step > 0 && step < size - 1) {
        this.attach(own, rim[spoke]);
        continue;
      }
      for (let turn = 0, corner = own; turn < 3; turn++, corner = nextCorner(corner)) {
        this.valences[corners[corner]]--;
        corners[corner] = -1;
      }
    }
    this.valences[hub] = 0;
    this.triangleCount -= 2;
  }

  toMesh(): Mesh {
    const mesh: Mesh = { kind: "mesh", vertices: [], triangles: [] };
    const numbers = new Int32Array(this.valences.length).fill(-1);
    for (const vertex of this.corners) {
      if (vertex < 0) continue;
      if (numbers[vertex] < 0)
        numbers[vertex] = mesh.vertices.push(...this.given.vertices.slice(3 * vertex, 3 * vertex + 3)) / 3 - 1;
      mesh.triangles.push(numbers[vertex]);
    }
    return mesh;
  }

  private attach(corner: number, vertex: number): void {
    this.corners[corner] = vertex;
    this.links[corner] = this.firstCorners[vertex];
    this.firstCorners[vertex] = corner;
    this.valences[vertex]++;
  }
}
