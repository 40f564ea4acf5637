import type { RunShapes } from "../geometry/surfaces/drawn-shapes.js";
import type { Domain, Triple } from "../grid/domain.js";
import type { RunLengths } from "./run-lengths.js";

export const SETUP = "setup.json";
export const SETUP_VERSION = 1;

/** The fixed particles of a driven flow. */
export interface Bed {
  /** Without the obstacles, whose loads are those of parts. */
  ids: RunLengths;
  /** The main axis of the flow. */
  axis: number;
  /** The unit vector along which the flow is driven. Absent if the case gives no single one. */
  direction?: Triple;
  /** The Sauter mean. */
  diameter: number;
  isMixed: boolean;
  hasShapes: boolean;
  /** This many particles of that diameter have the volume, and the surface, of them all. */
  equivalentCount: number;
  /** The share of the box's cross-section that containers and other large obstacles leave open. */
  openShare: number;
  /** The solid's share of the bed. Absent if the fluid can go round it, it is one layer, or other bodies move. */
  fraction?: number;
  /** Whether it fills a periodic axis along the flow. If not, it counts from the first centre to the last. */
  isEndless: boolean;
  /** The fluid's. */
  density: number;
  kinematicViscosity: number;
}

/** What a report needs of a case, stored so that no particle has to be placed again. */
export interface Setup {
  name: string;
  domain: Domain;
  gravity: Triple;
  /** Names and values, for people to read. */
  settings: [string, string][];
  numbers: [string, string][];
  /** Absent for a run of plain spheres or discs. */
  catalogue?: RunShapes;
  /** The ids of the fixed bodies. The first release stored neither this nor `bed`. */
  fixed?: RunLengths;
  bed?: Bed;
}
