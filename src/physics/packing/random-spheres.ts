import { forEachClosePair, type Spheres } from "../../geometry/neighbours/close-pairs.js";
import type { DomainBox } from "../../geometry/neighbours/periodic-images.js";
import { perAxis } from "../../grid/domain.js";
import { wholePower } from "../../math/arithmetic.js";
import { power } from "../../math/elementary.js";
import { largest } from "../../math/statistics.js";
import { clearOverlaps } from "./insertion.js";
import { seededUniform, type Uniform } from "./random-numbers.js";
import { encloses, type Region, regionVolume, totalVolume } from "./region.js";
import { CLEARANCE, type Packing, SphereRelaxation } from "./sphere-relaxation.js";

/** Particles to be placed at random in one region. Packing fills in `centres`. */
export interface RandomGroup {
  diameters: number[];
  centres: Float64Array;
  region: Region;
  uniform: Uniform;
}

/** A packing that failed: the group in the fullest region, and that region's volume fractions. */
export interface Jam {
  group: number;
  asked: number;
  reached: number;
}

/** A large dense packing is first tried on a sample of this size, so that an impossible one is refused quickly. */
const SAMPLE_SIZE = 2000;
const MAX_REDRAWS = 20;
/** About where equal spheres and discs jam: the start of the search for what an overfull region can hold. */
const JAMMING = { 2: 0.82, 3: 0.62 };

/** Packs all groups together, around the obstacles, so that a dense mixture is no harder than one dense group. */
export function packSpheres(groups: RandomGroup[], obstacles: Spheres, box: DomainBox): Jam | undefined {
  if (groups.every(({ diameters }) => diameters.length === 0)) return undefined;
  const { dimension } = box;
  const volumes = groups.map(({ diameters }) => totalVolume(diameters, dimension));
  const fractions = groups.map(({ region }) => {
    const solid = volumes.reduce(
      (sum, volume, index) => sum + (encloses(region, groups[index].region) ? volume : 0),
      0,
    );
    return solid / regionVolume(region, dimension);
  });
  const asked = largest(fractions);
  const group = fractions.lastIndexOf(asked);

  const enclosed = groups
    .filter(({ region }) => encloses(groups[group].region, region))
    .flatMap((each) => each.diameters);
  const sampled = asked > 0.5 && enclosed.length > 2 * SAMPLE_SIZE ? packSample(enclosed, asked, dimension) : 1;
  const scale = sampled < 1 ? sampled : pack(groups, obstacles, box, asked);
  return scale < 1 ? { group, asked, reached: asked * wholePower(scale, dimension) } : undefined;
}

/** Packs some of the diameters to the same fraction in a periodic cube, which is the easiest shape to fill. */
function packSample(all: number[], fraction: number, dimension: 2 | 3): number {
  const diameters = Array.from(
    { length: SAMPLE_SIZE },
    (_, index) => all[Math.floor((index * all.length) / SAMPLE_SIZE)],
  );
  const edge = power(totalVolume(diameters, dimension) / fraction, 1 / dimension);
  const size = perAxis((axis) => (axis < dimension ? edge : 0));
  const periodic = perAxis((axis) => axis < dimension);
  const region: Region = { min: [0, 0, 0], max: size, wraps: periodic };
  const group = { diameters, centres: new Float64Array(3 * SAMPLE_SIZE), region, uniform: seededUniform(1, 0) };
  const none = { centres: new Float64Array(0), radii: new Float64Array(0) };
  return pack([group], none, { dimension, origin: [0, 0, 0], size, periodic }, fraction);
}

/** Returns 1 on success, and otherwise the factor on all diameters at which the particles did fit. */
function pack(groups: RandomGroup[], obstacles: Spheres, box: DomainBox, fraction: number): number {
  const unit = groups.flatMap(({ diameters }) => diameters.slice(0, 1))[0];
  const packing = scaledPacking(groups, obstacles, box, unit);
  const uniforms = groups.flatMap(({ diameters, uniform }) => diameters.map(() => uniform));
  const draw = (index: number): void => {
    for (let axis = 0; axis < box.dimension; axis++) {
      const at = 3 * index + axis;
      const wraps = packing.low[at] === -Infinity;
      const [low, high] = wraps ? [0, packing.box.size[axis]] : [packing.low[at], packing.high[at]];
      packing.centres[at] = low + (high - low) * uniforms[index]();
    }
  };
  for (let index = 0; index < packing.movable; index++) draw(index);

  const relaxation = new SphereRelaxation(packing);
  if (fraction >= 1)
    return fittingScale(packing, relaxation, power(JAMMING[box.dimension] / fraction, 1 / box.dimension));
  const relax = (): boolean => relaxation.run();
  const limits = { maxRedraws: MAX_REDRAWS, mostCaught: 0.1 * packing.movable };
  if (clearOverlaps(draw, () => tooClose(packing), relax, limits)) return fittingScale(packing, relaxation, 1);

  let first = 0;
  for (const { centres } of groups) {
    for (let at = 0; at < centres.length; at++) centres[at] = box.origin[at % 3] + unit * packing.centres[first + at];
    first += centres.length;
  }
  return 1;
}

/** One movable sphere of each pair that is too close. */
function tooClose(packing: Packing): number[] {
  const found = new Set<number>();
  forEachClosePair(packing, packing.box, CLEARANCE, (first, second) => {
    if (first < packing.movable) found.add(second < packing.movable ? second : first);
  });
  return [...found];
}

/** Shrinks jammed spheres, halving their worst overlap each time, to find how large they could be. */
function fittingScale(packing: Packing, relaxation: SphereRelaxation, start: number): number {
  const { low, high, radii } = packing;
  let scale = 1;
  function fitsAt(smaller: number): boolean {
    // A smaller sphere can come closer to the faces of its region.
    for (let at = 0; at < low.length; at++) {
      const freed = at % 3 < packing.box.dimension ? (scale - smaller) * radii[Math.floor(at / 3)] : 0;
      low[at] -= freed;
      high[at] += freed;
    }
    scale = smaller;
    return relaxation.run(scale);
  }
  if (start < 1 && fitsAt(start)) return scale;
  for (let round = 0; round < 5 && relaxation.closest < 0.99 * scale; round++) {
    if (fitsAt(Math.max(0.95 * scale, (scale + relaxation.closest) / 2))) return scale;
  }
  return Math.min(scale, relaxation.closest / CLEARANCE);
}

/** Lengths become multiples of 2⁻³⁰ diameters, so that the same case in other units packs the same way. */
function scaledPacking(groups: RandomGroup[], obstacles: Spheres, box: DomainBox, unit: number): Packing {
  const scaled = (length: number): number => Math.round((length / unit) * 2 ** 30) / 2 ** 30;
  const movable = groups.reduce((sum, { diameters }) => sum + diameters.length, 0);
  const radii = new Float64Array(movable + obstacles.radii.length);
  const centres = new Float64Array(3 * radii.length);
  const [low, high] = [new Float64Array(3 * movable), new Float64Array(3 * movable)];
  let index = 0;
  for (const { diameters, region } of groups) {
    for (const diameter of diameters) {
      radii[index] = scaled(diameter / 2);
      for (let axis = 0; axis < box.dimension; axis++) {
        const min = scaled(region.min[axis] - box.origin[axis]);
        const max = scaled(region.max[axis] - box.origin[axis]);
        // In a region one diameter thick, the centre stays on the middle plane.
        const inset = region.wraps[axis] ? -Infinity : Math.min(CLEARANCE * radii[index], (max - min) / 2);
        low[3 * index + axis] = min + inset;
        high[3 * index + axis] = max - inset;
      }
      index++;
    }
  }
  radii.set(obstacles.radii.map(scaled), movable);
  centres.set(
    obstacles.centres.map((coordinate, at) => scaled(coordinate - box.origin[at % 3])),
    3 * movable,
  );
  const size = perAxis((axis) => scaled(box.size[axis]));
  return { centres, radii, low, high, movable, box: { ...box, origin: [0, 0, 0], size } };
}
