import type { Block } from "../../../grid/block.js";
import type { Address } from "../../../grid/kernels.js";
import type { Kind } from "../../bodies/kinds.js";

/** The profiles of kernels/fractions/paint.ts, in its order. */
export const PROFILES = ["step", "ramp", "sine", "tanh", "colour"] as const;

/** One component of a body's patch, which is framed. The body has `grown`, and is hollow beyond `deepest`, in cells. */
export interface Layer extends Record<"component" | "grown" | "deepest", number> {
  block: Block;
  bodies: { addressOf(points: readonly number[]): Address };
  body: { address: Address; kind: Kind };
  patch: Address;
}

/** How a body's solid fraction falls from 1 to 0 across its surface. Lengths are in cells. */
export interface Profile {
  name: (typeof PROFILES)[number];
  width: number;
  /** For one that is no function of the distance. The named function then only shares out overlaps. */
  paint?(layer: Layer): void;
  band?: number;
}

/** About the share of each cell that is solid. */
export const RAMP: Profile = { name: "ramp", width: 1 };

/** The solid that lies too deep for the stencils of surface markers. */
export const CORE: Profile = { name: "step", width: 2 };

/** How far outside the surface the fraction is above 0. */
export function bandOf({ name, width, band }: Profile): number {
  return band ?? { step: 0, ramp: width / 2, sine: width / 2, tanh: 4 * width, colour: 0.5 }[name];
}

export function paintByDistance(
  { block, body, patch, component, grown, deepest }: Layer,
  { name, width }: Profile,
): void {
  block.kernels.paintPatch(body.address, patch, component, PROFILES.indexOf(name), width, grown, deepest);
}
