// Outlines made of flat facets: the edges of a polygon, or the triangles of a mesh.
import { perAxis, type Triple } from "../../grid/domain.js";
import { boundsOf } from "../bounds.js";
import { areaAndVolumeOf, tripleAt } from "../meshes/triangles.js";
import { cross, lengthOf, minus, writeCross } from "../vector.js";
import { type Faceted, MOMENT_AXES, type SecondMoments, type Shape, uniformShape } from "./shape.js";

/** An outline, or triangles in typed arrays that need not enclose anything. */
export type Facets = Faceted | { kind: "mesh"; vertices: Float64Array; triangles: Int32Array };

/** A mesh of up to this many triangles is cheap enough without the measures that larger ones get. */
export const SMALL_MESH = 10_000;

export function dimensionOf({ kind }: Faceted): 2 | 3 {
  return kind === "mesh" ? 3 : 2;
}

export function facetCount(outline: Facets): number {
  return outline.kind === "mesh" ? outline.triangles.length / 3 : outline.vertices.length / 2;
}

export function vertexOf({ kind, vertices }: Faceted, index: number): Triple {
  return kind === "mesh" ? tripleAt(vertices, index) : [vertices[2 * index], vertices[2 * index + 1], 0];
}

export function cornersOf(outline: Faceted, facet: number): Triple[] {
  const indices =
    outline.kind === "mesh"
      ? outline.triangles.slice(3 * facet, 3 * facet + 3)
      : [facet, (facet + 1) % facetCount(outline)];
  return indices.map((index) => vertexOf(outline, index));
}

/** As cornersOf, for loops over all facets: writes nine numbers. A polygon's edge repeats its end. */
export function readCorners(outline: Facets, facet: number, target: Float64Array): void {
  const { vertices } = outline;
  for (let corner = 0; corner < 3; corner++) {
    const at =
      outline.kind === "mesh"
        ? 3 * outline.triangles[3 * facet + corner]
        : (2 * (facet + Math.min(corner, 1))) % vertices.length;
    target[3 * corner] = vertices[at];
    target[3 * corner + 1] = vertices[at + 1];
    target[3 * corner + 2] = outline.kind === "mesh" ? vertices[at + 2] : 0;
  }
}

/** It points outward. Its length is that of an edge, or twice the area of a triangle. */
export function normalOf([first, second, third]: Triple[]): Triple {
  return cross(minus(second, first), third ? minus(third, first) : [0, 0, 1]);
}

/** Of a polygon, its perimeter. */
export function areaOf(outline: Faceted): number {
  if (outline.kind === "mesh") return areaAndVolumeOf({ points: outline.vertices, triangles: outline.triangles }).area;
  let sum = 0;
  for (let edge = 0; edge < facetCount(outline); edge++) sum += lengthOf(normalOf(cornersOf(outline, edge)));
  return sum;
}

export function middleOf(points: Triple[]): Triple {
  return perAxis((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

/**
 * Each facet and an apex span a simplex of signed volume V. In d dimensions, with corners v measured from the apex and
 * their sum s, ∫x = V s/(d + 1) and ∫xy = V (Σ vₓvᵧ + sₓsᵧ)/((d + 1)(d + 2)).
 */
export function massPropertiesOf(outline: Faceted): { volume: number; centroid: Triple; moments: SecondMoments } {
  const dimension = dimensionOf(outline);
  const { low, high } = boundsOf(outline.vertices, dimension);
  const apex = middleOf([low, high]);
  const [first, second] = [new Float64Array(3), new Float64Array(6)];
  const [corners, spokes, normal, sum] = [9, 6, 3, 3].map((length) => new Float64Array(length));
  let volume = 0;
  for (let facet = 0; facet < facetCount(outline); facet++) {
    readCorners(outline, facet, corners);
    for (let at = 0; at < 9; at++) corners[at] = at < 3 * dimension ? corners[at] - apex[at % 3] : 0;
    for (let axis = 0; axis < 3; axis++) {
      spokes[axis] = corners[3 + axis] - corners[axis];
      spokes[3 + axis] = dimension === 3 ? corners[6 + axis] - corners[axis] : Number(axis === 2);
      sum[axis] = dimension * ((corners[axis] + corners[3 + axis] + corners[6 + axis]) / dimension);
    }
    writeCross(normal, 0, spokes, 0, spokes, 3);
    const part = (corners[0] * normal[0] + corners[1] * normal[1] + corners[2] * normal[2]) / (dimension === 3 ? 6 : 2);
    volume += part;
    for (let axis = 0; axis < 3; axis++) first[axis] += (part * sum[axis]) / (dimension + 1);
    for (let at = 0; at < 6; at++) {
      const one = MOMENT_AXES[at][0];
      const other = MOMENT_AXES[at][1];
      let products = sum[one] * sum[other];
      for (let corner = 0; corner < 3 * dimension; corner += 3)
        products += corners[corner + one] * corners[corner + other];
      second[at] += (part * products) / ((dimension + 1) * (dimension + 2));
    }
  }
  const offset = perAxis((axis) => first[axis] / volume);
  const moments = MOMENT_AXES.map(([one, other], at) => second[at] / volume - offset[one] * offset[other]);
  return { volume, centroid: perAxis((axis) => apex[axis] + offset[axis]), moments: moments as SecondMoments };
}

/** A solid of uniform density, with its vertices moved to put the centroid at the origin. */
export function facetedShape(given: Faceted): { shape: Shape; givenCentroid: Triple } {
  const dimension = dimensionOf(given);
  const { volume, centroid, moments } = massPropertiesOf(given);
  const vertices = given.vertices.map((coordinate, at) => coordinate - centroid[at % dimension]);
  return { shape: uniformShape({ ...given, vertices }, dimension, volume, moments), givenCentroid: centroid };
}
