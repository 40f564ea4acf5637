import type { Triangles } from "./triangles.js";

/** A mesh as a file gives it. */
export interface MeshContent {
  /** Nine numbers a triangle. */
  corners: Float64Array;
  /** An ASCII STL file that stops without its endsolid may have lost triangles. */
  isUnfinished: boolean;
  warnings: string[];
}

/** A mesh under repair. */
export interface StitchedMesh extends Triangles {
  /** Points closer than this differ by round-off only. */
  tolerance: number;
  /** The diagonal of the box around the points. */
  size: number;
}

/** Where a repair says what it did, and what it cannot do. Places are in the file's coordinates. */
export interface RepairLog {
  warn(message: string): void;
  refusal(message: string): Error;
}

/** Ends every message about a surface that is not closed. */
export const IF_A_SHEET = "If it is a sheet, such as a chute, set thickness.";
