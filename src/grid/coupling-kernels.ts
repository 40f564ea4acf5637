import type { Address } from "./kernels.js";

/** The exports of kernels/coupling.ts, where each is described. */
export interface CouplingKernels {
  placeMarkers(body: Address, travel: number, neighbours: Address, neighbourCount: number): void;
  spreadCarried(body: Address, duration: number): void;
  interpolateMarkers(body: Address, range: Address): void;
  sumMarkers(body: Address, carriedFactor: number, sums: Address): void;
  sumShell(body: Address, moments: Address): void;
  forceMarkers(body: Address, duration: number): void;
  sumInterior(body: Address, sums: Address): void;
  addSolidFraction(body: Address, field: Address): void;
}
