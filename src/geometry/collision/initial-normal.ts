// Normals from which to look for the closest points of two features. They depend on the positions alone.

import { invertSymmetric, Vector } from "../vector.js";
import type { ClosestPair } from "./closest-pair.js";
import type { ClosestPoint } from "./closest-point.js";
import type { Feature } from "./feature.js";

/** Near the ends of the three axes, and off every plane of symmetry, where the gap may have a saddle. */
const ENDS = [new Vector(1, 0.13, 0.07), new Vector(-0.11, 1, 0.17), new Vector(0.19, -0.05, 1)];
/** A line counts as an ellipsoid this many times longer than the rest, and nothing as that much thinner. */
const SLENDERNESS = 1e4;

const scratch = new Vector();
const matrix = new Float64Array(9);

function isOblong({ squares, role }: Feature): boolean {
  if (!squares || role === "side") return false;
  return role === "rim" || squares.x !== squares.y || (squares.z !== 0 && squares.z !== squares.x);
}

/** A long body can touch a hollow at each of its ends. */
export function initialNormalCount(first: Feature, second: Feature): number {
  const inHollow = (first.isHollow || second.isHollow) && first.squares && second.squares;
  return inHollow && (isOblong(first) || isOblong(second)) ? 2 * ENDS.length : 1;
}

/** Adds weight · v vᵀ to the upper half of the matrix, which is all that its inversion reads. */
function addSquare(weight: number, x: number, y: number, z: number): void {
  matrix[0] += weight * x * x;
  matrix[1] += weight * x * y;
  matrix[2] += weight * x * z;
  matrix[4] += weight * y * y;
  matrix[5] += weight * y * z;
  matrix[8] += weight * z * z;
}

/** Adds the feature's ellipsoid over its size, which it returns. */
function addEllipsoid({ feature: { squares }, body: { rotation } }: ClosestPoint): number {
  if (!squares) return 0;
  const size = Math.sqrt(squares.x + squares.y + squares.z);
  for (let axis = 0; axis < 3; axis++)
    addSquare(squares.along(axis) / size, rotation[axis], rotation[3 + axis], rotation[6 + axis]);
  return size;
}

/** The normal of the one ellipsoid that stands for the sum of the two features, given the offset of their centres. */
function startOutside({ first, second, normal }: ClosestPair): void {
  for (let index = 0; index < 9; index++) matrix[index] = 0;
  const size = addEllipsoid(first) + addEllipsoid(second);
  const { x, y, z } = (first.feature.form === "line" ? first : second).directionOf(scratch);
  addSquare(SLENDERNESS * size, x, y, z);
  for (let axis = 0; axis < 3; axis++) matrix[4 * axis] += size / SLENDERNESS;
  normal.transform(invertSymmetric(matrix));
}

/** The hollow's normal near one end of the other feature, given the offset of their centres. */
function startInside({ first, second, normal }: ClosestPair, index: number): void {
  const [hollow, inner, sign] = first.feature.isHollow ? [first, second, -1] : [second, first, 1];
  const { squares } = inner.feature;
  if (squares && initialNormalCount(first.feature, second.feature) > 1) {
    scratch.set(Math.sqrt(squares.x), Math.sqrt(squares.y), Math.sqrt(squares.z)).multiply(ENDS[index >> 1]);
    normal.add(scratch.transform(inner.body.rotation), index & 1 ? sign : -sign);
  }
  const { x, y, z } = hollow.feature.squares as Vector;
  normal.transformBack(hollow.body.rotation).multiply(scratch.set(-1 / x, -1 / y, z === 0 ? 0 : -1 / z));
  // At the very centre, any way is as good.
  if (normal.length() === 0) normal.set(1, 0, 0);
  normal.transform(hollow.body.rotation);
}

/** Sets the normal to the initial one with this index. Returns false if the features give none. */
export function setInitialNormal(pair: ClosestPair, index: number): boolean {
  const { first, second, normal } = pair;
  const [one, other] = [first.feature, second.feature];
  if (one.form === "plane" || other.form === "plane") return true;
  if (one.form === "line" && other.form === "line" && !one.squares && !other.squares) {
    normal.copy(one.limits[0]).transform(first.body.rotation);
    normal.add(scratch.copy(other.limits[0]).transform(second.body.rotation), -1);
    return true;
  }
  pair.betweenOf(normal).add(first.centreOf(scratch)).add(second.centreOf(scratch), -1);
  if (one.isHollow || other.isHollow) startInside(pair, index);
  else if (isOblong(one) || isOblong(other)) startOutside(pair);
  if (one.form !== other.form) normal.flatten((one.form === "line" ? first : second).directionOf(scratch));
  return normal.normalise().length() > 0;
}
