import { readFileSync } from "node:fs";
import { ClusterError } from "../errors.js";
import { packagePath } from "../package-path.js";
import type { Address } from "./address.js";
import type { CouplingKernels } from "./coupling-kernels.js";

type Shape = [columns: number, rows: number, planes: number];
type Strided = [address: Address, rowStride: number, planeStride: number];
type Term = [factor: number, ...Strided];
type Levels = [firstLevel: number, levels: number];

/** The exports of kernels/index.ts, where each is described. */
export interface Kernels extends CouplingKernels {
  heapBase(): Address;
  setAxis(
    axis: number,
    start: number,
    cells: number,
    boxCells: number,
    periodic: boolean,
    stride: number,
    velocity: Address,
    history: Address,
  ): void;
  setPrevious(axis: number, previous: Address): void;
  setBlock(dimension: number, pressure: Address, potential: Address): void;

  combineBoxes(...parameters: [...Shape, ...Strided, ...Term, ...Term]): void;
  sumBox(...parameters: [...Shape, ...Strided, result: Address]): void;
  shrinkByMagnitude(values: Address, count: number, fraction: number): void;
  evaluateFormula(
    ...parameters: [
      ...Shape,
      ...Strided,
      program: Address,
      length: number,
      coordinates: Address,
      time: number,
      stack: Address,
    ]
  ): void;

  predict(
    stage: number,
    implicit: boolean,
    diffusion: number,
    gamma: number,
    zeta: number,
    gradient: number,
    kickX: number,
    kickY: number,
    kickZ: number,
    room: Address,
    stripRows: number,
  ): void;
  resistBackflow(...parameters: [...Shape, ...Strided, outward: number, factor: number]): void;
  divergence(...levels: Levels): void;
  correct(...parameters: [...Levels, pressureFactor: number, shiftX: number, shiftY: number, shiftZ: number]): void;
  addToPressure(...parameters: [...Levels, factor: number]): void;
  measureSpeed(...levels: Levels): number;
  measureFlow(result: Address): void;
  sumLayers(axis: number, result: Address, stride: number): void;
  centreVelocity(...parameters: [...Levels, target: Address]): void;

  eliminateLines(lines: Address, ...levels: Levels): void;
  substituteLines(lines: Address, ...levels: Levels): void;
  mixEdges(lines: Address, weights: Address, firstLine: number, count: number, target: Address): void;

  stockham(plan: Address, source: Address): Address;
  transformRows(plan: Address, sheet: Address, rowStride: number, rows: number, inverse: boolean): void;
  transformColumns(plan: Address, sheet: Address, rowStride: number, columns: number, inverse: boolean): void;
  decayRatios(ratios: Address, first: Address, columns: number, second: Address, rows: number): void;
  sweepTables(ratios: Address, modes: number, levels: number, depths: Address, powers: Address): void;
  startSweep(sweep: Address, upwards: boolean): void;
  eliminate(sweep: Address, level: Address, scale: number): void;
  substitute(sweep: Address, level: Address, index: number): void;
  interfaceTables(ratios: Address, modes: number, levels: number, tables: Address): void;
  solveInterfaces(
    ratios: Address,
    modes: number,
    slabs: number,
    tables: Address,
    planes: Address,
    bottomSign: number,
    topSign: number,
  ): void;
}

let compiled: WebAssembly.Module | undefined;

export const PAGE = 65536;

/** One page, for the kernels' own data, which can grow to this many bytes. */
export function createMemory(mostBytes: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: Math.max(1, Math.floor(mostBytes / PAGE)) });
  } catch {
    throw new ClusterError(
      "Node.js could not reserve 10 GB of address space, as it does for each block, however small. If ulimit -v is " +
        "set, raise it, or set NODE_OPTIONS=--disable-wasm-trap-handler (Node.js 20.15 or later) to reserve none.",
    );
  }
}

export function instantiateKernels(memory: WebAssembly.Memory): Kernels {
  compiled ??= new WebAssembly.Module(readFileSync(packagePath("dist", "kernels.wasm")));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
}
