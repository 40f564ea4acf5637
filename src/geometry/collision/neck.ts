// A round container that is wider than its period opens into its images. The rim of each opening is an edge that its
// surface lacks: two corners in 2D, and in 3D a polygon on an ellipse.

import { square } from "../../math/arithmetic.js";
import { cos, sin } from "../../math/elementary.js";
import { AXES, Vector } from "../vector.js";
import { createFeature, createLine, type Feature, towards } from "./feature.js";
import type { PeriodicCuts } from "./periodic-cuts.js";
import { buildSphereTree, featuresOf, type SphereNode } from "./sphere-tree.js";
import type { PlacedSurface } from "./surface.js";

/** The polygon lies within 0.03% of the rim's radius. */
const CORNERS = 128;

/** Where a hollow ellipsoid meets the plane outward · x = level, beyond which it is cut off. */
function rimFeatures(centre: Vector, squares: Vector, outward: Vector, level: number, dimension: number): Feature[] {
  // Divided by the semi-axes, the ellipsoid is the unit sphere, and the rim a circle about `pole`.
  const semiAxes = new Vector(Math.sqrt(squares.x), Math.sqrt(squares.y), Math.sqrt(squares.z));
  const pole = outward.clone().multiply(semiAxes);
  const height = (level - outward.dot(centre)) / pole.length();
  if (Math.abs(height) >= 1) return [];
  const tangent = new Vector().across(pole.normalise(), dimension);
  const otherTangent = new Vector().cross(pole, tangent);
  const inverseSquares = new Vector(1 / squares.x, 1 / squares.y, dimension === 3 ? 1 / squares.z : 0);
  const count = dimension === 3 ? CORNERS : 2;
  const corners = Array.from({ length: count }, (_, index) => {
    const angle = (2 * Math.PI * index) / count;
    const corner = tangent.clone().scale(cos(angle));
    if (dimension === 3) corner.add(otherTangent, sin(angle));
    corner.scale(Math.sqrt(1 - square(height))).add(pole, height);
    return corner.multiply(semiAxes).add(centre);
  });
  /** The solid is a wedge between the cut and the wall. */
  const limitsAt = (point: Vector): Vector[] => {
    const intoWall = point.clone().add(centre, -1).multiply(inverseSquares).normalise();
    const alongCut = intoWall.clone().flatten(outward).normalise();
    const alongWall = outward.clone().scale(-1).flatten(intoWall).normalise();
    return [alongCut.clone().add(alongWall).normalise(), alongCut, alongWall];
  };
  return corners.flatMap((corner, index) => {
    if (dimension === 2) return [createFeature("point", corner, { limits: limitsAt(corner) })];
    const [before, next] = [corners[(index + count - 1) % count], corners[(index + 1) % count]];
    const limits = [...limitsAt(corner), towards(corner, before), towards(corner, next)];
    const middle = corner.clone().add(next).scale(0.5);
    return [createFeature("point", corner, { limits }), createLine(corner, next, { limits: limitsAt(middle) })];
  });
}

/** The last tree of each container, and the pose that it is for. */
const known = new WeakMap<PlacedSurface, { pose: number[]; tree: SphereNode }>();

/** An obstacle's tree of features, with the rims that it has as it now lies. */
export function treeWithNecks(obstacle: PlacedSurface, { domain, axes }: PeriodicCuts): SphereNode {
  const { surface, position, rotation } = obstacle;
  const { feature } = surface.tree;
  if (!feature?.isHollow || !feature.squares) return surface.tree;
  const pose = [position.x, position.y, position.z, ...rotation];
  const last = known.get(obstacle);
  if (last?.pose.every((value, index) => Object.is(value, pose[index]))) return last.tree;
  const { centre, squares } = feature;
  const features = axes.flatMap((axis) =>
    [-1, 1].flatMap((sign) => {
      const face = domain.origin[axis] + (sign > 0 ? domain.size[axis] : 0);
      const outward = AXES[axis].clone().scale(sign).transformBack(rotation);
      return rimFeatures(centre, squares, outward, sign * (face - position.along(axis)), domain.dimension);
    }),
  );
  const tree = buildSphereTree(featuresOf([feature, ...features]));
  known.set(obstacle, { pose, tree });
  return tree;
}
