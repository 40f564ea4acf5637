import { halfSizeOf, isPrimitive } from "./primitives.js";
import type { Shape } from "./shape.js";

/** How far the outline reaches from the body's position along a unit vector in the body's axes. */
export function extentAlong({ outline, centre, dimension }: Shape, x: number, y: number, z: number): number {
  const offset = centre[0] * x + centre[1] * y + centre[2] * z;
  if (outline.kind === "ball") return offset + outline.radius;
  if (isPrimitive(outline)) {
    const half = halfSizeOf(outline, dimension);
    const [a, b, c] = [Math.abs(half[0] * x), Math.abs(half[1] * y), Math.abs(half[2] * z)];
    if (outline.kind === "box") return offset + a + b + c;
    return offset + (outline.kind === "cylinder" ? Math.sqrt(a * a + b * b) + c : Math.sqrt(a * a + b * b + c * c));
  }
  const { vertices } = outline;
  let furthest = -Infinity;
  for (let at = 0; at < vertices.length; at += dimension) {
    furthest = Math.max(
      furthest,
      vertices[at] * x + vertices[at + 1] * y + (dimension === 3 ? vertices[at + 2] * z : 0),
    );
  }
  return offset + furthest;
}
