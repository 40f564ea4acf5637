// Outlines made of flat facets: the edges of a polygon, or the triangles of a mesh.
import { perAxis, type Triple } from "../grid/domain.js";
import { evenShape, MOMENT_AXES, type Outline, type SecondMoments, type Shape } from "./shape.js";
import { cross, dot, minus } from "./vector.js";

export type Faceted = Extract<Outline, { kind: "polygon" | "mesh" }>;

export function dimensionOf({ kind }: Faceted): 2 | 3 {
  return kind === "mesh" ? 3 : 2;
}

export function facetCount(outline: Faceted): number {
  return outline.kind === "mesh" ? outline.triangles.length / 3 : outline.vertices.length / 2;
}

export function vertexOf({ kind, vertices }: Faceted, index: number): Triple {
  if (kind === "polygon") return [vertices[2 * index], vertices[2 * index + 1], 0];
  return [vertices[3 * index], vertices[3 * index + 1], vertices[3 * index + 2]];
}

export function cornersOf(outline: Faceted, facet: number): Triple[] {
  const indices =
    outline.kind === "mesh"
      ? outline.triangles.slice(3 * facet, 3 * facet + 3)
      : [facet, (facet + 1) % facetCount(outline)];
  return indices.map((index) => vertexOf(outline, index));
}

/** It points outward. Its length is that of an edge, or twice the area of a triangle. */
export function normalOf([first, second, third]: Triple[]): Triple {
  return cross(minus(second, first), third ? minus(third, first) : [0, 0, 1]);
}

export function middleOf(points: Triple[]): Triple {
  return perAxis((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
}

/** The corners of the box around points given by `dimension` numbers each. */
export function boundsOf(coordinates: readonly number[], dimension: number): { low: Triple; high: Triple } {
  const low = perAxis((axis) => (axis < dimension ? Infinity : 0));
  const high = perAxis((axis) => (axis < dimension ? -Infinity : 0));
  for (let at = 0; at < coordinates.length; at++) {
    low[at % dimension] = Math.min(low[at % dimension], coordinates[at]);
    high[at % dimension] = Math.max(high[at % dimension], coordinates[at]);
  }
  return { low, high };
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
  let volume = 0;
  for (let facet = 0; facet < facetCount(outline); facet++) {
    const corners = cornersOf(outline, facet).map((corner) => minus(corner, apex));
    const part = dot(corners[0], normalOf(corners)) / (dimension === 3 ? 6 : 2);
    const sum = middleOf(corners).map((mean) => dimension * mean);
    volume += part;
    for (let axis = 0; axis < 3; axis++) first[axis] += (part * sum[axis]) / (dimension + 1);
    MOMENT_AXES.forEach(([one, other], at) => {
      const products = corners.reduce((total, corner) => total + corner[one] * corner[other], sum[one] * sum[other]);
      second[at] += (part * products) / ((dimension + 1) * (dimension + 2));
    });
  }
  const offset = perAxis((axis) => first[axis] / volume);
  const moments = MOMENT_AXES.map(([one, other], at) => second[at] / volume - offset[one] * offset[other]);
  return { volume, centroid: perAxis((axis) => apex[axis] + offset[axis]), moments: moments as SecondMoments };
}

/** A solid of even density, with its vertices moved to put the centroid at the origin. `home` is where that was. */
export function facetedShape(given: Faceted): { shape: Shape; home: Triple } {
  const dimension = dimensionOf(given);
  const { volume, centroid, moments } = massPropertiesOf(given);
  const vertices = given.vertices.map((coordinate, at) => coordinate - centroid[at % dimension]);
  return { shape: evenShape({ ...given, vertices }, dimension, volume, moments), home: centroid };
}
