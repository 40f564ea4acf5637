import { wrapped } from "../../geometry/neighbours/periodic-images.js";
import { type Domain, perAxis, product, type Triple } from "../../grid/domain.js";
import { wholePower } from "../../math/arithmetic.js";
import type { FlowSettings } from "../flow/settings.js";
import { type Kinds, kindsOf } from "./kinds.js";
import { type Particle, reachOf } from "./particle.js";
import { Body, bodyVolume, createRecords } from "./state.js";

/** What the bodies move in. */
export interface Surroundings {
  domain: Domain;
  fluidDensity: number;
  /** Needed only to move the bodies. */
  kinematicViscosity?: number;
  gravity: Triple;
  /** The axes along which a uniform acceleration carries the free bodies' net weight. By default, none. */
  balanced?: Triple<boolean>;
}

/** Some of a run's bodies, in the order of the case: those that one shard owns, and copies of those near them. */
export interface Portion {
  shard: number;
  /** For each body, its id in the case and the shard that owns it. */
  caseIds: Int32Array;
  owners: Int32Array;
  records: Float64Array;
  kinds: Kinds;
}

/** The state of rigid bodies: all of a run, or a portion. A body's id is its index, and it keeps its record after it has left the box. */
export class Bodies {
  readonly count: number;
  /** Body.length numbers for each body. */
  readonly records: Float64Array;
  private readonly reaches: Float64Array;

  constructor(
    readonly particles: readonly Particle[],
    readonly surroundings: Surroundings,
    readonly portion?: Portion,
  ) {
    this.count = particles.length;
    this.records = portion?.records ?? createRecords(particles);
    this.reaches = new Float64Array(this.count);
    for (let id = 0; id < this.count; id++) {
      this.reaches[id] = reachOf(particles[id]);
      if (!portion) this.wrap(id);
    }
  }

  get kinds(): Kinds {
    return this.portion?.kinds ?? kindsOf(this.particles, this.surroundings.domain);
  }

  /** The id that users know. A face, which is −1 − face, keeps its own. */
  caseIdOf(id: number): number {
    return this.portion && id >= 0 ? this.portion.caseIds[id] : id;
  }

  /** The inverse, if the body is among these. */
  idOf(caseId: number): number | undefined {
    if (!this.portion || caseId < 0) return caseId;
    const { caseIds } = this.portion;
    let low = 0;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >> 1;
      if (caseIds[middle] < caseId) low = middle + 1;
      else high = middle;
    }
    return caseIds[low] === caseId ? low : undefined;
  }

  /** False for a ghost: a copy of another shard's body. */
  isOwn(id: number): boolean {
    return !this.portion || this.portion.owners[id] === this.portion.shard;
  }

  /** An obstacle's motion is given. So nothing passes through it from one contact to another, and every shard can move its own copy. */
  isObstacle(id: number): boolean {
    return this.particles[id].obstacle !== undefined;
  }

  /** Whether it is in the box, and this shard's to move. */
  isActive(id: number): boolean {
    return this.isPresent(id) && this.isOwn(id);
  }

  isPresent(id: number): boolean {
    return this.records[id * Body.length + Body.present] === 1;
  }

  /** Of the sphere or disc with the same volume. */
  radiusOf(id: number): number {
    return this.records[id * Body.length + Body.radius];
  }

  /** No point of the body's outline is further than this from its position. */
  reachOf(id: number): number {
    return this.reaches[id];
  }

  volumeOf(id: number): number {
    return bodyVolume(this.surroundings.domain.dimension, this.radiusOf(id));
  }

  densityRatioOf(id: number): number {
    return this.records[id * Body.length + Body.density] / this.surroundings.fluidDensity;
  }

  /** Brings a body that has crossed a periodic face back into the box. */
  wrap(id: number): void {
    const { obstacle, motion } = this.particles[id];
    if (obstacle && motion === "fixed") return;
    const { periodic, origin, size } = this.surroundings.domain;
    for (let axis = 0; axis < 3; axis++) {
      const at = id * Body.length + Body.position + axis;
      if (obstacle?.slides?.[axis]) this.records[at] = this.particles[id].position[axis];
      const offset = this.records[at] - origin[axis];
      if (!periodic[axis] || obstacle?.spans[axis] || (offset >= 0 && offset < size[axis])) continue;
      // A tiny negative offset would round to the high face, which is outside.
      const inside = wrapped(offset, 0, size[axis]);
      this.records[at] = origin[axis] + (inside < size[axis] ? inside : 0);
    }
  }

  /** The largest speed of any surface of the own bodies. */
  topSpeed(): number {
    const { records } = this;
    let speed = 0;
    for (let id = 0, at = 0; id < this.count; id++, at += Body.length) {
      if (!this.isActive(id)) continue;
      speed = Math.max(speed, sizeOf(records, at + Body.velocity) + this.reachOf(id) * sizeOf(records, at + Body.spin));
    }
    return speed;
  }

  /** What bounds the next step, and the uniform acceleration of the fluid that holds up the weight along balanced axes. */
  summarise(): { count: number; speed: number; acceleration: number; balance: Triple } {
    const { domain, gravity, balanced } = this.surroundings;
    // A sphere drags half its volume of fluid along, and a disc all of it.
    const addedMass = domain.dimension === 2 ? 1 : 0.5;
    let count = 0;
    let buoyancy = 0;
    let excess = 0;
    for (let id = 0; id < this.count; id++) {
      if (!this.isPresent(id)) continue;
      count++;
      if (this.particles[id].motion !== "free") continue;
      const ratio = this.densityRatioOf(id);
      buoyancy = Math.max(buoyancy, Math.abs(ratio - 1) / (ratio + addedMass));
      excess += (ratio - 1) * this.volumeOf(id);
    }
    const boxVolume = product(domain.cells) * wholePower(domain.spacing, domain.dimension);
    const balance = perAxis((axis) => (balanced?.[axis] ? (-excess / boxVolume) * gravity[axis] : 0));
    return { count, speed: this.topSpeed(), acceleration: buoyancy * sizeOf(gravity, 0), balance };
  }
}

export type SurroundingsSettings = Pick<Surroundings, "domain" | "gravity" | "balanced"> & { flow: FlowSettings };

export function surroundingsOf({ domain, flow, gravity, balanced }: SurroundingsSettings): Surroundings {
  return { domain, gravity, balanced, fluidDensity: flow.density, kinematicViscosity: flow.kinematicViscosity };
}

/** The bodies as a run starts. */
export function createBodies(setup: SurroundingsSettings & { particles: readonly Particle[] }): Bodies {
  return new Bodies(setup.particles, surroundingsOf(setup));
}

/** |x| + |y| + |z|, the size that the Courant number uses. */
export function sizeOf(values: ArrayLike<number>, at = 0): number {
  return Math.abs(values[at]) + Math.abs(values[at + 1]) + Math.abs(values[at + 2]);
}
