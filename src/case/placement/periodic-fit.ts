// Bodies that are about as long as a periodic axis: each meets its own images, or else is cut off at the faces.

import { formatNumber } from "../../brief.js";
import { isZero } from "../../formula/evaluate.js";
import { withEndExtruded } from "../../geometry/shapes/extrude-end.js";
import { isPrimitive } from "../../geometry/shapes/primitives.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { AXIS_NAMES, axesOf, type Domain } from "../../grid/domain.js";
import { largest } from "../../math/statistics.js";
import { PosedParticle } from "../../physics/packing/particle-group.js";
import { TOUCH_TOLERANCE } from "../../physics/packing/region.js";
import type { Origin } from "../origin.js";
import { scaleHint } from "../shapes/scale-hint.js";
import { type Batch, type BatchParticle, isHeld } from "./batch.js";
import { depthBeyond, FLUSH_CELLS, tilts } from "./walls.js";

/** Cell edges may differ by this share, and the box's lengths then snap to whole cells. */
const PERIOD_TOLERANCE = 1e-6 + TOUCH_TOLERANCE;

/** A free shape that fills a period is not endless: it has ends, which meet those of its images. */
const LEAST_PERIOD_CELLS = 6;

/** How far beyond a surface a marker's stencil may reach. */
const STENCIL_CELLS = 2;

export function isAsLong(width: number, axis: number, domain: Domain): boolean {
  return width >= domain.size[axis] - 2 * FLUSH_CELLS * domain.spacing;
}

function isLonger(width: number, axis: number, domain: Domain): boolean {
  return width > domain.size[axis] * (1 + PERIOD_TOLERANCE);
}

/** Whether both ends of a body along an axis are flat, and square to it. */
function hasFlatEnds(body: BatchParticle, axis: number, { spacing }: Domain): boolean {
  // A sheet is made to end where it is cut, whatever facets its round rim happens to have.
  if (body.group.entry.thickness !== undefined) return true;
  const isFlat = (face: number): boolean =>
    withEndExtruded(body.shape, body.towards(face), spacing, FLUSH_CELLS * spacing) !== body.shape;
  return isFlat(2 * axis) && isFlat(2 * axis + 1);
}

/** Whether a box or a cylinder joins its images along an axis into one endless prism, wherever it stands. */
export function isEndless(body: BatchParticle, axis: number, domain: Domain): boolean {
  const { shape, group: batch } = body;
  if (batch.entry.cutOff || shape.inverted || shape.growth > 0 || !isPrimitive(shape.outline)) return false;
  return domain.periodic[axis] && isAsLong(body.widthAlong(axis), axis, domain) && hasFlatEnds(body, axis, domain);
}

export function reachesBothFaces(body: BatchParticle, axis: number, domain: Domain): boolean {
  return [2 * axis, 2 * axis + 1].every(
    (face) => depthBeyond(face, body.position, body.extentTowards(face), domain) >= -FLUSH_CELLS * domain.spacing,
  );
}

/** Whether a box, cylinder or pipe that fills a periodic axis moves along it, which leaves its surface where it is. */
export function slidesAlong(body: BatchParticle, axis: number, domain: Domain): boolean {
  const { shape, group: batch } = body;
  if (isZero(batch.entry.velocity[axis]) || tilts(batch.entry, axis) || !isPrimitive(shape.outline)) return false;
  return isEndless(body, axis, domain) || (reachesBothFaces(body, axis, domain) && hasFlatEnds(body, axis, domain));
}

/** Whether a held body is cut off at the faces of a periodic axis, and has no images along it. */
export function spansAxis(body: BatchParticle, axis: number, domain: Domain): boolean {
  const { entry } = body.group;
  if (!domain.periodic[axis]) return false;
  if (body.shape.inverted || body.shape.growth > 0) return true;
  const width = body.widthAlong(axis);
  if (!isAsLong(width, axis, domain)) return false;
  if (entry.cutOff) return true;
  const extent = Math.max(body.extentTowards(2 * axis), body.extentTowards(2 * axis + 1));
  // The kernels look one period to each side. Images that turn within each other are no rigid solid.
  const isOutOfReach = extent > domain.size[axis] - STENCIL_CELLS * domain.spacing;
  if (isLonger(width, axis, domain) && (isOutOfReach || entry.motion === "prescribed")) return true;
  return isEndless(body, axis, domain) || (reachesBothFaces(body, axis, domain) && hasFlatEnds(body, axis, domain));
}

/** Whether a body reaches past its own image along some axis. */
export function passesImage(body: BatchParticle, domain: Domain): boolean {
  return axesOf(domain).some((axis) => domain.periodic[axis] && isLonger(body.widthAlong(axis), axis, domain));
}

/** Contact does not act between a body and its own image, so one that moves must fit its period. */
export function checkSizes(batch: Batch, domain: Domain, origin: Origin): void {
  if (batch.entry.motion === "fixed" && !batch.random) return;
  const path = batch.table ? batch.path : [...batch.path.slice(0, 2), "diameter"];
  const widest = largest(batch.diameters.filter((_, row) => !batch.shapes[row]));
  const periodic = axesOf(domain).filter((axis) => domain.periodic[axis]);
  const warnings: string[] = [];
  for (const axis of periodic.toSorted((first, second) => domain.size[first] - domain.size[second])) {
    if (isLonger(widest, axis, domain)) {
      const remedy = batch.random ? "give it a position and motion: fixed" : "set motion: fixed";
      throw origin.refusal(
        path,
        `a particle of diameter ${formatNumber(widest)} is wider than the periodic axis ${AXIS_NAMES[axis]} ` +
          `(${formatNumber(domain.size[axis])}), so it would overlap its own image. Lengthen that axis, or ${remedy}.`,
      );
    }
    warnings.push(...checkRoomToTurn(batch, axis, domain, origin));
  }
  if (warnings.length > 0) origin.warn(batch.path.slice(0, 2), warnings[0]);
}

/** Refuses a shape that is too wide as it lies, and returns a warning if it could turn to be. */
function checkRoomToTurn(batch: Batch, axis: number, domain: Domain, origin: Origin): string[] {
  if (isHeld(batch) && !tilts(batch.entry, axis)) return [];
  const period = `the periodic axis ${AXIS_NAMES[axis]} (${formatNumber(domain.size[axis])})`;
  let widest = 0;
  for (const [row, shape] of batch.shapes.entries()) {
    if (!shape || batch.obstacles[row]?.spans[axis]) continue;
    const bound = 2 * solidOf(shape).reach;
    if (!isLonger(bound, axis, domain)) continue;
    widest = Math.max(widest, bound);
    if (domain.cells[axis] < LEAST_PERIOD_CELLS) {
      throw origin.refusal(
        batch.path.slice(0, 2),
        `${period} has fewer than ${LEAST_PERIOD_CELLS} cells, so the shape and its images would be thin slices that let ` +
          "fluid through. Lengthen that axis, make the case 2D, or set motion: fixed.",
      );
    }
    // Random packing may still turn it any way.
    const width = batch.random ? bound : new PosedParticle(batch, row, domain.dimension).widthAlong(axis);
    if (!isLonger(width, axis, domain)) continue;
    throw origin.refusal(
      batch.path.slice(0, 2),
      `its ${batch.random ? "bounding diameter" : "width"}, ${formatNumber(width)}, is more than ${period}, so it ` +
        `could overlap its own image. Lengthen that axis, or set motion: fixed.${scaleHint(shape, domain)}`,
    );
  }
  if (widest === 0) return [];
  return [
    `its bounding diameter, ${formatNumber(widest)}, is more than ${period}, so it could turn into its own image. ` +
      "No contact stops that, and the results are wrong from then on. Lengthen that axis, or check its orientation.",
  ];
}
