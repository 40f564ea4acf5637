// The geometry of fixed particles in a driven flow, from which the report takes their drag and Reynolds number.

import type { Case } from "../case/case.js";
import { isZero } from "../formula/evaluate.js";
import { lengthOf, unit } from "../geometry/vector.js";
import { axesOf, type Domain, perAxis, type Triple } from "../grid/domain.js";
import { wholePower } from "../math/arithmetic.js";
import { power } from "../math/elementary.js";
import { average } from "../math/statistics.js";
import { runsOf } from "../output/run-lengths.js";
import type { Bed } from "../output/setup.js";
import type { Particle } from "../physics/bodies/particle.js";
import { layerFractions } from "./solid-fractions.js";

/** In mean spacings of the particles. A wider gap between their centres is open space beside the bed, and no pore. */
const WIDEST_PORE = 2;

/** From and to, in cells from the low face. On a periodic axis it may end beyond the high face. */
type Stretch = [number, number];

/** Along any other axis a body force is borne by the pressure, and moves nothing. */
function isOpen({ domain, flow }: Case, axis: number): boolean {
  return domain.periodic[axis] || [2 * axis, 2 * axis + 1].every((face) => flow.boundaries[face].type === "outflow");
}

/** The axes along which the case pushes fluid through the box, the strongest first. */
function drivenAxes(definition: Case): number[] {
  const { domain, flow } = definition;
  const isFed = (axis: number): boolean =>
    [2 * axis, 2 * axis + 1].some((face) => !isZero(flow.boundaries[face].velocity[axis]));
  const push = (axis: number): number => Math.abs(flow.meanVelocity[axis] ?? flow.bodyForce[axis]);
  const pushed = axesOf(domain).filter((axis) => isOpen(definition, axis) && push(axis) > 0);
  return [...axesOf(domain).filter(isFed), ...pushed.sort((first, second) => push(second) - push(first))];
}

/** A random bed turns the mean flow aside by some degrees, and its drag is by custom taken along the drive. */
function directionOf(definition: Case): Triple | undefined {
  const { flow } = definition;
  const feeds = flow.boundaries.filter(({ velocity }, face) => !isZero(velocity[face >> 1]));
  const fed = perAxis((axis) => Number(feeds.some(({ velocity }) => !isZero(velocity[axis]))));
  // The formulas of a slanting inflow may turn it in time.
  if (feeds.length > 0) return lengthOf(fed) === 1 ? fed : undefined;
  const push = perAxis((axis) => (isOpen(definition, axis) ? flow.bodyForce[axis] : 0));
  const drives = [perAxis((axis) => flow.meanVelocity[axis] ?? 0), push].filter((each) => each.some(Boolean));
  return drives.length === 1 ? unit(drives[0]) : undefined;
}

/** The integral over a stretch of what is given for each layer of cells. */
function integral(layers: readonly number[], [from, to]: Stretch): number {
  let sum = 0;
  for (let layer = Math.floor(from); layer < to; layer++)
    sum += layers[layer % layers.length] * (Math.min(to, layer + 1) - Math.max(from, layer));
  return sum;
}

/** The stretch from the first centre to the last, and the widest gap. A face that is not periodic counts as a mirror. */
function spreadOf(
  grains: readonly Particle[],
  domain: Domain,
  axis: number,
  open: readonly number[],
): { stretch: Stretch; gap: number } {
  const length = domain.cells[axis];
  const centres = Float64Array.from(grains, ({ position }) => {
    const place = (position[axis] - domain.origin[axis]) / domain.spacing;
    return domain.periodic[axis] ? place - length * Math.floor(place / length) : Math.max(0, Math.min(place, length));
  }).sort();
  const [first, last] = [centres[0], centres[centres.length - 1]];
  // A gap that a container's solid fills lets nothing pass.
  const widest = Math.max(...open);
  const widthOf = (gap: Stretch): number => integral(open, gap) / widest;
  const [below, above] = [widthOf([0, first]), widthOf([last, length])];
  let gap = domain.periodic[axis] ? below + above : 2 * Math.max(below, above);
  let stretch: Stretch = [first, last];
  for (let index = 1; index < centres.length; index++) {
    const width = widthOf([centres[index - 1], centres[index]]);
    if (width <= gap) continue;
    gap = width;
    if (domain.periodic[axis]) stretch = [centres[index], centres[index - 1] + length];
  }
  return { stretch, gap };
}

/** undefined unless a flow is driven past fixed particles. */
export function describeBed(definition: Case): Bed | undefined {
  const { domain, flow, particles } = definition;
  const { dimension, cells, spacing } = domain;
  const isMember = ({ motion, obstacle }: Particle): boolean => motion === "fixed" && !obstacle;
  const members = particles.filter(isMember);
  const driven = drivenAxes(definition);
  if (members.length === 0 || driven.length === 0) return undefined;

  // An obstacle that is like the particles is one of them, cut by a face. Any other is part of the vessel.
  const largest = members.reduce((most, { diameter }) => Math.max(most, diameter), 0);
  const isVessel = ({ obstacle, shape, diameter }: Particle): boolean =>
    obstacle !== undefined && (shape?.inverted === true || obstacle.spans.includes(true) || diameter > 2 * largest);
  const vessel = { ...definition, particles: particles.filter(isVessel) };
  const grains = particles.filter((particle) => particle.motion === "fixed" && !isVessel(particle));
  const opens = axesOf(domain).map((axis) => layerFractions(vessel, axis).map((fraction) => 1 - fraction));
  const spreads = opens.map((open, axis) => spreadOf(grains, domain, axis, open));
  const [axis] = driven;
  const [open, { stretch }] = [opens[axis], spreads[axis]];
  const section = cells.reduce((area, count, other) => (other === axis ? area : area * count), 1);
  const poreFor = (along: Stretch): number =>
    WIDEST_PORE * power((integral(open, along) * section) / grains.length, 1 / dimension);

  // Σ dⁿ, with n the dimension, goes with the volume, and Σ dⁿ⁻¹ with the surface.
  const moment = (order: number): number => members.reduce((sum, { diameter }) => sum + wholePower(diameter, order), 0);
  const diameter = moment(dimension) / moment(dimension - 1);
  const whole: Stretch = [0, cells[axis]];
  const isEndless = domain.periodic[axis] && spreads[axis].gap <= poreFor(whole);
  const isDeep = isEndless || (stretch[1] - stretch[0]) * spacing >= diameter / 2;
  const along: Stretch = isEndless ? whole : [stretch[0], Math.max(stretch[1], stretch[0] + 1e-3)];
  const isAcross = spreads.every(({ gap }, other) => other === axis || gap <= poreFor(along));
  const isBed = isDeep && isAcross && particles.every(({ motion, shape }) => motion === "fixed" && !shape?.growth);
  const solid = isBed ? layerFractions(definition, axis) : [];
  const fluid = solid.map((fraction) => 1 - fraction);
  return {
    ids: runsOf(particles.map(isMember)),
    axis,
    direction: directionOf(definition),
    diameter,
    isMixed: members.some((member) => member.diameter !== largest),
    hasShapes: members.some(({ shape }) => shape !== undefined),
    equivalentCount: moment(dimension) / wholePower(diameter, dimension),
    openShare: driven.length > 1 ? average(open) : integral(open, along) / (along[1] - along[0]),
    fraction: isBed ? 1 - integral(fluid, along) / integral(open, along) : undefined,
    isEndless,
    density: flow.density,
    kinematicViscosity: flow.kinematicViscosity,
  };
}
