import { wrapped } from "../../geometry/neighbours/periodic-images.js";
import { type Domain, perAxis, product, type Triple } from "../../grid/domain.js";
import { wholePower } from "../../math/arithmetic.js";
import type { FlowSettings } from "../flow/settings.js";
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

/** The state of all rigid bodies. A body's id is its index, and it keeps its record after it has left the box. */
export class Bodies {
  readonly count: number;
  /** Body.length numbers for each body. */
  readonly records: Float64Array;
  private readonly reaches: Float64Array;

  constructor(
    readonly particles: readonly Particle[],
    readonly surroundings: Surroundings,
  ) {
    this.count = particles.length;
    this.records = createRecords(particles);
    this.reaches = Float64Array.from(particles, reachOf);
    for (let id = 0; id < this.count; id++) this.wrap(id);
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

  /** What bounds the next step, and the uniform acceleration of the fluid that holds up the weight along balanced axes. */
  summarise(): { count: number; speed: number; acceleration: number; balance: Triple } {
    const { domain, gravity, balanced } = this.surroundings;
    const { records } = this;
    // A sphere drags half its volume of fluid along, and a disc all of it.
    const addedMass = domain.dimension === 2 ? 1 : 0.5;
    let count = 0;
    let speed = 0;
    let buoyancy = 0;
    let excess = 0;
    for (let id = 0; id < this.count; id++) {
      if (!this.isPresent(id)) continue;
      count++;
      const at = id * Body.length;
      speed = Math.max(speed, sizeOf(records, at + Body.velocity) + this.reachOf(id) * sizeOf(records, at + Body.spin));
      if (this.particles[id].motion !== "free") continue;
      const ratio = this.densityRatioOf(id);
      buoyancy = Math.max(buoyancy, Math.abs(ratio - 1) / (ratio + addedMass));
      excess += (ratio - 1) * this.volumeOf(id);
    }
    const boxVolume = product(domain.cells) * wholePower(domain.spacing, domain.dimension);
    const balance = perAxis((axis) => (balanced?.[axis] ? (-excess / boxVolume) * gravity[axis] : 0));
    return { count, speed, acceleration: buoyancy * sizeOf(gravity, 0), balance };
  }
}

/** The bodies as a run starts. */
export function createBodies(
  setup: Pick<Surroundings, "domain" | "gravity" | "balanced"> & { particles: readonly Particle[]; flow: FlowSettings },
): Bodies {
  const { particles, domain, flow, gravity, balanced } = setup;
  const { density: fluidDensity, kinematicViscosity } = flow;
  return new Bodies(particles, { domain, gravity, balanced, fluidDensity, kinematicViscosity });
}

/** |x| + |y| + |z|, the size that the Courant number uses. */
export function sizeOf(values: ArrayLike<number>, at = 0): number {
  return Math.abs(values[at]) + Math.abs(values[at + 1]) + Math.abs(values[at + 2]);
}
