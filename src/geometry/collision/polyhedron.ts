// The features of a flat-sided solid. Concave edges and corners touch nothing that their faces do not, and are left out.
import { cached } from "../../cached.js";
import { atan2 } from "../../math/elementary.js";
import { sortedBy } from "../counting-sort.js";
import { twinsOf } from "../meshes/sides.js";
import { AXES, Vector } from "../vector.js";
import { borderAt, createFace, createFeature, createLine, type Feature, FLAT, towards } from "./feature.js";
import type { Features } from "./sphere-tree.js";

const [first, second, third, fourth] = Array.from({ length: 4 }, () => new Vector());

/** Its features are its faces, then its convex edges, then the corners of those. */
export class Polyhedron implements Features {
  readonly spheres: Float64Array;
  /** Dimension · volume / area: the radius of a sphere, half the edge of a cube, and small for thin limbs. */
  readonly thickness: number;
  /** For each feature, the face, side or vertex that it is. */
  private readonly sources: Int32Array;
  private readonly faceCount: number;
  private readonly firstCorner: number;
  private readonly normals: Float64Array;
  /** By side: its face, and the vertex at its end. The sides of a face with no area end where they start. */
  private readonly faces: Int32Array;
  private readonly ends: Int32Array;
  private readonly sides: Record<"starts" | "list" | "twins", Int32Array>;
  private readonly made = new Map<number, Vector>();

  /**
   * `points` has three numbers for each vertex. A face is convex, and lists its vertices anticlockwise as seen from the
   * fluid, from corners[starts[face]] on. `starts` ends with the number of corners.
   */
  constructor(
    private readonly points: Float64Array,
    private readonly corners: Int32Array,
    private readonly starts: Int32Array,
  ) {
    const vertexCount = points.length / 3;
    this.normals = new Float64Array(3 * starts.length);
    this.faces = new Int32Array(corners.length);
    this.ends = corners.slice();
    this.sources = new Int32Array(starts.length + corners.length + vertexCount);
    let [count, area, moment] = [0, 0, 0];
    for (let face = 0; face < starts.length - 1; face++) {
      const normal = this.areaOf(face);
      if (normal.length() === 0) continue;
      area += normal.length();
      moment += normal.dot(this.read(first, corners[starts[face]]));
      normal.normalise().write(this.normals, 3 * face);
      this.sources[count++] = face;
      for (let side = starts[face]; side < starts[face + 1]; side++) {
        this.faces[side] = face;
        this.ends[side] = corners[side + 1 < starts[face + 1] ? side + 1 : starts[face]];
      }
    }
    this.thickness = Math.abs(moment) / area;
    this.faceCount = count;
    this.sides = { ...sortedBy(corners, vertexCount), twins: twinsOf(corners, this.ends, vertexCount) };

    const [convex, isListed] = [[] as number[], new Uint8Array(vertexCount)];
    for (let side = 0; side < corners.length; side++) {
      if (corners[side] === this.ends[side] || this.bendAt(side) <= FLAT) continue;
      if (!isListed[corners[side]]) convex.push(corners[side]);
      isListed[corners[side]] = 1;
      if (this.sides.twins[side] < 0 || corners[side] < this.ends[side]) this.sources[count++] = side;
    }
    this.firstCorner = count;
    this.sources.set(convex, count);
    this.spheres = new Float64Array(4 * (count + convex.length));
    for (let index = 0; 4 * index < this.spheres.length; index++) this.enclose(index);
  }

  at(index: number): Feature {
    const source = this.sources[index];
    if (index < this.faceCount) return this.faceAt(source);
    return index < this.firstCorner ? this.edgeAt(source) : this.cornerAt(source);
  }

  /** The features of the faces that pass a test of their number. */
  facesWhere(isWanted: (face: number) => boolean): Feature[] {
    return Array.from(this.sources.subarray(0, this.faceCount).filter(isWanted), (face) => this.faceAt(face));
  }

  private faceAt(face: number): Feature {
    const { corners, starts } = this;
    const own = Array.from(corners.subarray(starts[face], starts[face + 1]), (vertex) => this.vertexAt(vertex));
    const feature = createFace(own, this.normalOf(new Vector(), starts[face]));
    for (const [index, corner] of own.entries()) {
      const side = starts[face] + index;
      feature.borders.push(borderAt(corner, this.acrossOf(new Vector(), side), this.bendAt(side) < -FLAT));
    }
    return feature;
  }

  private edgeAt(side: number): Feature {
    const [start, end] = [this.vertexAt(this.corners[side]), this.vertexAt(this.ends[side])];
    const twin = this.sides.twins[side];
    const inOwn = this.acrossOf(new Vector(), side).scale(-1);
    const inOther = twin < 0 ? inOwn.clone() : new Vector().cross(towards(start, end), this.normalOf(first, twin));
    return createLine(start, end, { limits: [inOwn.clone().add(inOther).normalise(), inOwn, inOther] });
  }

  private cornerAt(vertex: number): Feature {
    const { starts, list } = this.sides;
    const limits = [new Vector()];
    for (const side of list.subarray(starts[vertex], starts[vertex + 1])) {
      if (this.ends[side] === vertex) continue;
      limits[0].add(this.normalOf(first, side), -1);
      limits.push(towards(this.vertexAt(vertex), this.read(first, this.ends[side])));
    }
    limits[0].normalise();
    return createFeature("point", this.vertexAt(vertex), { limits });
  }

  /** Sets the sphere that the feature will have. */
  private enclose(index: number): void {
    const { corners, starts, spheres } = this;
    const source = this.sources[index];
    if (index >= this.firstCorner) this.read(first, source);
    else if (index >= this.faceCount) {
      spheres[4 * index + 3] = this.read(first, corners[source]).distanceTo(this.read(second, this.ends[source])) / 2;
      first.add(second).scale(0.5);
    } else {
      first.set(0, 0, 0);
      for (let side = starts[source]; side < starts[source + 1]; side++)
        first.add(this.read(second, corners[side]), 1 / (starts[source + 1] - starts[source]));
      for (let side = starts[source]; side < starts[source + 1]; side++)
        spheres[4 * index + 3] = Math.max(spheres[4 * index + 3], this.read(second, corners[side]).distanceTo(first));
    }
    first.write(spheres, 4 * index);
  }

  /** Along the normal, in a vector that the next call overwrites. */
  private areaOf(face: number): Vector {
    const { corners, starts } = this;
    this.read(first, corners[starts[face]]);
    fourth.set(0, 0, 0);
    for (let side = starts[face] + 2; side < starts[face + 1]; side++) {
      this.read(second, corners[side - 1]).add(first, -1);
      fourth.add(second.cross(second, this.read(third, corners[side]).add(first, -1)), 0.5);
    }
    return fourth;
  }

  /** In its face's plane, the unit vector that leaves the face over a side. */
  private acrossOf(target: Vector, side: number): Vector {
    this.read(target, this.ends[side]).add(this.read(first, this.corners[side]), -1).normalise();
    return target.cross(target, this.normalOf(first, side));
  }

  /** Positive if convex. An edge with no face beyond it, as beside a triangle of no area, counts as a knife's. */
  private bendAt(side: number): number {
    const twin = this.sides.twins[side];
    if (twin < 0) return Math.PI;
    const beyond = this.normalOf(third, twin);
    return atan2(this.acrossOf(second, side).dot(beyond), this.normalOf(first, side).dot(beyond));
  }

  private normalOf(target: Vector, side: number): Vector {
    return target.read(this.normals, 3 * this.faces[side]);
  }

  private read(target: Vector, vertex: number): Vector {
    return target.read(this.points, 3 * vertex);
  }

  /** Features that share a vertex share the object. */
  private vertexAt(vertex: number): Vector {
    return cached(this.made, vertex, () => this.read(new Vector(), vertex));
  }
}

/** A prism about the z axis. Its two ends are the first features. */
export function prismFeatures(corners: Vector[], halfLength: number): Feature[] {
  const count = corners.length;
  const low = corners.map((_, index) => index);
  const vertices = [-halfLength, halfLength].flatMap((z) => corners.map((corner) => corner.clone().add(AXES[2], z)));
  const sides = low.flatMap((index) => [index, (index + 1) % count, count + ((index + 1) % count), count + index]);
  const prism = new Polyhedron(
    Float64Array.from(vertices.flatMap(({ x, y, z }) => [x, y, z])),
    Int32Array.of(...low.toReversed(), ...low.map((index) => count + index), ...sides),
    Int32Array.of(0, count, ...low.map((index) => 2 * count + 4 * index), 6 * count),
  );
  return Array.from({ length: prism.spheres.length / 4 }, (_, index) => prism.at(index));
}
