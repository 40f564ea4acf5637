// Which layer of cells and which particles a frame shows.
import type { RunShapes } from "../../geometry/surfaces/drawn-shapes.js";
import { type Domain, perAxis, type Triple } from "../../grid/domain.js";
import { cellOf } from "../../grid/interpolation.js";
import { hypot } from "../../math/arithmetic.js";
import { type Particle, reachOf } from "../../physics/bodies/particle.js";
import { Body, partOf, presentIn } from "../../physics/bodies/state.js";
import type { FrameParticle, Plane } from "./frame-format.js";

/** A frame holds about this many of the particles that the plane cuts, and as many of the others. */
const MOST_PARTICLES = 20_000;
/** With no more particles than this, the plane follows the first one. */
export const FEW_PARTICLES = 8;

export interface Scene {
  domain: Domain;
  particles: readonly Particle[];
  shapes?: RunShapes;
}

function positionOf(records: Float64Array, id: number): Triple {
  return perAxis((axis) => records[id * Body.length + Body.position + axis]);
}

function isObstacle({ shapes: drawn }: Scene, id: number): boolean {
  return drawn?.shapes[drawn.indices[id]]?.spans !== undefined;
}

/** Takes the ids of the bodies that are present. A thinned set goes by id, so it is the same in every frame. */
function chooseParticles(records: Float64Array, ids: number[], scene: Scene, plane: Plane): FrameParticle[] {
  const { domain, particles, shapes } = scene;
  const level = domain.origin[plane.normal] + (plane.layer + 0.5) * domain.spacing;
  const isCut = (id: number): boolean =>
    domain.dimension === 2 ||
    Math.abs(records[id * Body.length + Body.position + plane.normal] - level) < reachOf(particles[id]);
  const [everyCut, everyOther] = [ids.filter(isCut), ids].map(({ length }) => Math.ceil(length / MOST_PARTICLES));
  return ids
    .filter((id) => isObstacle(scene, id) || id % (isCut(id) ? everyCut : everyOther) === 0)
    .map((id) => {
      const index = shapes?.indices[id] ?? -1;
      return {
        position: positionOf(records, id),
        // A vast obstacle would coarsen the other radii, which are stored as shares of the largest.
        radius: isObstacle(scene, id) ? 0 : records[id * Body.length + Body.radius],
        speed: hypot(...partOf(records, id, Body.velocity)),
        isFixed: particles[id].motion === "fixed",
        shaped: index < 0 ? undefined : { index, orientation: [...partOf(records, id, Body.orientation, 4)] },
      };
    });
}

/** The first of a few particles, or else the first obstacle whose position is in the box. */
function followed(records: Float64Array, ids: number[], scene: Scene, normal: number): number | undefined {
  if (records.length > FEW_PARTICLES * Body.length) return undefined;
  const { origin, size } = scene.domain;
  const isInside = (id: number): boolean =>
    Math.abs((positionOf(records, id)[normal] - origin[normal]) / size[normal] - 0.5) < 0.5;
  return ids.find((id) => !isObstacle(scene, id)) ?? ids.find(isInside);
}

export function chooseContent(
  middle: Plane,
  records: Float64Array,
  scene: Scene,
): { plane: Plane; particles: FrameParticle[]; present: number } {
  const ids = presentIn(records);
  const first = followed(records, ids, scene, middle.normal);
  const plane =
    first === undefined
      ? middle
      : { ...middle, layer: cellOf(scene.domain, positionOf(records, first))[middle.normal] };
  return { plane, particles: chooseParticles(records, ids, scene, plane), present: ids.length };
}
