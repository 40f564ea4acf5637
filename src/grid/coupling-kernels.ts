import type { Address } from "./address.js";
import type { Triple } from "./domain.js";

type OnPatch = [body: Address, patch: Address];

/** The exports of kernels/coupling.ts, where each is described. */
export interface CouplingKernels {
  aimBody(body: Address, travel: number): void;

  chooseStencil(hat: boolean, folding: boolean): void;
  placeMarkers(
    body: Address,
    neighbours: Address,
    slots: number,
    shapes: Address,
    clearance: number,
    kept: number,
    shutFaces: number,
  ): number;
  isJoined(body: Address): number;
  spreadCarried(body: Address, duration: number): void;
  interpolateMarkers(body: Address, range: Address): void;
  sumMarkers(body: Address, carriedFactor: number, sums: Address): void;
  sumShell(body: Address, moments: Address): void;
  forceMarkers(body: Address, duration: number): void;
  solveMultiplier(body: Address, mobility: Address, room: Address, edge: number, sums: Address): void;
  sumInterior(body: Address, sums: Address): void;
  addSolidFraction(body: Address, field: Address): void;

  framePatch(...parameters: [...OnPatch, band: number]): void;
  paintPatch(
    ...parameters: [...OnPatch, component: number, profile: number, width: number, grown: number, deepest: number]
  ): void;
  unitePatch(
    patch: Address,
    component: number,
    profile: number,
    width: number,
    band: number,
    solids: Address,
    count: number,
  ): void;
  countSubCells(...parameters: [...OnPatch, component: number]): void;
  depositMaterial(...parameters: [...OnPatch, component: number, points: Address, count: number, edge: number]): void;
  sumPatch(...parameters: [...OnPatch, sums: Address, moments: Address]): void;
  sumStress(...parameters: [...OnPatch, component: number, a: number, b: number, c: number, sums: Address]): void;
  blendPatch(...parameters: OnPatch): void;
  imposePatch(...parameters: [...OnPatch, give: number]): void;
  sumExcess(...parameters: [...OnPatch, sums: Address]): void;
  shiftPatch(...parameters: [...OnPatch, component: number, a: number, b: number]): void;
  addPatch(...parameters: [...OnPatch, field: Address]): void;

  openArena(address: Address, bytes: number): void;
  addImages(body: Address, sums: Address, traits: number): void;
  tabulateWall(): void;
  traceImages(): void;
  arenaSufficed(): boolean;
  forceImages(
    ...parameters: [diffusion: number, gradient: number, ...kick: Triple, stage: number, isFirst: boolean]
  ): void;
  applyImages(): void;
  smoothPressure(cellsPerSpeed: number): void;
  fillObstacles(): void;
  coverVelocities(body: Address, layer: Address): void;
  sumDryPressure(body: Address, layer: Address, sums: Address, factor: number, lateFactor: number): void;
}
