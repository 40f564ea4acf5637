import { boundsOf } from "../bounds.js";
import { dimensionOf } from "./facets.js";
import { halfSizeOf, isPrimitive } from "./primitives.js";
import type { Faceted, Shape } from "./shape.js";

/** How far the outline reaches from the body's position along a unit vector in the body's axes. */
export function extentAlong({ outline, centre, dimension }: Shape, x: number, y: number, z: number): number {
  const offset = centre[0] * x + centre[1] * y + centre[2] * z;
  if (outline.kind === "ball") return offset + outline.radius;
  if (isPrimitive(outline)) {
    const half = halfSizeOf(outline, dimension);
    const [a, b, c] = [Math.abs(half[0] * x), Math.abs(half[1] * y), Math.abs(half[2] * z)];
    if (outline.kind === "box") return offset + a + b + c;
    outline.kind satisfies "cylinder" | "ellipsoid";
    return offset + (outline.kind === "cylinder" ? Math.sqrt(a * a + b * b) + c : Math.sqrt(a * a + b * b + c * c));
  }
  return offset + furthestVertex(outline, x, y, z);
}

/** Vertices that follow each other are mostly close, so the box around a run of this many can rule them all out. */
const RUN = 32;
const runBoxes = new WeakMap<Faceted, Float64Array>();

function runBoxesOf(outline: Faceted): Float64Array {
  const length = RUN * dimensionOf(outline);
  const known = runBoxes.get(outline);
  if (known) return known;
  const boxes = new Float64Array(6 * Math.ceil(outline.vertices.length / length));
  for (let run = 0; 6 * run < boxes.length; run++) {
    const { low, high } = boundsOf(outline.vertices.slice(length * run, length * (run + 1)), dimensionOf(outline));
    boxes.set([...low, ...high], 6 * run);
  }
  runBoxes.set(outline, boxes);
  return boxes;
}

function furthestVertex(outline: Faceted, x: number, y: number, z: number): number {
  const { vertices } = outline;
  const [dimension, boxes] = [dimensionOf(outline), runBoxesOf(outline)];
  const along = (at: number): number =>
    vertices[at] * x + vertices[at + 1] * y + (dimension === 3 ? vertices[at + 2] * z : 0);
  const length = RUN * dimension;
  let furthest = -Infinity;
  for (let at = 0; at < vertices.length; at += length) furthest = Math.max(furthest, along(at));
  for (let box = 0, start = 0; box < boxes.length; box += 6, start += length) {
    const bound =
      boxes[box + (x > 0 ? 3 : 0)] * x + boxes[box + (y > 0 ? 4 : 1)] * y + boxes[box + (z > 0 ? 5 : 2)] * z;
    if (bound <= furthest) continue;
    for (let at = start; at < Math.min(start + length, vertices.length); at += dimension)
      furthest = Math.max(furthest, along(at));
  }
  return furthest;
}
