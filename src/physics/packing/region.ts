import { axesOf, type Domain, perAxis, type Triple } from "../../grid/domain.js";

/** The part of the box that an entry fills. Particles lie wholly inside it, except along the axes that wrap. */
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
