// The nearest point of a set of triangles, which need have no inside.
import { type BoxTree, buildBoxTree } from "../../nearest/box-tree.js";
import { setNormal, type Triangles } from "../surface.js";

export class Nearest {
  /** After `find`: from the nearest point to the given one. */
  readonly offset = new Float64Array(3);
  private readonly tree: BoxTree;
  private readonly point = new Float64Array(3);
  private readonly normal = new Float64Array(3);
  private readonly trial = new Float64Array(3);
  /** The least squared distance so far. */
  private least = 0;
  /** The last answer's triangle, which is a good first guess. */
  private best = 0;

  constructor(private readonly sheet: Triangles) {
    const { points, triangles } = sheet;
    const boxes = new Float64Array(2 * triangles.length).map((_, at) => {
      const first = 3 * Math.floor(at / 6);
      const along = (corner: number): number => points[3 * triangles[first + corner] + (at % 3)];
      return (at % 6 < 3 ? Math.min : Math.max)(along(0), along(1), along(2));
    });
    this.tree = buildBoxTree(boxes);
  }

  /** Returns the distance. */
  find(x: number, y: number, z: number): number {
    this.point[0] = x;
    this.point[1] = y;
    this.point[2] = z;
    this.least = Infinity;
    this.tryTriangle(this.best);
    this.descend(0);
    return Math.sqrt(this.least);
  }

  private descend(node: number): void {
    const { links, order } = this.tree;
    const first = links[2 * node];
    const count = links[2 * node + 1];
    for (let place = first; place < first + count; place++) this.tryTriangle(order[place]);
    if (count > 0) return;
    const left = this.squareToBox(first);
    const right = this.squareToBox(first + 1);
    if (Math.min(left, right) < this.least) this.descend(left < right ? first : first + 1);
    if (Math.max(left, right) < this.least) this.descend(left < right ? first + 1 : first);
  }

  private squareToBox(node: number): number {
    const { point } = this;
    const { boxes } = this.tree;
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = boxes[6 * node + axis] - point[axis];
      const above = point[axis] - boxes[6 * node + 3 + axis];
      if (below > 0) square += below * below;
      else if (above > 0) square += above * above;
    }
    return square;
  }

  private tryTriangle(index: number): void {
    const { point, normal, trial } = this;
    const { points, triangles } = this.sheet;
    setNormal(normal, points, triangles[3 * index], triangles[3 * index + 1], triangles[3 * index + 2]);
    const square = normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
    let height = 0;
    for (let axis = 0; axis < 3; axis++)
      height += normal[axis] * (point[axis] - points[3 * triangles[3 * index] + axis]);
    if (height * height > this.least * square) return;
    let isOverFace = true;
    for (let corner = 0; corner < 3; corner++) {
      const from = 3 * triangles[3 * index + corner];
      const to = 3 * triangles[3 * index + ((corner + 1) % 3)];
      const u = points[to] - points[from];
      const v = points[to + 1] - points[from + 1];
      const w = points[to + 2] - points[from + 2];
      const x = point[0] - points[from];
      const y = point[1] - points[from + 1];
      const z = point[2] - points[from + 2];
      const length = u * u + v * v + w * w;
      const inward = normal[0] * (v * z - w * y) + normal[1] * (w * x - u * z) + normal[2] * (u * y - v * x);
      // The normal of a sliver is noise, so it counts as its edges.
      if (inward > 0 && square > 1e-18 * length * length) continue;
      isOverFace = false;
      const projection = x * u + y * v + z * w;
      const share = projection <= 0 ? 0 : projection >= length ? 1 : projection / length;
      trial[0] = x - share * u;
      trial[1] = y - share * v;
      trial[2] = z - share * w;
      this.offer(index);
    }
    if (!isOverFace) return;
    for (let axis = 0; axis < 3; axis++) trial[axis] = (normal[axis] * height) / square;
    this.offer(index);
  }

  private offer(index: number): void {
    const { trial, offset } = this;
    const square = trial[0] * trial[0] + trial[1] * trial[1] + trial[2] * trial[2];
    if (square >= this.least) return;
    this.least = square;
    this.best = index;
    for (let axis = 0; axis < 3; axis++) offset[axis] = trial[axis];
  }
}
