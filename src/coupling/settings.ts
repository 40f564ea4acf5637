export const METHODS = [
  "ibm",
  "uhlmann",
  "dffd",
  "dlm",
  "rigid-projection",
  "smoothed-profile",
  "fictitious-boundary",
  "phase-field",
  "colour-function",
] as const;
export type MethodName = (typeof METHODS)[number];

export interface CouplingSettings {
  method: MethodName;
  /** Of the diffuse surface, in cells: ξ for smoothed-profile, and δ for phase-field. */
  width?: number;
}

/** The largest νΔt/h² at which a method keeps its accuracy. The adaptive step stays below it. */
export function largestDiffusionNumber({ method }: CouplingSettings): number {
  return method === "ibm" || method === "dffd" ? 2.5 : 0.2;
}
