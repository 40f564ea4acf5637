// Which layer of cells and which particles a frame shows.
import type { RunShapes } from "../../geometry/surfaces/drawn-shapes.js";
import type { Domain, Triple } from "../../grid/domain.js";
import { cellOf } from "../../grid/interpolation.js";
import { hypot } from "../../math/arithmetic.js";
import { type Particle, reachOf } from "../../physics/bodies/particle.js";
import { Body, presentIn } from "../../physics/bodies/state.js";
import type { FrameValues, Plane } from "./frame-format.js";

/** A frame holds about this many of the particles that the plane cuts, and as many of the others. */
const MOST_PARTICLES = 20_000;
/** With no more particles than this, the plane follows the first one. */
export const FEW_PARTICLES = 8;

interface Scene {
  domain: Domain;
  particles: readonly Particle[];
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
  { domain, particles }: Scene,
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

export function chooseContent(
  middle: Plane,
  records: Float64Array,
  scene: Scene,
  catalogue?: RunShapes,
): { plane: Plane; particles: FrameValues["particles"]; present: number } {
  const { domain } = scene;
  const offsets = presentIn(records).map((id) => id * Body.length);
  const first = followed(records, offsets, domain, middle.normal, catalogue);
  const plane =
    first === undefined ? middle : { ...middle, layer: cellOf(domain, positionAt(records, first))[middle.normal] };
  return { plane, particles: chooseParticles(records, offsets, scene, plane, catalogue), present: offsets.length };
}
