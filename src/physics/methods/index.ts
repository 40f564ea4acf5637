import { colourFunction } from "./colour-function.js";
import { dffd } from "./dffd.js";
import { dlm } from "./dlm.js";
import { fictitiousBoundary } from "./fictitious-boundary.js";
import { ibm, unsealedIbm } from "./ibm.js";
import type { Method } from "./method.js";
import { phaseField } from "./phase-field.js";
import { rigidProjection } from "./rigid-projection.js";
import type { CouplingSettings, MethodName } from "./settings.js";
import { sharp } from "./sharp.js";
import { smoothedProfile } from "./smoothed-profile.js";
import { uhlmann } from "./uhlmann.js";

const METHODS: Record<MethodName, Method | ((width?: number) => Method)> = {
  sharp,
  ibm,
  uhlmann,
  dffd,
  dlm,
  "rigid-projection": rigidProjection,
  "smoothed-profile": smoothedProfile,
  "fictitious-boundary": fictitiousBoundary,
  "phase-field": phaseField,
  "colour-function": colourFunction,
};

export function methodOf({ method, width, seal }: CouplingSettings): Method {
  if (method === "ibm" && seal === false) return unsealedIbm;
  const entry = METHODS[method];
  return typeof entry === "function" ? entry(width) : entry;
}

export function takesWidth(method: MethodName): boolean {
  return typeof METHODS[method] === "function";
}
