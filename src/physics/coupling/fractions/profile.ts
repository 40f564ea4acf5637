/** The profiles of kernels/fractions/paint.ts, in its order. */
export const PROFILES = ["step", "ramp", "sine", "tanh", "colour"] as const;

/** How a body's solid fraction falls from 1 to 0 across its surface. The width is in cells. */
export interface Profile {
  /** `material` counts material points, or the sub-cells of a plain sphere, in place of a function of the distance. */
  name: (typeof PROFILES)[number] | "material";
  width: number;
}

/** About the share of each cell that is solid. */
export const RAMP: Profile = { name: "ramp", width: 1 };

/** The solid that lies too deep for the stencils of surface markers. */
export const CORE: Profile = { name: "step", width: 2 };

/** How far outside the surface the fraction is above 0, in cells. */
export function bandOf({ name, width }: Profile): number {
  return { step: 0, ramp: width / 2, sine: width / 2, tanh: 4 * width, colour: 0.5, material: 1.35 }[name];
}
