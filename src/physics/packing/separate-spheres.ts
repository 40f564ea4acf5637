// Takes the small overlaps out of a bed of spheres, by moving them as little as it can.

import { forEachClosePair, type Spheres } from "../../geometry/neighbours/close-pairs.js";
import { nearestImage, periodsOf, squaredDistance, wrapped } from "../../geometry/neighbours/periodic-images.js";
import { axesOf, type Domain, type Triple } from "../../grid/domain.js";
import { type ParticleGroup, spheresOf } from "./particle-group.js";

/** An overlap below this share of a radius moves a particle by under a thousandth of a cell per step. */
const HARMLESS = 1e-5;
/** Pushing almost twice as far as needed carries the relief through a deep bed in far fewer sweeps. */
const OVERSHOOT = 1.9;
const NEIGHBOUR_REACH = 1.05;
const SWEEPS_PER_SEARCH = 50;
const MOST_SEARCHES = 40;

/**
 * Moves the loose spheres just clear of their neighbours and the walls. If they jam it shrinks them, where they were
 * given unless it `keepsMoves`, and returns the largest share of a radius that it took.
 */
export function separateSpheres(
  loose: ParticleGroup[],
  standing: ParticleGroup[],
  domain: Domain,
  keepsMoves: boolean,
): { shrinkage: number } | undefined {
  const looseCount = loose.reduce((sum, { diameters }) => sum + diameters.length, 0);
  const bed = new Bed(spheresOf([...loose, ...standing]), looseCount, domain);
  const given = bed.spheres.centres.slice();
  const isJammed = !bed.pushApart();
  // In a jam the pushes feed each other, and leave far deeper overlaps than there were.
  if (isJammed && !keepsMoves) bed.spheres.centres.set(given);
  const jam = isJammed ? { shrinkage: bed.shrink() } : undefined;
  let next = 0;
  for (const { centres, diameters } of loose) {
    centres.set(bed.spheres.centres.subarray(3 * next, 3 * (next + diameters.length)));
    for (let row = 0; row < diameters.length; row++) diameters[row] = 2 * bed.spheres.radii[next++];
  }
  return jam;
}

/** The first `looseCount` spheres may change, and the others stay as they are. */
class Bed {
  private readonly periods: Triple;
  private readonly wallAxes: number[];

  constructor(
    readonly spheres: Spheres,
    private readonly looseCount: number,
    private readonly domain: Domain,
  ) {
    this.periods = periodsOf(domain);
    this.wallAxes = axesOf(domain).filter((axis) => !domain.periodic[axis]);
  }

  /** Returns whether it got rid of every overlap. */
  pushApart(): boolean {
    for (let search = 0; search < MOST_SEARCHES; search++) {
      const pairs = this.closePairs();
      let sweeps = 0;
      while (sweeps < SWEEPS_PER_SEARCH && this.sweep(pairs)) sweeps++;
      if (sweeps === 0) return true;
      this.wrap();
    }
    return false;
  }

  /** Makes loose spheres smaller until none overlaps. Returns the largest share of a radius that it took. */
  shrink(): number {
    const { radii } = this.spheres;
    const losses = new Float64Array(this.looseCount);
    const pairs = this.closePairs();
    for (let at = 0; at < pairs.length; at += 2) {
      const loose = pairs.slice(at, at + 2).filter((index) => index < this.looseCount);
      const loss = this.depthOf(pairs[at], pairs[at + 1]) / loose.length;
      for (const index of loose) losses[index] = Math.max(losses[index], loss);
    }
    return losses.reduce((most, pairLoss, index) => {
      const loss = Math.max(pairLoss, ...this.wallAxes.map((axis) => Math.abs(this.wallPush(index, axis))));
      const share = loss / radii[index];
      radii[index] -= loss;
      return Math.max(most, share);
    }, 0);
  }

  private closePairs(): number[] {
    const pairs: number[] = [];
    forEachClosePair(this.spheres, this.domain, NEIGHBOUR_REACH, (first, second) => {
      if (first < this.looseCount) pairs.push(first, second);
    });
    return pairs;
  }

  /** Returns whether anything moved. */
  private sweep(pairs: number[]): boolean {
    const { centres, radii } = this.spheres;
    let moved = false;
    for (let at = 0; at < pairs.length; at += 2) {
      const [first, second] = [pairs[at], pairs[at + 1]];
      const depth = this.depthOf(first, second);
      if (depth <= HARMLESS * Math.min(radii[first], radii[second])) continue;
      const isShared = second < this.looseCount;
      const stretch = ((isShared ? 0.5 : 1) * OVERSHOOT * depth) / (radii[first] + radii[second] - depth);
      for (let axis = 0; axis < 3; axis++) {
        const move = stretch * nearestImage(centres[3 * first + axis] - centres[3 * second + axis], this.periods[axis]);
        centres[3 * first + axis] += move;
        if (isShared) centres[3 * second + axis] -= move;
      }
      moved = true;
    }
    for (const axis of this.wallAxes) {
      for (let index = 0; index < this.looseCount; index++) {
        const push = this.wallPush(index, axis);
        if (Math.abs(push) <= HARMLESS * radii[index]) continue;
        centres[3 * index + axis] += push;
        moved = true;
      }
    }
    return moved;
  }

  private depthOf(first: number, second: number): number {
    const { centres, radii } = this.spheres;
    return radii[first] + radii[second] - Math.sqrt(squaredDistance(centres, first, second, this.periods));
  }

  /** The move along an axis that takes a sphere out of its walls. */
  private wallPush(index: number, axis: number): number {
    const radius = this.spheres.radii[index];
    const offset = this.spheres.centres[3 * index + axis] - this.domain.origin[axis];
    return Math.max(0, radius - offset) - Math.max(0, offset + radius - this.domain.size[axis]);
  }

  private wrap(): void {
    const { centres } = this.spheres;
    const { origin, size, periodic } = this.domain;
    for (let at = 0; at < 3 * this.looseCount; at++) {
      const axis = at % 3;
      if (periodic[axis]) centres[at] = wrapped(centres[at], origin[axis], size[axis]);
    }
  }
}
