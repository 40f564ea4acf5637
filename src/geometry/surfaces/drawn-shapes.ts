// The shapes of a run, as its output needs them. The page in the browser uses this folder, so nothing in it may need Node.js.
import { cached } from "../../cached.js";
import { perAxis, type Triple } from "../../grid/domain.js";
import { boundsOf, widthsOf } from "../bounds.js";
import { halfSizeOf, isPrimitive } from "../shapes/primitives.js";
import type { Outline, Shape } from "../shapes/shape.js";
import { clusteredToFit } from "./vertex-clustering.js";

/** A Shape without its mass properties. What is zero or false is left out, since a page may hold thousands. */
export interface DrawnShape {
  outline: Outline;
  centre?: Triple;
  inverted?: true;
  growth?: number;
  /** Present for an obstacle, as in Particle. */
  spans?: Triple<boolean>;
}

export interface RunShapes {
  shapes: DrawnShape[];
  /** For each particle its place among the shapes, or −1 for a plain sphere or disc. */
  indices: number[];
}

/** A mesh keeps this many triangles, however many bodies share the budget. */
const FEWEST_TRIANGLES = 200;

/**
 * Meshes are simplified until about `budget` triangles make all of them, once each or for every body. Undefined for a
 * run of plain spheres or discs.
 */
export function shapesToDraw(
  particles: readonly { diameter: number; shape?: Shape; obstacle?: { spans: Triple<boolean> } }[],
  budget: number,
  counting: "shapes" | "bodies",
): RunShapes | undefined {
  const shapes: DrawnShape[] = [];
  const known = new Map<unknown, Record<string, number>>();
  const indices = particles.map(({ shape, diameter, obstacle }) => {
    if (!shape && !obstacle) return -1;
    const uses = cached(known, shape ?? diameter, () => ({}));
    const use = String(obstacle?.spans);
    uses[use] ??=
      shapes.push({
        outline: shape?.outline ?? { kind: "ball", radius: diameter / 2 },
        centre: shape?.centre.some(Boolean) ? shape.centre : undefined,
        inverted: shape?.inverted || undefined,
        growth: shape?.growth || undefined,
        spans: obstacle?.spans,
      }) - 1;
    return uses[use];
  });
  if (shapes.length === 0) return undefined;
  const isMesh = (index: number): boolean => shapes[index]?.outline.kind === "mesh";
  const count = (counting === "bodies" ? indices : [...shapes.keys()]).filter(isMesh).length;
  const most = Math.max(FEWEST_TRIANGLES, budget / count);
  for (const shape of shapes) if (shape.outline.kind === "mesh") shape.outline = clusteredToFit(shape.outline, most);
  return { shapes, indices };
}

/** An outline's extent along the body's axes. */
export function outlineSize(outline: Outline, dimension: number): Triple {
  if (!isPrimitive(outline)) return widthsOf(boundsOf(outline.vertices, dimension));
  return perAxis((axis) => 2 * halfSizeOf(outline, dimension)[axis]);
}
