import type { Vector } from "../vector.js";
import type { ClosestPair } from "./closest-pair.js";
import type { PlacedSurface } from "./surface.js";

export type Side = "first" | "second";

/** The periodic images in which two surfaces meet. */
export interface Images {
  /** One for each, which is added to the difference of the positions. */
  shifts: Vector[];
  /** False for closest points on a part of an obstacle that the box cuts off. */
  keeps?: (pair: ClosestPair) => boolean;
}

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
