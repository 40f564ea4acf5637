import { square, wholePower } from "../../math/arithmetic.js";
import { cbrt } from "../../math/elementary.js";
import { times } from "../vector.js";
import type { Outline, SecondMoments, Shape } from "./shape.js";

/** Of the sphere, or the disc, with the same volume. */
export function equivalentDiameter({ outline, volume, dimension }: Shape): number {
  if (outline.kind === "ball") return 2 * outline.radius;
  return dimension === 2 ? Math.sqrt((4 * volume) / Math.PI) : cbrt((6 * volume) / Math.PI);
}

export function scaledOutline<Kind extends Outline>(outline: Kind, factor: number): Kind {
  if (outline.kind === "ball") return { ...outline, radius: factor * outline.radius };
  if (outline.kind === "ellipsoid") return { ...outline, semiAxes: times(outline.semiAxes, factor) };
  if (outline.kind === "box") return { ...outline, size: times(outline.size, factor) };
  if (outline.kind === "cylinder")
    return { ...outline, radius: factor * outline.radius, length: factor * outline.length };
  return { ...outline, vertices: outline.vertices.map((coordinate) => factor * coordinate) };
}

export function scaledShape(shape: Shape, factor: number): Shape {
  const moments = (given: SecondMoments): SecondMoments => given.map((each) => square(factor) * each) as SecondMoments;
  return {
    ...shape,
    outline: scaledOutline(shape.outline, factor),
    centre: times(shape.centre, factor),
    centroid: times(shape.centroid, factor),
    volume: shape.volume * wholePower(factor, shape.dimension),
    volumeMoments: moments(shape.volumeMoments),
    massMoments: moments(shape.massMoments),
  };
}
