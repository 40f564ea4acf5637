// The features of a polygon. A concave corner touches nothing that its sides do not, and is left out.

import { AXES, Vector } from "../vector.js";
import { borderAt, createFace, createFeature, type Feature, FLAT, towards } from "./feature.js";

/** The solid is on the left of the path through the corners. `thickness` is as for a Polyhedron. */
export function polygonFeatures(corners: Vector[]): { features: Feature[]; thickness: number } {
  const cornerAt = (index: number): Vector => corners[(index + corners.length) % corners.length];
  const sideFrom = (index: number): Vector => towards(cornerAt(index), cornerAt(index + 1));
  const isConcave = (index: number): boolean => new Vector().cross(sideFrom(index - 1), sideFrom(index)).z < -FLAT;
  const features: Feature[] = [];
  let area = 0;
  let moment = 0;
  for (const [index, corner] of corners.entries()) {
    const [before, side, next] = [sideFrom(index - 1), sideFrom(index), cornerAt(index + 1)];
    const face = createFace([corner, next], new Vector().cross(side, AXES[2]));
    face.borders.push(borderAt(next, side, isConcave(index + 1)));
    face.borders.push(borderAt(corner, side.clone().scale(-1), isConcave(index)));
    features.push(face);
    area += corner.distanceTo(next);
    moment += corner.distanceTo(next) * face.direction.dot(corner);
    if (before.distanceTo(side) <= FLAT || isConcave(index)) continue;
    const limits = [towards(before, side), side, before.scale(-1)];
    features.push(createFeature("point", corner, { limits }));
  }
  return { features, thickness: Math.abs(moment) / area };
}
