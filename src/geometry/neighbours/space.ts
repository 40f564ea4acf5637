import type { Domain, Triple } from "../../grid/domain.js";
import { periodsOf } from "./periodic-images.js";

/** The box as contact sees it: its periods and its walls. */
export class Space {
  /** The length of each periodic axis, or 0. */
  readonly periods: Triple;

  /** `walls` lists the faces that particles cannot cross. */
  constructor(
    readonly domain: Domain,
    readonly walls: readonly number[],
  ) {
    this.periods = periodsOf(domain);
  }

  wallPosition(face: number): number {
    const axis = face >> 1;
    return this.domain.origin[axis] + (face & 1) * this.domain.size[axis];
  }
}

/** The component, along the face's axis, of its normal into the box. */
export function inwardOf(face: number): number {
  return face & 1 ? -1 : 1;
}
