import { perAxis, type Triple } from "../../grid/domain.js";
import { type Primitive, primitiveShape } from "../../shapes/primitives.js";
import type { Shape } from "../../shapes/shape.js";
import type { BatchContext } from "../placement/batch.js";
import { isRound } from "./keys.js";

/** The shape that an entry's keys describe, of even density. */
export interface EntryShape {
  shape: Shape;
  /** Where a mesh's or a polygon's own coordinates put its centroid. */
  home?: Triple;
  meshBytes?: Uint8Array;
}

/** Undefined for spheres and discs, whose sizes may differ. */
export function entryShape(context: BatchContext): EntryShape | undefined {
  const { entry, domain } = context;
  if (isRound(entry)) return undefined;
  if (entry.mesh !== undefined || entry.vertices)
    throw context.origin.refusal([...context.path, "shape"], "not available.");
  const triple = (given: number[]): Triple => perAxis((axis) => given[axis] ?? 0);
  const outline: Primitive = entry.semiAxes
    ? { kind: "ellipsoid", semiAxes: triple(entry.semiAxes) }
    : entry.size
      ? { kind: "box", size: triple(entry.size) }
      : { kind: "cylinder", radius: Number(entry.diameter) / 2, length: Number(entry.length) };
  return { shape: primitiveShape(outline, domain.dimension) };
}
