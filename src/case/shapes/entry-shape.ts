import { formatNumber, formatVector } from "../../brief.js";
import type { InputError } from "../../errors.js";
import { boundsOf, widthsOf } from "../../geometry/bounds.js";
import { facetedShape, massPropertiesOf } from "../../geometry/shapes/facets.js";
import { findCrossing } from "../../geometry/shapes/polygon.js";
import { type Primitive, primitiveShape } from "../../geometry/shapes/primitives.js";
import { scaledOutline } from "../../geometry/shapes/resize.js";
import type { Faceted, Shape } from "../../geometry/shapes/shape.js";
import { lengthOf } from "../../geometry/vector.js";
import { perAxis, type Triple } from "../../grid/domain.js";
import { hypot, square } from "../../math/arithmetic.js";
import { power } from "../../math/elementary.js";
import type { BatchContext } from "../placement/batch.js";
import { isRound } from "./keys.js";
import { checkScale, readMesh } from "./mesh-file.js";
import { warnOfThinParts } from "./thin-parts.js";

/** Beyond this many times the box, or below its inverse, a size is a slip, and its powers may not be finite. */
const ABSURD_RATIO = 1e9;

/** The shape that an entry's keys describe, of uniform density. */
export interface EntryShape {
  shape: Shape;
  /** Where a mesh's or a polygon's own coordinates put its centroid. */
  givenCentroid?: Triple;
  meshBytes?: Uint8Array;
}

/** The meshes of a case so far, so that entries with the same one share it. */
export type KnownMeshes = Map<string, EntryShape>;

/** Undefined for spheres and discs, whose sizes may differ. */
export function entryShape(context: BatchContext, known: KnownMeshes): EntryShape | undefined {
  const { entry, domain, origin, path } = context;
  if (isRound(entry)) return undefined;
  if (entry.thickness !== undefined && entry.inverted) {
    const cause = "a sheet has fluid on both sides, so it cannot be inverted";
    throw origin.refusal([...path, "inverted"], `${cause}. Remove this key, or for a closed container, thickness.`);
  }
  const mayOverlap = entry.motion === "fixed" && !entry.inverted;
  const key = JSON.stringify([entry.mesh, entry.scale, entry.thickness, mayOverlap]);
  const earlier = known.get(key);
  if (earlier) return earlier;
  const given = createShape(mayOverlap, context);
  if (entry.mesh !== undefined) known.set(key, given);
  const ratio = power(given.shape.volume, 1 / domain.dimension) / Math.max(...domain.size);
  if (!(ratio < ABSURD_RATIO && ratio > 1 / ABSURD_RATIO)) {
    const cause = `its volume, ${formatNumber(given.shape.volume)}, is out of all proportion to the box`;
    throw origin.refusal(path, `${cause}. Check its ${entry.scale ? "scale" : "size"}.`);
  }
  if (entry.mesh !== undefined) checkScale(given.shape, context);
  warnOfThinParts(given.shape, given.givenCentroid ?? [0, 0, 0], context);
  return given;
}

function createShape(mayOverlap: boolean, context: BatchContext): EntryShape {
  const { mesh, vertices, scale = 1 } = context.entry;
  if (mesh !== undefined) {
    const { outline, meshBytes } = readMesh(mesh, mayOverlap, context);
    return { ...facetedShape(scaledOutline(outline, scale)), meshBytes };
  }
  if (vertices) return facetedShape(scaledOutline(polygonOf(vertices, context), scale));
  return { shape: primitiveShape(primitiveOf(context), context.domain.dimension) };
}

function primitiveOf({ entry }: BatchContext): Primitive {
  const triple = (given: number[]): Triple => perAxis((axis) => given[axis] ?? 0);
  if (entry.semiAxes) return { kind: "ellipsoid", semiAxes: triple(entry.semiAxes) };
  if (entry.size) return { kind: "box", size: triple(entry.size) };
  if (entry.shape !== "cylinder") throw new Error(`no outline is known for the shape ${entry.shape}`);
  return { kind: "cylinder", radius: Number(entry.diameter) / 2, length: Number(entry.length) };
}

function polygonOf(given: number[][], { origin, path }: BatchContext): Faceted {
  const refuse = (message: string): InputError => origin.refusal([...path, "vertices"], message);
  const size = lengthOf(widthsOf(boundsOf(given.flat(), 2)));
  // A corner may be repeated, as the first often is at the end.
  const corners = given.filter(([x, y], at) => {
    const [nextX, nextY] = given[(at + 1) % given.length];
    return hypot(nextX - x, nextY - y) > 1e-12 * size;
  });
  if (corners.length < 3)
    throw refuse(`a polygon needs at least 3 different corners, but has ${corners.length}. Add some.`);
  const edges = findCrossing(corners)?.map(
    (at) => `from ${formatVector(corners[at], 2)} to ${formatVector(corners[(at + 1) % corners.length], 2)}`,
  );
  if (edges) {
    throw refuse(
      `the polygon crosses itself: its edge ${edges[0]} meets that ${edges[1]}. List the corners in order around it.`,
    );
  }
  const { volume } = massPropertiesOf({ kind: "polygon", vertices: corners.flat() });
  if (!(Math.abs(volume) > 1e-12 * square(size)))
    throw refuse("the corners lie on one line, and enclose no area. Move one.");
  return { kind: "polygon", vertices: (volume > 0 ? corners : corners.toReversed()).flat() };
}
