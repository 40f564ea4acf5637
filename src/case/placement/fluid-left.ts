// Obstacles that fill the box or miss it are slips of position, of scale or of `inverted`.

import { isPositiveInSomeCell } from "../../geometry/shapes/cell-signs.js";
import { minus } from "../../geometry/vector.js";
import { combinations } from "../../grid/combinations.js";
import type { Domain, Triple } from "../../grid/domain.js";
import { PosedParticle, posedParticlesOf } from "../../physics/packing/particle-group.js";
import { describeBox } from "../domain.js";
import { scaleHint } from "../shapes/scale-hint.js";
import { type Batch, type BatchParticle, describeRow, type PlacementContext } from "./batch.js";
import { passesImage } from "./periodic-fit.js";

/** The distance from a body, and from those of its images that it reaches past. */
function distanceWithImages(body: BatchParticle, domain: Domain): (point: Triple) => number {
  const isLong = passesImage(body, domain);
  const shifts = combinations((axis) =>
    isLong && domain.periodic[axis] && !body.spans?.[axis] ? [-domain.size[axis], 0, domain.size[axis]] : [0],
  );
  return (point) => Math.min(...shifts.map((shift) => body.distanceTo(minus(point, shift))));
}

export function checkFluidLeft(all: Batch[], { domain, origin }: PlacementContext): void {
  const obstacles = all.flatMap((batch) =>
    batch.usesImages
      ? posedParticlesOf([batch], domain.dimension)
      : batch.obstacles.flatMap((each, row) => (each ? [new PosedParticle(batch, row, domain.dimension)] : [])),
  );
  for (const body of obstacles) {
    const { group: batch, row, shape } = body;
    const [name, hint] = [describeRow(all, batch, row, domain), scaleHint(shape, domain)];
    if (!isPositiveInSomeCell(distanceWithImages(body, domain), domain)) {
      const cause = shape.inverted
        ? "no cell lies inside this container. Move or enlarge it"
        : "it fills the box. Shrink it, or set inverted: true to make it a container";
      throw origin.refusal(batch.path, `${name} leaves no fluid: ${cause}.${hint}`);
    }
    const mayEnter = shape.growth > 0 || batch.entry.motion === "prescribed";
    // A cell's width of slack lets a sliver at a face count, and a container that is the box itself.
    const isMet = (): boolean => isPositiveInSomeCell((point) => domain.spacing - body.distanceTo(point), domain);
    if (mayEnter || batch.diameters.length > 1 || isMet()) continue;
    if (!shape.inverted) {
      throw origin.refusal(batch.path, `${name} lies wholly outside ${describeBox(domain)}. Move it inside.${hint}`);
    }
    origin.warn(batch.path, `the wall of this container lies wholly outside the box, so it has no effect.${hint}`);
  }
  const inner = all.filter(
    (batch) => batch.entry.position && batch.entry.motion === "fixed" && !batch.obstacles[0] && !batch.usesImages,
  );
  const solids = [...obstacles, ...posedParticlesOf(inner, domain.dimension)];
  const distances = solids.map((body) => distanceWithImages(body, domain));
  const nearest = (point: Triple): number =>
    distances.reduce((least, distance) => Math.min(least, distance(point)), Infinity);
  if (obstacles.length === 0 || solids.length < 2 || isPositiveInSomeCell(nearest, domain)) return;
  const remedy = "Move, shrink or remove one. All that lies outside an inverted shape is solid.";
  throw origin.refusal(["particles"], `together the obstacles leave no fluid. ${remedy}`);
}
