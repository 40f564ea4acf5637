// Signed distances and mass properties of the outlines that have formulas. Distances are negative inside.

import { perAxis, type Triple } from "../../grid/domain.js";
import { square, wholePower } from "../../math/arithmetic.js";
import { type Faceted, type Outline, type SecondMoments, type Shape, uniformShape } from "./shape.js";

export type Primitive = Exclude<Outline, Faceted>;
export type Distance = (x: number, y: number, z: number) => number;

export function isPrimitive(outline: Outline): outline is Primitive {
  return outline.kind !== "polygon" && outline.kind !== "mesh";
}

/** Half the outline's extent along each axis. */
export function halfSizeOf(outline: Primitive, dimension: number): Triple {
  if (outline.kind === "ball") return perAxis((axis) => (axis < dimension ? outline.radius : 0));
  if (outline.kind === "ellipsoid") return outline.semiAxes;
  if (outline.kind === "box") return perAxis((axis) => outline.size[axis] / 2);
  outline.kind satisfies "cylinder";
  return [outline.radius, outline.radius, outline.length / 2];
}

/** The distance from a product of slabs, given how far a point is beyond each. */
function beyondSlabs(first: number, second: number, third: number): number {
  const largest = Math.max(first, second, third);
  if (largest <= 0) return largest;
  return Math.sqrt(square(Math.max(first, 0)) + square(Math.max(second, 0)) + square(Math.max(third, 0)));
}

/**
 * The nearest point of an ellipsoid is aᵢ²xᵢ/(eᵢ + s), where eᵢ is aᵢ² less the least such square, and s > 0 solves
 * Σ (aᵢxᵢ/(eᵢ + s))² = 1. That sum to the power −½ is concave in s, so Newton's method rises to the root.
 */
function ellipsoidDistance(semiAxes: Triple, dimension: number): Distance {
  const [a, b] = semiAxes;
  const c = dimension === 3 ? semiAxes[2] : Math.max(a, b);
  const least = Math.min(a, b, c);
  const [excessA, excessB, excessC] = [a, b, c].map((axis) => axis * axis - least * least);
  // On a plane of symmetry the root can be 0, so points are kept just off those.
  const tiny = 1e-12 * least;
  return (x, y, z) => {
    const first = a * Math.max(Math.abs(x), tiny);
    const second = b * Math.max(Math.abs(y), tiny);
    const third = dimension === 3 ? c * Math.max(Math.abs(z), tiny) : 0;
    let root = Math.max(first - excessA, second - excessB, third - excessC);
    for (let pass = 0; pass < 80; pass++) {
      const u = square(first / (excessA + root));
      const v = square(second / (excessB + root));
      const w = square(third / (excessC + root));
      const sum = u + v + w;
      if (sum < 1 + 1e-14) break;
      root += (sum * (Math.sqrt(sum) - 1)) / (u / (excessA + root) + v / (excessB + root) + w / (excessC + root));
    }
    const slopes =
      square(first / (a * (excessA + root))) +
      square(second / (b * (excessB + root))) +
      square(third / (c * (excessC + root)));
    return (root - least * least) * Math.sqrt(slopes);
  };
}

export function primitiveDistance(outline: Primitive, dimension: number): Distance {
  const [a, b, c] = halfSizeOf(outline, dimension);
  const none = Number.NEGATIVE_INFINITY;
  if (outline.kind === "ball") return (x, y, z) => Math.sqrt(x * x + y * y + z * z) - a;
  if (outline.kind === "ellipsoid") return ellipsoidDistance(outline.semiAxes, dimension);
  if (outline.kind === "cylinder") return (x, y, z) => beyondSlabs(Math.sqrt(x * x + y * y) - a, Math.abs(z) - c, none);
  outline.kind satisfies "box";
  return (x, y, z) => beyondSlabs(Math.abs(x) - a, Math.abs(y) - b, dimension === 3 ? Math.abs(z) - c : none);
}

/** A solid of uniform density. */
export function primitiveShape(outline: Primitive, dimension: 2 | 3): Shape {
  const half = halfSizeOf(outline, dimension);
  const round = dimension === 2 ? Math.PI : (4 / 3) * Math.PI;
  const fullness = { ball: round, ellipsoid: round, box: wholePower(2, dimension), cylinder: 2 * Math.PI }[
    outline.kind
  ];
  const divisors =
    outline.kind === "cylinder" ? [4, 4, 3] : perAxis(() => (outline.kind === "box" ? 3 : dimension + 2));
  const moments: SecondMoments = [...perAxis((axis) => square(half[axis]) / divisors[axis]), 0, 0, 0];
  const volume = half.slice(0, dimension).reduce((product, length) => product * length, fullness);
  return uniformShape(outline, dimension, volume, moments);
}
