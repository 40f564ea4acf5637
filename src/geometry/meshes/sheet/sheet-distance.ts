// The nearest point of a set of triangles, which need have no inside. Over a face it divides by the normal's squared
// length, where FacetDistance keeps unit normals. The two round differently, and thickened sheets depend on these bits.
import { buildBoxTree } from "../../nearest/box-tree.js";
import { FacetSearch, facetBoxes } from "../../nearest/facet-search.js";
import { setNormal, type Triangles } from "../triangles.js";

export class SheetDistance extends FacetSearch {
  /** After `find`: from the nearest point to the given one. */
  readonly offset = new Float64Array(3);
  private readonly order: Int32Array;
  private readonly normal = new Float64Array(3);
  /** The place of the last answer's triangle, which is a good first guess. */
  private best: number;

  constructor(private readonly sheet: Triangles) {
    const tree = buildBoxTree(facetBoxes({ kind: "mesh", vertices: sheet.points, triangles: sheet.triangles }));
    super(tree);
    this.order = tree.order;
    this.best = tree.order.indexOf(0);
  }

  /** Returns the distance. */
  find(x: number, y: number, z: number): number {
    const { query } = this;
    query[0] = x;
    query[1] = y;
    query[2] = z;
    query[3] = Infinity;
    this.tryFacet(this.best);
    this.findNearest();
    return Math.sqrt(query[3]);
  }

  protected tryFacet(place: number): void {
    const { query, normal, offset } = this;
    const { points, triangles } = this.sheet;
    const first = 3 * this.order[place];
    const least = query[3];
    setNormal(normal, points, triangles[first], triangles[first + 1], triangles[first + 2]);
    const square = normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2];
    let height = 0;
    for (let axis = 0; axis < 3; axis++) height += normal[axis] * (query[axis] - points[3 * triangles[first] + axis]);
    if (height * height > least * square) return;
    let isOverFace = true;
    for (let corner = 0; corner < 3; corner++) {
      const from = 3 * triangles[first + corner];
      const to = 3 * triangles[first + ((corner + 1) % 3)];
      const u = points[to] - points[from];
      const v = points[to + 1] - points[from + 1];
      const w = points[to + 2] - points[from + 2];
      const x = query[0] - points[from];
      const y = query[1] - points[from + 1];
      const z = query[2] - points[from + 2];
      const length = u * u + v * v + w * w;
      const inward = normal[0] * (v * z - w * y) + normal[1] * (w * x - u * z) + normal[2] * (u * y - v * x);
      // The normal of a sliver is noise, so it counts as its edges.
      if (inward > 0 && square > 1e-18 * length * length) continue;
      isOverFace = false;
      this.tryEdge(points, from, to, offset);
    }
    if (isOverFace) {
      for (let axis = 0; axis < 3; axis++) normal[axis] = (normal[axis] * height) / square;
      query[3] = Math.min(least, normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
      if (query[3] < least) for (let axis = 0; axis < 3; axis++) offset[axis] = normal[axis];
    }
    if (query[3] < least) this.best = place;
  }
}
