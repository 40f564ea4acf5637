// Whether a mean pressure gradient carries the free particles' net weight along a periodic axis. It stands for the far
// floor of a tall vessel, so it is right only where the box itself has nothing that they could come to rest on.

import { isZero } from "../formula/evaluate.js";
import { UPRIGHT } from "../geometry/rotation.js";
import { dot, lengthOf, stepped, unit, uphill } from "../geometry/vector.js";
import { AXIS_NAMES, axesOf, type Domain, perAxis, type Triple } from "../grid/domain.js";
import { hypot, wholePower } from "../math/arithmetic.js";
import { type Particle, reachOf } from "../physics/bodies/particle.js";
import { placedDistance } from "../physics/coupling/distance-field.js";
import type { Case } from "./case.js";
import type { Origin } from "./origin.js";

export type BalanceChoice = boolean | "auto";
type Scene = Pick<Case, "domain" | "flow" | "gravity" | "particles">;

const BALANCE_KEY = ["fluid", "balanceWeight"];

/** A smaller share of gravity is the round-off of a right angle. */
const ROUND_OFF = 1e-9;
/** A surface is upright if its normal has less than this share along gravity. Meshes are not exact. */
const UPRIGHT_SLOPE = 0.01;
const SURFACE_SAMPLES = 4096;
/** Steps of a sequence that fills a cube evenly: the inverse powers of the root of x⁴ = x + 1. */
const STRIDES = [0.8191725134, 0.6710436067, 0.5497004779];
/** The cosine of 60°. A steeper slope is more likely a tilted duct. */
const STEEP = 0.5;
/** Held bodies that cover less of the box, seen along gravity, are more likely obstacles than a floor. */
const FLOOR_COVER = 0.5;
const RAYS = 64;

/** The axes along which there is a weight that could be balanced. */
export function weighedAxes({ domain, flow, gravity, particles }: Scene): number[] {
  const hasWeight = particles.some(({ motion, density }) => motion === "free" && density !== flow.density);
  return axesOf(domain).filter((axis) => hasWeight && domain.periodic[axis] && gravity[axis] !== 0);
}

/** For each axis, whether the weight is balanced along it. */
export function chooseBalance(given: BalanceChoice | BalanceChoice[], scene: Scene, origin: Origin): Triple<boolean> {
  const { domain, flow } = scene;
  const choices = axesOf(domain).map((axis) => (Array.isArray(given) ? given[axis] : given));
  const closed = Array.isArray(given) ? given.findIndex((each, axis) => each === true && !domain.periodic[axis]) : -1;
  if (closed >= 0) {
    const cause = `${AXIS_NAMES[closed]} is not periodic, so its faces carry the weight`;
    throw origin.refusal([...BALANCE_KEY, closed], `${cause}. Write false or auto, or make it periodic.`);
  }
  const weighed = weighedAxes(scene);
  if (weighed.length === 0 && choices.includes(true))
    origin.warn(BALANCE_KEY, "no free particle has a net weight along a periodic axis, so this has no effect.");
  const open = weighed.filter((axis) => choices[axis] === "auto");
  const support = open.length > 0 ? findSupport(scene) : undefined;
  // A held mean velocity makes up for any uniform acceleration.
  const driven = open.filter((axis) => flow.meanVelocity[axis] === null).map((axis) => AXIS_NAMES[axis]);
  if (support?.doubt && driven.length > 0) {
    origin.warn(
      BALANCE_KEY,
      `${support.doubt}, so no pressure gradient balances the particles' weight along ${driven.join(" and ")}, and it ` +
        "drives the fluid along. Set this key to true for settling in a closed vessel, or to false to keep that.",
    );
  }
  return perAxis((axis) => domain.periodic[axis] && (choices[axis] === "auto" ? !support : choices[axis] === true));
}

/** Nothing if the particles can fall for ever. `doubt` describes a support that may not be meant as one. */
function findSupport({ domain, gravity, particles }: Scene): { doubt?: string } | undefined {
  const down = unit(gravity);
  const intoFaces = lengthOf(perAxis((axis) => (domain.periodic[axis] ? 0 : down[axis])));
  if (intoFaces >= STEEP * (1 - 1e-4)) return {};
  const supports = particles.filter((particle) => particle.motion !== "free" && !isUpright(particle, down, domain));
  if (coveredShare(supports, down, domain) >= FLOOR_COVER) return {};
  if (intoFaces > ROUND_OFF) return { doubt: "gravity leans on a face of the box, which counts as a steep slope" };
  if (supports.length === 0) return undefined;
  return { doubt: `particle ${particles.indexOf(supports[0])} is ${supports[0].motion}, and others could rest on it` };
}

/** Whether a held body is an endless pipe, post or wall that runs along gravity. */
function isUpright(particle: Particle, down: Triple, domain: Domain): boolean {
  const { shape, obstacle, prescribed, position, orientation = UPRIGHT } = particle;
  const { cells, dimension, spacing } = domain;
  const along = axesOf(domain).filter((axis) => Math.abs(down[axis]) > ROUND_OFF);
  if (!shape || !obstacle || !along.every((axis) => obstacle.spans[axis])) return false;
  if (prescribed?.angularVelocity.some((spin, about) => !isZero(spin) && along.some((axis) => axis !== about)))
    return false;
  const centre = perAxis((axis) => (position[axis] - domain.origin[axis]) / spacing);
  const distance = placedDistance(shape, spacing, centre, orientation);
  const normalAt = (point: Triple): Triple => uphill(distance, point, 1e-3, dimension);
  const isInside = (point: Triple): boolean =>
    axesOf(domain).every(
      (axis) =>
        (domain.periodic[axis] && !obstacle.spans[axis]) || (point[axis] > 0.1 && point[axis] < cells[axis] - 0.1),
    );
  for (let sample = 1; sample <= SURFACE_SAMPLES; sample++) {
    const point = perAxis((axis) => (axis < dimension ? ((sample * STRIDES[axis]) % 1) * cells[axis] : 0));
    const foot = stepped(point, -distance(...point), normalAt(point));
    const isOnSurface = isInside(foot) && Math.abs(distance(...foot)) < 0.1;
    if (isOnSurface && Math.abs(dot(normalAt(foot), down)) > UPRIGHT_SLOPE) return false;
  }
  return true;
}

/** The share of the box that bounding spheres hide, seen along the axis nearest to gravity. A spanning body hides all. */
function coveredShare(bodies: Particle[], down: Triple, domain: Domain): number {
  if (bodies.some(({ obstacle }) => obstacle?.spans.includes(true))) return 1;
  const sizes = down.map(Math.abs);
  const across = axesOf(domain).filter((axis) => axis !== sizes.indexOf(Math.max(...sizes)));
  const hidden = new Set<number>();
  for (const body of bodies) {
    const reach = reachOf(body);
    const [columns, rows = [[0, 0]]] = across.map((axis) => raysNear(body.position[axis], reach, axis, domain));
    for (const [row, y] of rows) {
      for (const [column, x] of columns) if (hypot(x, y) < reach) hidden.add(RAYS * row + column);
    }
  }
  return hidden.size / wholePower(RAYS, across.length);
}

/** The index of each ray within reach of a position, and its offset from there. */
function raysNear(position: number, reach: number, axis: number, domain: Domain): [number, number][] {
  const period = domain.size[axis];
  const rays: [number, number][] = [];
  for (let ray = 0; ray < RAYS; ray++) {
    const direct = domain.origin[axis] + ((ray + 0.5) * period) / RAYS - position;
    const offset = domain.periodic[axis] ? direct - period * Math.round(direct / period) : direct;
    if (Math.abs(offset) < reach) rays.push([ray, offset]);
  }
  return rays;
}
