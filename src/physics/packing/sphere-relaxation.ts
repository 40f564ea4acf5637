import { forEachClosePair, type Spheres } from "../../geometry/neighbours/close-pairs.js";
import {
  type DomainBox,
  nearestImage,
  periodsOf,
  squaredDistance,
  wrapped,
} from "../../geometry/neighbours/periodic-images.js";
import type { Triple } from "../../grid/domain.js";

/** Spheres in a box whose origin is 0. Those from index `movable` on are obstacles. */
export interface Packing extends Spheres {
  box: DomainBox;
  movable: number;
  /** The bounds of each coordinate of a movable centre; infinite where it wraps. */
  low: Float64Array;
  high: Float64Array;
}

/** Centres end at least CLEARANCE·(r₁ + r₂) apart. Springs push on to SPRING_LENGTH, so that this is met early. */
export const CLEARANCE = 1.002;
const SPRING_LENGTH = 1.01;
const NEIGHBOUR_REACH = 1.35;
/** A packing is jammed when a window of iterations removes less than a tenth of its energy. */
const WINDOW = 60;
const JAMMED_RATIO = 0.9;

/**
 * Removes overlaps by minimising E = Σ overlap² with the FIRE method: inertial descent that turns the
 * velocity towards the force, and halts whenever it runs uphill. It uses only arithmetic that IEEE 754 fixes.
 */
export class SphereRelaxation {
  /** The smallest distance between centres, over r₁ + r₂, at the last iteration. */
  closest = 0;
  private pairs: number[] = [];
  private readonly periods: Triple;
  private readonly forces: Float64Array;
  private readonly velocities: Float64Array;
  private readonly masses: Float64Array;
  private readonly listedCentres: Float64Array;

  constructor(private readonly packing: Packing) {
    this.periods = periodsOf(packing.box);
    this.forces = new Float64Array(packing.centres.length);
    this.velocities = new Float64Array(3 * packing.movable);
    this.masses = new Float64Array(packing.radii.length);
    this.listedCentres = new Float64Array(packing.centres.length);
  }

  /** Moves the spheres, with radii scaled by `scale`, until they are clear (true) or jammed (false). */
  run(scale = 1): boolean {
    let [step, steering, downhill, earlierEnergy] = [0.3, 0.2, 0, Infinity];
    this.velocities.fill(0);
    this.listPairs(scale);
    for (let iteration = 1; ; iteration++) {
      let energy = this.computeForces(scale);
      const windowEnds = iteration % WINDOW === 0;
      // The list is allowed to miss a few pairs, so any verdict rests on a fresh one.
      if (this.closest >= scale * CLEARANCE || windowEnds) {
        this.listPairs(scale);
        energy = this.computeForces(scale);
        if (this.closest >= scale * CLEARANCE) return true;
      }
      if (windowEnds) {
        if (!(energy < JAMMED_RATIO * earlierEnergy)) return false;
        earlierEnergy = energy;
      }
      if (!this.steer(steering)) [step, steering, downhill] = [Math.max(0.05, 0.7 * step), 0.2, 0];
      else if (++downhill > 3) [step, steering] = [Math.min(0.6, 1.1 * step), 0.98 * steering];
      this.advance(step);
      if (this.strayedShare(scale) > 0.02) this.listPairs(scale);
    }
  }

  private listPairs(scale: number): void {
    const { packing, masses } = this;
    const pairs: number[] = [];
    // Mass grows with the neighbour count, which keeps one step size stable for a large sphere among small ones.
    masses.fill(0.25);
    forEachClosePair(packing, packing.box, scale * NEIGHBOUR_REACH, (first, second) => {
      if (first >= packing.movable) return;
      pairs.push(first, second);
      masses[first] += 1 / 16;
      masses[second] += 1 / 16;
    });
    this.pairs = pairs;
    this.listedCentres.set(packing.centres);
  }

  /** The share of spheres that have moved far enough to have unlisted neighbours. */
  private strayedShare(scale: number): number {
    const { centres, radii, movable } = this.packing;
    let strayed = 0;
    for (let index = 0; index < movable; index++) {
      const skin = scale * (NEIGHBOUR_REACH - SPRING_LENGTH) * radii[index];
      if (squaredDistance(centres, index, index, this.periods, this.listedCentres) > skin * skin) strayed++;
    }
    return strayed / movable;
  }

  private computeForces(scale: number): number {
    const { pairs, forces, periods } = this;
    const { centres, radii } = this.packing;
    let energy = 0;
    let closest = Infinity;
    forces.fill(0);
    for (let at = 0; at < pairs.length; at += 2) {
      const first = 3 * pairs[at];
      const second = 3 * pairs[at + 1];
      const touching = radii[pairs[at]] + radii[pairs[at + 1]];
      const rest = scale * SPRING_LENGTH * touching;
      let x = nearestImage(centres[first] - centres[second], periods[0]);
      const y = nearestImage(centres[first + 1] - centres[second + 1], periods[1]);
      const z = nearestImage(centres[first + 2] - centres[second + 2], periods[2]);
      // Two centres pressed into one corner need a direction to part along.
      if (x === 0 && y === 0 && z === 0) x = 1e-6 * touching;
      const squared = x * x + y * y + z * z;
      if (squared >= rest * rest) continue;
      const distance = Math.sqrt(squared);
      const push = (rest - distance) / distance;
      energy += (rest - distance) * (rest - distance);
      closest = Math.min(closest, distance / touching);
      forces[first] += push * x;
      forces[first + 1] += push * y;
      forces[first + 2] += push * z;
      forces[second] -= push * x;
      forces[second + 1] -= push * y;
      forces[second + 2] -= push * z;
    }
    this.closest = closest;
    return energy;
  }

  /** v ← (1 − α)v + α|v|F/|F| while F·v ≥ 0, else v ← 0. Returns whether the motion was downhill. */
  private steer(steering: number): boolean {
    const { forces, velocities } = this;
    const { centres, low, high } = this.packing;
    let [power, squaredSpeed, squaredForce] = [0, 0, 0];
    for (let at = 0; at < velocities.length; at++) {
      // A bound takes up the force that presses against it.
      if (forces[at] < 0 ? centres[at] <= low[at] : centres[at] >= high[at]) forces[at] = 0;
      power += forces[at] * velocities[at];
      squaredSpeed += velocities[at] * velocities[at];
      squaredForce += forces[at] * forces[at];
    }
    if (power < 0 || squaredForce === 0) {
      velocities.fill(0);
      return false;
    }
    const turn = steering * Math.sqrt(squaredSpeed / squaredForce);
    for (let at = 0; at < velocities.length; at++) velocities[at] = (1 - steering) * velocities[at] + turn * forces[at];
    return true;
  }

  private advance(step: number): void {
    const { forces, velocities, masses, periods } = this;
    const { centres, radii, low, high, movable } = this.packing;
    for (let index = 0; index < movable; index++) {
      const fastest = (0.5 * radii[index]) / step;
      for (let axis = 0; axis < 3; axis++) {
        const at = 3 * index + axis;
        const velocity = Math.max(-fastest, Math.min(fastest, velocities[at] + (step * forces[at]) / masses[index]));
        const moved = centres[at] + step * velocity;
        const bounded = Math.max(low[at], Math.min(high[at], moved));
        velocities[at] = bounded === moved ? velocity : 0;
        centres[at] = low[at] === -Infinity ? wrapped(moved, 0, periods[axis]) : bounded;
      }
    }
  }
}
