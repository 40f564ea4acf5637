export const METHODS = [
  "sharp",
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
/** For a case that names none. */
export const DEFAULT_METHOD: MethodName = "sharp";

export interface CouplingSettings {
  method: MethodName;
  /** Of the diffuse surface, in cells: ξ for smoothed-profile, and δ for phase-field. */
  width?: number;
  /** For ibm. If false, markers are switched off where bodies meet. */
  seal?: boolean;
}
