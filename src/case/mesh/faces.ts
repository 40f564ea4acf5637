// Collects and checks the faces of OBJ and PLY, which are polygons of numbered vertices.
import { InputError } from "../../errors.js";
import { triangulateFace } from "../../geometry/meshes/face-triangulation.js";
import { tripleAt } from "../../geometry/meshes/triangles.js";
import { TripleList } from "../../geometry/meshes/triple-list.js";
import { checkTriangleCount, type RefuseAt } from "./content.js";

const MAX_CORNERS = 10_000;

export function withoutFaces(vertices: number, file: string): InputError {
  const cause =
    vertices > 0 ? `this is a point cloud: it has ${vertices} vertices and no faces` : "no faces were found";
  return new InputError(`${file}: ${cause}. Export a surface of triangles or polygons.`);
}

/** Faces may come before their vertices, so they are kept until the file is read. */
export class Faces {
  readonly vertices = new TripleList();
  /** For each face its place, its number of corners, and their vertices. */
  private readonly records: number[] = [];
  private triangleCount = 0;

  /** `firstIndex` is the number that the format gives its first vertex. */
  constructor(
    private readonly file: string,
    private readonly firstIndex: number,
    private readonly refuse: RefuseAt,
  ) {}

  /** `indices` count from 0. Fewer than three have no area. */
  add(indices: number[], place: number): void {
    if (indices.length < 3) return;
    if (indices.length > MAX_CORNERS)
      throw this.refuse(place, `a face has over ${MAX_CORNERS} corners. Export the mesh as triangles.`);
    this.triangleCount += indices.length - 2;
    checkTriangleCount(this.triangleCount, this.file);
    this.records.push(place, indices.length, ...indices);
  }

  /** Nine numbers a triangle. */
  corners(): Float64Array {
    const { records, vertices, firstIndex } = this;
    const [{ values }, count] = [vertices, vertices.length / 3];
    if (records.length === 0) throw withoutFaces(count, this.file);
    const corners = new TripleList(9 * this.triangleCount);
    for (let at = 0; at < records.length; at += 2 + records[at + 1]) {
      const face = records.slice(at + 2, at + 2 + records[at + 1]);
      const missing = face.find((index) => !(Number.isInteger(index) && index >= 0 && index < count));
      if (missing !== undefined) {
        const cause = `a face names vertex ${missing + firstIndex}, but the file has ${count}, numbered from ${firstIndex}`;
        throw this.refuse(records[at], `${cause}. Export it again.`);
      }
      const order = face.length === 3 ? [0, 1, 2] : triangulateFace(face.map((index) => tripleAt(values, index)));
      if (!order)
        throw this.refuse(records[at], "a face crosses itself, or is far from flat. Export the mesh as triangles.");
      for (const corner of order) corners.push(...tripleAt(values, face[corner]));
    }
    return corners.view();
  }
}
