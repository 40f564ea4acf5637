// All that the actors know of the physics on the grid. The flow is one model, and docs/extending.md adds another.
import { type Box, withRange } from "../../grid/box.js";
import type { Domain, Triple } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import type { Stage } from "../flow/stage.js";
import type { StageTools } from "../methods/method.js";

/** What a model declares before any block exists. `Sums` is what one block adds to its totals, as plain data. */
export interface Model<Sums = unknown> {
  /** As messages name it. */
  name: string;
  /** How many fields it allocates on a block. */
  fieldCount: number;
  /** The longest step at which it is stable, and the most that it accelerates fluid at rest, as |x| + |y| + |z|. */
  step: { longest?: number; acceleration?: number };
  /** Its sections of a checkpoint. A list is state that is not on the grid, in records of `width` numbers. */
  stored: { fields: StoredField[]; lists: { name: string; width: number }[] };
  output: {
    /** The arrays of the VTK files, with their numbers of components. */
    snapshots: Record<string, number>;
    /** The fields of the report's slices. */
    slices: string[];
    /** Columns of probes.csv and profiles.csv. */
    points: string[];
    /** Columns of flow.csv. */
    totals: string[];
  };
  onBlock(tools: StageTools): ModelPart<Sums>;
  /** Takes the blocks' sums in block order. */
  total(sums: Sums[]): Totals;
}

export interface StoredField {
  name: string;
  /** The axis on whose faces its values lie. Without one they lie at the centres of cells. */
  staggered?: number;
}

/** The values of a field that go with a box of cells: those in it, and those on a low boundary. */
export function storedBox(domain: Domain, { staggered: axis }: StoredField, cells: Box): Box {
  const onBoundary = axis !== undefined && !domain.periodic[axis] && cells.start[axis] === 0;
  return onBoundary ? withRange(cells, axis, -1, cells.size[axis] + 1) : cells;
}

export interface Totals {
  /** In the order of `output.totals`. */
  values: number[];
  /** Its force on each of the six faces. */
  faceForces?: Triple[];
  /** By the name of an output: turns the value on the grid into the one that is written. */
  conversions?: Record<string, (value: number) => number>;
}

export interface CellsRequest {
  name: string;
  /** Whole levels of the block for a snapshot, and rows of one layer for a slice. */
  box: Box;
  /** The axis across a slice. */
  normal?: number;
}

/** A model on one block. It keeps its own ghost layers up to date, with Halos. All blocks make the same calls. */
export interface ModelPart<Sums = unknown> {
  /** In the order of `stored.fields`. */
  fields: Field[];
  /** In the order of `stored.lists`. `save` changes nothing. `load` gets all blocks' records, in pieces, and keeps its own. */
  lists: { save(): Float64Array; load(records: Float64Array): void }[];
  initialise(): Promise<void>;
  /** Follows the loading of a checkpoint. */
  resume(time: number): Promise<void>;
  /** Its part of one Runge-Kutta stage. The flow's comes last, so the others see the velocity as the stage began. */
  stage(stage: Stage, balance: Triple): Promise<void>;
  /** Between steps: its largest speed for the Courant number, or NaN if its state is not finite. */
  speed(): number;
  sum(): Sums;
  /** The values at the centres of some cells, in an array that it gives away, as from `pack`. */
  readCells(request: CellsRequest, solid: () => Field): Float64Array;
  /** The `output.points` at a point of the block. */
  probe(point: Triple): number[];
  /** For each of the block's layers across an axis: Σ (1 − solid), and that times each of the `output.points`. */
  sumLayers(axis: number, solid: Field): number[][];
}
