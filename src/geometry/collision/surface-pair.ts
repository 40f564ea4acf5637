import type { Vector } from "../vector.js";
import type { Images } from "./periodic-cuts.js";
import type { PlacedSurface } from "./surface.js";

/** Two surfaces that may touch. */
export class SurfacePair {
  /** The smaller half-width. */
  readonly width: number;

  constructor(
    readonly first: PlacedSurface,
    readonly second: PlacedSurface,
    readonly images: Images,
  ) {
    this.width = Math.min(first.surface.halfWidth, second.surface.halfWidth);
  }

  /** The first body's position, from the second's. */
  betweenOf(target: Vector, image = 0): Vector {
    return target.difference(this.first.position, this.second.position).add(this.images.shifts[image]);
  }
}
