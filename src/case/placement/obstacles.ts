// Which held bodies are obstacles, and how their outlines meet the faces of the box.

import { cached } from "../../cached.js";
import { isZero } from "../../formula/evaluate.js";
import { wrapped } from "../../geometry/neighbours/periodic-images.js";
import { withEndExtruded } from "../../geometry/shapes/extrude-end.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { boxFaces } from "../../grid/box-faces.js";
import { AXIS_NAMES, axesOf, type Domain, FACE_NAMES, perAxis } from "../../grid/domain.js";
import { reachOf } from "../../physics/bodies/particle.js";
import { PosedParticle } from "../../physics/packing/particle-group.js";
import { describeBox } from "../domain.js";
import type { ParticleEntry } from "../schema/particle-entry.js";
import { scaleHint } from "../shapes/scale-hint.js";
import { type Batch, type BatchParticle, describeRow, isHeld, type PlacementContext } from "./batch.js";
import { isAsLong, isEndless, passesImage, reachesBothFaces, slidesAlong, spansAxis } from "./periodic-fit.js";
import { depthBeyond, extentHint, FLUSH_CELLS, tilts, wallFault } from "./walls.js";

/** With a particle's width, this keeps a lengthened end out of reach of every kernel and contact. */
const OVERHANG_CELLS = 8;

/** Gives the obstacles among `batches` their `obstacle` and their final outline. */
export function markObstacles(batches: Batch[], all: Batch[], context: PlacementContext): void {
  const { domain } = context;
  let reach = 0;
  for (const { shapes, diameters } of all.filter(({ entry }) => entry.motion === "free")) {
    for (const [row, diameter] of diameters.entries())
      reach = Math.max(reach, reachOf({ shape: shapes[row], diameter }));
  }
  const overhang = (OVERHANG_CELLS + FLUSH_CELLS) * domain.spacing + 2 * reach;
  for (const batch of batches.filter(isHeld)) {
    const shared = new Map<string, Shape>();
    batch.diameters.forEach((diameter, row) => {
      if (!batch.shapes[row] && !isOutsized(batch, row, domain)) return;
      const body = new PosedParticle(batch, row, domain.dimension);
      markObstacle(body, overhang, all, context);
      if (!batch.obstacles[row]) return;
      // Posts of one entry are lengthened alike, and go on sharing one shape.
      const shape = batch.shapes[row] ?? body.shape;
      const key = `${diameter} ${batch.orientations[row]} ${shape.centre} ${overhangsOf(body, domain)}`;
      batch.shapes[row] = cached(shared, key, () => shape);
    });
  }
}

function overhangsOf(body: BatchParticle, domain: Domain): number[] {
  const depths = boxFaces(domain).map((face) => depthBeyond(face, body.position, body.extentTowards(face), domain));
  return depths.map((depth) => Math.max(depth, -2 * FLUSH_CELLS * domain.spacing));
}

/** Whether a plain sphere is fixed, and lies where it may have to be an obstacle. */
function isOutsized(batch: Batch, row: number, domain: Domain): boolean {
  if (batch.entry.motion !== "fixed" || batch.random) return false;
  const fills = (axis: number): boolean => domain.periodic[axis] && isAsLong(batch.diameters[row], axis, domain);
  return wallFault(batch, row, domain) !== undefined || axesOf(domain).some(fills);
}

function markObstacle(body: BatchParticle, overhang: number, all: Batch[], context: PlacementContext): void {
  const { domain, origin, boundaries } = context;
  const { group: batch, row, position } = body;
  const { inverted, growth, outline } = body.shape;
  const isRound = outline.kind === "ball" || outline.kind === "ellipsoid";
  const slack = FLUSH_CELLS * domain.spacing;
  const faces = boxFaces(domain);
  const depths = faces.map((face) => depthBeyond(face, position, body.extentTowards(face), domain));
  const name = (): string => describeRow(all, batch, row, domain);
  // A growing wall may start just outside, and a prescribed body may enter later.
  const mayEnter = growth > 0 || (batch.entry.motion === "prescribed" && !inverted);
  if (!mayEnter && depths.some((depth, face) => depth <= (1e-9 - 1) * domain.size[face >> 1])) {
    const hint = extentHint(batch, domain) + scaleHint(body.shape, domain);
    throw origin.refusal(batch.path, `${name()} lies wholly outside ${describeBox(domain)}. Move it inside.${hint}`);
  }

  const spans = perAxis((axis) => spansAxis(body, axis, domain));
  const slides = perAxis((axis) => spans[axis] && slidesAlong(body, axis, domain));
  const stays = (axis: number): boolean => slides[axis] || keepsLevel(batch.entry, axis);
  const endless = perAxis((axis) => isEndless(body, axis, domain) && stays(axis));
  batch.usesImages ||= axesOf(domain).some((axis) =>
    spans[axis]
      ? endless[axis] && !reachesBothFaces(body, axis, domain)
      : domain.periodic[axis] && isAsLong(body.widthAlong(axis), axis, domain),
  );
  let shape = body.shape;
  for (const face of faces) {
    const axis = face >> 1;
    const isOpen = boundaries[face] === "inflow" || boundaries[face] === "outflow";
    const passes = domain.periodic[axis] ? spans[axis] : isOpen || !inverted;
    if (!passes || (depths[face] < -slack && !endless[axis])) continue;
    // A round body matches itself across the cut only if it is centred.
    const isLopsided = isRound ? depths[face] > depths[face ^ 1] + 2 * slack : depths[face ^ 1] < -slack;
    if (spans[axis] && !endless[axis] && isLopsided && !inverted && depths[face] > slack) {
      const cause = `crosses the periodic face ${FACE_NAMES[face]} and is cut off there, since it has no images`;
      origin.warn(batch.path, `${name()} ${cause} along ${AXIS_NAMES[axis]}. Centre it along that axis.`);
    }
    if (depths[face] >= overhang || !stays(axis)) continue;
    shape = withEndExtruded(shape, body.towards(face), overhang - depths[face], slack);
  }
  for (const axis of axesOf(domain).filter((each) => domain.periodic[each] && !spans[each])) {
    const offset = position[axis] - domain.origin[axis];
    if (offset < 0 || offset > domain.size[axis])
      position[axis] = wrapped(position[axis], domain.origin[axis], domain.size[axis]);
  }
  const crosses = shape !== body.shape || wallFault(batch, row, domain) !== undefined;
  // Contact tries every image of an obstacle, and only the nearest two of another body. Those are enough for a sphere.
  const isLong = batch.shapes[row] !== undefined && passesImage(body, domain);
  if (!(inverted || growth > 0 || crosses || isLong || spans.includes(true))) return;
  batch.shapes[row] = shape;
  batch.obstacles[row] = slides.includes(true) ? { spans, slides } : { spans };
}

/** Whether a held body neither moves along an axis nor tilts against it. */
function keepsLevel(entry: ParticleEntry, axis: number): boolean {
  return isZero(entry.velocity[axis]) && !tilts(entry, axis);
}
