import type { Case } from "../../src/case/case.js";
import type { RunShapes } from "../../src/geometry/surfaces/drawn-shapes.js";
import { intersect, withRange } from "../../src/grid/box.js";
import type { Domain, Triple } from "../../src/grid/domain.js";
import { hypot } from "../../src/math/arithmetic.js";
import { encodeFrame, type Frame } from "../../src/output/frames/frame-encoding.js";
import { type FrameValues, type Plane, SLICE_FIELDS } from "../../src/output/frames/frame-format.js";
import { reachOf } from "../../src/physics/bodies/particle.js";
import { Body } from "../../src/physics/bodies/state.js";
import { cellOf } from "../../src/physics/flow/measurements.js";
import type { Clock } from "../../src/physics/pace/clock.js";
import { FEW_PARTICLES } from "../../src/planning/slice-plane.js";
import type { Actors } from "../actors.js";
import { pixelsOf } from "../subdomain/slice.js";
import type { Measurement } from "./measurement.js";

/** A frame holds about this many of the particles that the plane cuts, and as many of the others. */
const MOST_PARTICLES = 20_000;

async function readSlice(actors: Actors, plane: Plane, flow: Measurement): Promise<Float64Array[]> {
  const { layout } = actors;
  const layer = withRange(layout.wholeBox(), plane.normal, plane.layer, 1);
  const parts = await actors.askBlocks(async (block, index) => {
    const box = intersect(layer, layout.boxOf(index));
    return box && { ...pixelsOf(plane, box), shares: await block.call("readCells", { quantity: "slice", box, plane }) };
  });
  const fields = SLICE_FIELDS.map(() => new Float64Array(plane.width * plane.height));
  for (const { left, bottom, width, height, shares } of parts.filter((part) => part !== undefined)) {
    let from = 0;
    for (const field of fields) {
      for (let row = bottom; row < bottom + height; row++) {
        for (let column = left; column < left + width; column++) field[row * plane.width + column] += shares[from++];
      }
    }
  }
  const pressure = fields[SLICE_FIELDS.indexOf("pressure")];
  for (let pixel = 0; pixel < pressure.length; pixel++) pressure[pixel] = flow.pressureOf(pressure[pixel]);
  return fields;
}

function positionAt(records: Float64Array, at: number): Triple {
  return [records[at + Body.position], records[at + Body.position + 1], records[at + Body.position + 2]];
}

function isObstacle(catalogue: RunShapes | undefined, at: number): boolean {
  return catalogue?.shapes[catalogue.indices[at / Body.length]]?.spans !== undefined;
}

/** Takes the offsets of the records that are present. A thinned set goes by id, so it is the same in every frame. */
function chooseParticles(
  records: Float64Array,
  offsets: number[],
  { domain, particles }: Case,
  { normal, layer }: Plane,
  catalogue?: RunShapes,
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
  catalogue?: RunShapes,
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
  flow: Measurement,
  records: Float64Array,
  definition: Case,
  catalogue?: RunShapes,
): Promise<Frame> {
  const { domain } = actors.layout;
  const offsets: number[] = [];
  for (let at = 0; at < records.length; at += Body.length) if (records[at + Body.present] === 1) offsets.push(at);
  const first = followed(records, offsets, domain, middle.normal, catalogue);
  const plane =
    first === undefined ? middle : { ...middle, layer: cellOf(domain, positionAt(records, first))[middle.normal] };
  const slice = { plane, fields: await readSlice(actors, plane, flow) };
  const particles = chooseParticles(records, offsets, definition, plane, catalogue);
  return encodeFrame({ step, time, box: domain, slice, particles, present: offsets.length });
}
