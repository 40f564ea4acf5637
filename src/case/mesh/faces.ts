// Turns the faces of OBJ and PLY, which are polygons of numbered vertices, into triangles.
import { InputError } from "../../errors.js";
import { inPlane, planeOf } from "../../geometry/meshes/plane.js";
import { tripleAt } from "../../geometry/meshes/surface.js";
import { TripleList } from "../../geometry/meshes/triple-list.js";
import { normalOf } from "../../geometry/shapes/facets.js";
import { findCrossing, triangulate, turnOf } from "../../geometry/shapes/polygon.js";
import { dot, lengthOf, minus, stepped, unit } from "../../geometry/vector.js";
import type { Triple } from "../../grid/domain.js";
import { checkCount, type RefuseAt } from "./content.js";

const MAX_CORNERS = 10_000;
/** Up to here, the turn of three points is exact. */
const LARGEST_WHOLE = 2 ** 24;
/** How far a repeated corner moves into its face, in those units. */
const NUDGE = 32;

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
    checkCount(this.triangleCount, this.file);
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
      const order = face.length === 3 ? [0, 1, 2] : trianglesOf(face.map((index) => tripleAt(values, index)));
      if (!order)
        throw this.refuse(records[at], "a face crosses itself, or is far from flat. Export the mesh as triangles.");
      for (const corner of order) corners.push(...tripleAt(values, face[corner]));
    }
    return corners.view();
  }
}

/** Three places in the face for each triangle. Undefined if there is no one way to fill it. */
function trianglesOf(face: Triple[]): number[] | undefined {
  if (face.length === 4) {
    // Cut along its outer diagonal, a concave quadrilateral gives two triangles that face each other.
    const [a, b, c, d] = face;
    return dot(normalOf([a, b, c]), normalOf([a, c, d])) >= 0 ? [0, 1, 2, 0, 2, 3] : [0, 1, 3, 1, 2, 3];
  }
  const whole = inWholeNumbers(face);
  const places = [...face.keys()].filter((at) => lengthOf(minus(whole[at], whole[(at + 1) % face.length])) > 0);
  if (places.length < 3) return [];
  const loop = places.map((at) => whole[at]);
  const isLine = loop.every((corner) => turnOf(loop[0], loop[1], corner) === 0);
  if (isLine) return places.slice(2).flatMap((place, at) => [places[0], places[at + 1], place]);
  const simple = parted(loop);
  return (findCrossing(simple) ? undefined : triangulate(simple))?.flat().map((at) => places[at]);
}

/** A face in its own plane. With round-off, a cut through a corner that lies in line could leave the face. */
function inWholeNumbers(face: Triple[]): Triple[] {
  const plane = planeOf(face);
  const flat = face.map((corner) => inPlane(plane, corner));
  const step = Math.max(...flat.flat().map(Math.abs)) / LARGEST_WHOLE || 1;
  return flat.map(([x, y]) => [Math.round(x / step), Math.round(y / step), 0]);
}

/** A face with a hole runs to it and back along one edge. This moves the two sides of that edge apart. */
function parted(loop: Triple[]): Triple[] {
  const visits = new Map<string, number>();
  for (const corner of loop) visits.set(corner.join(), (visits.get(corner.join()) ?? 0) + 1);
  return loop.map((corner, at) => {
    if (visits.get(corner.join()) === 1) return corner;
    const [before, after] = [loop[(at + loop.length - 1) % loop.length], loop[(at + 1) % loop.length]];
    // The face lies to the left of both edges.
    const [x, y] = stepped(unit(minus(corner, before)), 1, unit(minus(after, corner)));
    return [corner[0] - Math.round(NUDGE * y), corner[1] + Math.round(NUDGE * x), 0];
  });
}
