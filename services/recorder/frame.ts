import type { Case } from "../../src/case/case.js";
import type { Catalogue } from "../../src/geometry/surfaces/catalogue.js";
import { intersect, withRange } from "../../src/grid/box.js";
import type { Domain, Triple } from "../../src/grid/domain.js";
import { cellOf } from "../../src/grid/interpolation.js";
import { hypot } from "../../src/math/arithmetic.js";
import { encodeFrame, type Frame } from "../../src/output/frames/frame-encoding.js";
import type { FrameValues, Plane } from "../../src/output/frames/frame-format.js";
import { pixelsOf } from "../../src/output/frames/pixels.js";
import { reachOf } from "../../src/physics/bodies/particle.js";
import { Body } from "../../src/physics/bodies/state.js";
import type { Clock } from "../../src/physics/pace/clock.js";
import { FEW_PARTICLES } from "../../src/planning/slice-plane.js";
import type { Actors } from "../actors.js";
import type { Measurement } from "./measurement.js";

/** A frame holds about this many of the particles that the plane cuts, and as many of the others. */
const MOST_PARTICLES = 20_000;

async function readSlice(
  actors: Actors,
  plane: Plane,
  measurement: Measurement,
): Promise<Record<string, Float64Array>> {
  const { layout, models } = actors;
  const layer = withRange(layout.wholeBox(), plane.normal, plane.layer, 1);
  const fields: Record<string, Float64Array> = {};
  for (const { model, name } of models.flatMap(({ output }, model) => output.slices.map((name) => ({ model, name })))) {
    const parts = await actors.askBlocks(async (block, index) => {
      const box = intersect(layer, layout.boxOf(index));
      return box && { ...pixelsOf(plane, box), shares: await block.call("readPixels", { model, name, box, plane }) };
    });
    const field = new Float64Array(plane.width * plane.height);
    for (const { left, bottom, width, height, shares } of parts.filter((part) => part !== undefined)) {
      for (let row = bottom, from = 0; row < bottom + height; row++) {
        for (let column = left; column < left + width; column++) field[row * plane.width + column] += shares[from++];
      }
    }
    fields[name] = measurement.convert(name, field);
  }
  return fields;
}

function positionAt(records: Float64Array, at: number): Triple {
  return [records[at + Body.position], records[at + Body.position + 1], records[at + Body.position + 2]];
}

function isObstacle(catalogue: Catalogue | undefined, at: number): boolean {
  return catalogue?.shapes[catalogue.indices[at / Body.length]]?.spans !== undefined;
}

/** Takes the offsets of the records that are present. A thinned set goes by id, so it is the same in every frame. */
function chooseParticles(
  records: Float64Array,
  offsets: number[],
  { domain, particles }: Case,
  { normal, layer }: Plane,
  catalogue?: Catalogue,
): FrameValues["particles"] {
  const level = domain.origin[normal] + (layer + 0.5) * domain.spacing;
  const isCut = (at: number): boolean =>
    domain.dimension === 2 ||
    Math.abs(records[at + Body.position + normal] - level) < reachOf(particles[at / Body.length]);
  const [everyCut, everyOther] = [offsets.filter(isCut), offsets].map(({ length }) =>
    Math.ceil(length / MOST_PARTICLES),
  );
  return offsets
    .filter((at) => isObstacle(catalogue, at) || (at / Body.length) % (isCut(at) ? everyCut : everyOther) === 0)
    .map((at) => {
      const index = catalogue?.indices[at / Body.length] ?? -1;
      return {
        position: positionAt(records, at),
        // A vast obstacle would coarsen the other radii, which are stored as shares of the largest.
        radius: isObstacle(catalogue, at) ? 0 : records[at + Body.radius],
        speed: hypot(records[at + Body.velocity], records[at + Body.velocity + 1], records[at + Body.velocity + 2]),
        isFixed: particles[at / Body.length].motion === "fixed",
        shaped:
          index < 0
            ? undefined
            : { index, orientation: [...records.subarray(at + Body.orientation, at + Body.orientation + 4)] },
      };
    });
}

/** The first of a few particles, or else the first obstacle whose position is in the box. */
function followed(
  records: Float64Array,
  offsets: number[],
  domain: Domain,
  normal: number,
  catalogue?: Catalogue,
): number | undefined {
  if (records.length > FEW_PARTICLES * Body.length) return undefined;
  const isInside = (at: number): boolean =>
    Math.abs((records[at + Body.position + normal] - domain.origin[normal]) / domain.size[normal] - 0.5) < 0.5;
  return offsets.find((at) => !isObstacle(catalogue, at)) ?? offsets.find(isInside);
}

/** A slice of the fields and the particles of one step, for the report. */
export async function takeFrame(
  actors: Actors,
  middle: Plane,
  { step, time }: Clock,
  measurement: Measurement,
  records: Float64Array,
  definition: Case,
  catalogue?: Catalogue,
): Promise<Frame> {
  const { domain } = actors.layout;
  const offsets: number[] = [];
  for (let at = 0; at < records.length; at += Body.length) if (records[at + Body.present] === 1) offsets.push(at);
  const first = followed(records, offsets, domain, middle.normal, catalogue);
  const plane =
    first === undefined ? middle : { ...middle, layer: cellOf(domain, positionAt(records, first))[middle.normal] };
  const slice = { plane, fields: await readSlice(actors, plane, measurement) };
  const particles = chooseParticles(records, offsets, definition, plane, catalogue);
  return encodeFrame({ step, time, box: domain, slice, particles, present: offsets.length });
}
