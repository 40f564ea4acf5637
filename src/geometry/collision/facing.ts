// A corner, an edge or a face touches only what lies along one of its normals. Between two fine meshes, that rules out
// nearly all of the pairs of features that are close enough.

import { Vector } from "../vector.js";
import { CONCAVE_MARGIN, CONVEX_MARGIN } from "./closest-point.js";
import { type Feature, TILT } from "./feature.js";

const offset = new Vector();

/** A sphere around some of the other body's features, in the axes of the feature's body. */
export interface Target {
  centre: Vector;
  radius: number;
  /** The gaps that count lie from −depth to `limit`. */
  depth: number;
  limit: number;
  /** The pair's smaller half-width. */
  width: number;
}

/** False if no point p + gap · n, with p on the feature and n one of its normals, can be the other body's. */
export function faces(feature: Feature, { centre, radius, depth, limit, width }: Target): boolean {
  // Only a corner meets faces, whose points may lie well beyond their borders.
  const reach = radius + (feature.form === "point" ? CONCAVE_MARGIN : CONVEX_MARGIN) * width;
  for (const { direction, offset: end, isConcave } of feature.borders) {
    if (direction.dot(centre) - end > reach + (isConcave ? CONCAVE_MARGIN : CONVEX_MARGIN) * width) return false;
  }
  const distance = offset.difference(centre, feature.centre).length();
  if (feature.form === "plane") return feature.direction.dot(offset) + reach >= -depth;
  let isAhead = true;
  let isBehind = distance - reach - feature.radius <= depth;
  const most = TILT * Math.min(limit, distance + reach);
  const least = -TILT * depth;
  for (const each of feature.limits) {
    const along = each.dot(offset);
    if (along - reach > most) isAhead = false;
    if (along + reach < least) isBehind = false;
  }
  return isAhead || isBehind;
}
