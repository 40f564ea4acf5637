// Particles against the faces of the box, and the overlaps that are allowed there and between particles.

import { formatNumber, formatVector } from "../../brief.js";
import { isZero } from "../../formula/evaluate.js";
import { boundsOf } from "../../geometry/bounds.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { type Domain, FACE_NAMES } from "../../grid/domain.js";
import { halfWidthOf, PosedParticle } from "../../physics/packing/particle-group.js";
import { TOUCH_TOLERANCE } from "../../physics/packing/region.js";
import { containsPoint, describeBox, roundOff } from "../domain.js";
import type { Origin } from "../origin.js";
import type { ParticleEntry } from "../schema/particle-entry.js";
import { fileScaleKey } from "../shapes/keys.js";
import { scaleHint } from "../shapes/scale-hint.js";
import { type Batch, describeRow } from "./batch.js";

/** The overlap, over the smaller radius, that soft contact may have left in a table. */
const SOFT_OVERLAP = 0.025;
/** What merely touches and what is soft for a shape, over half its least width. A mesh in single precision is true to about 10⁻⁷. */
const SHAPE_OVERLAP = { touching: 1e-4, soft: 0.1 };
/** An end within this many cells of a face of the box is flush with it. */
export const FLUSH_CELLS = 0.05;

/** Whether a prescribed spin changes how a body lies along an axis. */
export function tilts({ angularVelocity: spin }: ParticleEntry, axis: number): boolean {
  return Array.isArray(spin) ? spin.some((part, about) => about !== axis && !isZero(part)) : !isZero(spin);
}

/** Refuses given particles that are outside the box or cut a face, unless they are obstacles. It names the worst. */
export function checkWalls(all: Batch[], domain: Domain, origin: Origin): void {
  for (const batch of all.filter(({ random }) => !random)) {
    let worst: (WallFault & { row: number }) | undefined;
    let count = 0;
    for (const row of batch.diameters.keys()) {
      const fault = !batch.obstacles[row] && wallFault(batch, row, domain);
      if (!fault) continue;
      if (batch.table && fault.share <= softOverlap(batch, row)) {
        batch.isPressed = true;
        continue;
      }
      count++;
      if (!worst || fault.share > worst.share) worst = { ...fault, row };
    }
    if (!worst) continue;
    const { row, share, text } = worst;
    const shape = batch.shapes[row];
    const isOversized = shape && 2 * solidOf(shape).reach > Math.min(...domain.size);
    const notes = [
      batch.table && share < Infinity ? describeExcess(share, softOverlap(batch, row)) : "",
      count > 1 ? ` In all, ${count} particles are outside the box or cut its walls.` : "",
      share === Infinity ? extentHint(batch, domain) : "",
      isOversized ? scaleHint(shape, domain) : "",
    ];
    throw origin.refusal(batch.path, `${describeRow(all, batch, row, domain)} ${text}${notes.join("")}`);
  }
}

/** A sentence on where a table's particles lie, since it may be in other units or have another origin. */
export function extentHint({ table, centres, entry }: Batch, domain: Domain): string {
  if (!table) return "";
  const { low, high } = boundsOf(centres);
  const extent = [low, high].map((corner) => formatVector(corner, domain.dimension)).join(" to ");
  return ` The file's centres span ${extent}: check domain.origin, and set ${fileScaleKey(entry)} if it is in other units.`;
}

/** A sentence that holds an overlap against the allowance. Both are over the radius. */
export function describeExcess(share: number, allowed: number): string {
  return ` That is ${formatNumber(100 * share, 3)}% of the radius, and a table may have ${formatNumber(100 * allowed)}%.`;
}

/** The overlap, over its half-width, that a particle may have if it comes from a table. */
export function softOverlap({ shapes }: Batch, row: number): number {
  return shapes[row] ? SHAPE_OVERLAP.soft : SOFT_OVERLAP;
}

/** The overlap that is no news: that of round-off, or in the table of a run, that of soft contact. */
export function expectedOverlap(batch: Batch, row: number): number {
  if (batch.table?.isFromRun) return softOverlap(batch, row);
  return batch.shapes[row] ? SHAPE_OVERLAP.touching : 2 * TOUCH_TOLERANCE;
}

/** How far a body ends beyond a face of the box, given its extent towards that face. */
export function depthBeyond(face: number, centre: ArrayLike<number>, extent: number, domain: Domain): number {
  const offset = centre[face >> 1] - domain.origin[face >> 1];
  return extent - (face & 1 ? domain.size[face >> 1] - offset : offset);
}

interface WallFault {
  /** The depth over the half-width. It is infinite for a centre outside the box. */
  share: number;
  text: string;
}

/** How a particle passes the face that it passes most, if by more than is expected. */
export function wallFault(batch: Batch, row: number, domain: Domain): WallFault | undefined {
  const centre = [batch.centres[3 * row], batch.centres[3 * row + 1], batch.centres[3 * row + 2]];
  if (!containsPoint(domain, centre))
    return { share: Infinity, text: `is outside ${describeBox(domain)}. Move it inside.` };
  const body = batch.shapes[row] && new PosedParticle(batch, row, domain.dimension);
  const radius = halfWidthOf(batch, row);
  let worst: WallFault | undefined;
  for (let face = 0; face < 2 * domain.dimension; face++) {
    const axis = face >> 1;
    if (domain.periodic[axis]) continue;
    const depth = depthBeyond(face, centre, body ? body.extentTowards(face) : batch.diameters[row] / 2, domain);
    if (depth <= expectedOverlap(batch, row) * radius + roundOff(domain, axis)) continue;
    if (worst && depth / radius <= worst.share) continue;
    const cause = `cuts the ${FACE_NAMES[face]} wall of the box by ${formatNumber(depth, 3)}`;
    const remedy = body ? "Move it clear of" : "Keep its centre a radius from";
    worst = {
      share: depth / radius,
      text: `${cause}. ${remedy} every face that is not periodic, or set motion: fixed.`,
    };
  }
  return worst;
}
