import { axesOf, type Domain, perAxis, type Triple } from "../../grid/domain.js";

/** Surfaces that cross by less than this share of a diameter merely touch. */
export const TOUCH_TOLERANCE = 1e-9;

/** The part of the box that some particles fill. Particles lie wholly inside it, except along the axes that wrap. */
export interface Region {
  min: Triple;
  max: Triple;
  /** Whether it spans the whole of a periodic axis. */
  wraps: Triple<boolean>;
}

export function wholeBox({ origin, size, periodic }: Domain): Region {
  return { min: origin, max: perAxis((axis) => origin[axis] + size[axis]), wraps: periodic };
}

export function regionVolume({ min, max }: Region, dimension: 2 | 3): number {
  return axesOf({ dimension }).reduce((volume, axis) => volume * (max[axis] - min[axis]), 1);
}

export function encloses(outer: Region, inner: Region): boolean {
  return outer.min.every((low, axis) => low <= inner.min[axis] && inner.max[axis] <= outer.max[axis]);
}

export function isTooNarrow({ min, max }: Region, axis: number, width: number): boolean {
  return width > (max[axis] - min[axis]) * (1 + TOUCH_TOLERANCE);
}

/** The volume of a sphere, or the area of a disc. It rounds otherwise than `bodyVolume`, and loaded cases depend on that. */
export function sphereVolume(diameter: number, dimension: number): number {
  return (Math.PI * diameter * diameter * (dimension === 2 ? 1.5 : diameter)) / 6;
}

export function totalVolume(diameters: number[], dimension: number): number {
  return diameters.reduce((sum, diameter) => sum + sphereVolume(diameter, dimension), 0);
}
