import type { Domain } from "./domain.js";

/** The faces that the case has, numbered as in FACE_NAMES. */
export function boxFaces({ dimension }: Domain): number[] {
  return [0, 1, 2, 3, 4, 5].slice(0, 2 * dimension);
}

/** Along the face's axis. */
export function facePosition({ origin, size }: Domain, face: number): number {
  return origin[face >> 1] + (face & 1) * size[face >> 1];
}

/** The component, along the face's axis, of its normal into the box. */
export function inwardOf(face: number): number {
  return face & 1 ? -1 : 1;
}
