import type { LoadedCase } from "../../src/case/case.js";
import { StorageError } from "../../src/errors.js";
import type { Triple } from "../../src/grid/domain.js";
import { Layout } from "../../src/grid/layout.js";
import { Damage, type OpenCheckpoint, openCheckpoint } from "../../src/output/checkpoint/reader.js";
import { checkSamePhysics } from "../../src/output/checkpoint/same-physics.js";
import { CheckpointStore } from "../../src/output/checkpoint/store.js";
import { remove } from "../../src/output/folder/files.js";
import type { RunFolder } from "../../src/output/folder/run-folder.js";
import { bestEffort } from "../../src/output/folder/storage-failure.js";
import { createRecords } from "../../src/physics/bodies/state.js";
import type { Clock } from "../../src/physics/pace/clock.js";
import { firstSlabs, type Slabs } from "../../src/planning/slabs/cuts.js";

/** The kinds of output at one step. */
export interface Outputs {
  series: boolean;
  profiles: boolean;
  fields: boolean;
  frame: boolean;
}

/** What the coordinator needs to go on from a checkpoint. */
export interface RestartPoint {
  clock: Clock;
  /** The output that the step had when its checkpoint was taken. What is added only because a run ends comes after. */
  written: Outputs;
  /** The newest checkpoint, up to this one, that was taken within the stability limits; null if there is none. */
  stableStep?: number | null;
  /** Absent in a run that began before slabs were cut by cost. It keeps even ones. */
  slabs?: Slabs;
}

export interface Header extends RestartPoint {
  physics: Record<string, string>;
}

/** The state on its way from one epoch to the next, in a temporary file. */
export interface Move {
  path: string;
  step: number;
}

/** The state that an epoch starts from. It decides the cuts, so it is opened before any actor is placed. */
export class StartingPoint {
  readonly store: CheckpointStore<Header>;
  readonly warnings: string[] = [];
  /** None if the run starts from its case. */
  checkpoint?: OpenCheckpoint<Header>;
  slabs?: Slabs;
  /** Set by open. */
  layout!: Layout;

  private constructor(
    folder: RunFolder,
    private readonly move?: Move,
  ) {
    this.store = new CheckpointStore(folder);
  }

  /** The move's state, or else the newest sound checkpoint. One that does not fit the case leaves the folder as it is. */
  static async open(folder: RunFolder, loaded: LoadedCase, blocks: Triple, move?: Move): Promise<StartingPoint> {
    const start = new StartingPoint(folder, move);
    try {
      start.checkpoint = await (move ? openMove(move) : start.store.openNewest((text) => start.warnings.push(text)));
      if (start.checkpoint) checkSamePhysics(start.checkpoint.header.physics, loaded.physics);
      start.slabs = await slabsFor(loaded, blocks, start.checkpoint);
      start.layout = new Layout(loaded.case.domain, blocks, start.slabs?.cuts);
      return start;
    } catch (error) {
      await start.close();
      throw error;
    }
  }

  /** May be called again. */
  async close(): Promise<void> {
    const { move } = this;
    await this.checkpoint?.close();
    if (move) bestEffort(() => remove(move.path, 0));
  }
}

async function openMove({ path, step }: Move): Promise<OpenCheckpoint<Header>> {
  try {
    return await openCheckpoint(path, step);
  } catch (error) {
    if (!(error instanceof Damage)) throw error;
    throw new StorageError(`Cannot read back ${path}: ${error.message}. Check the disk, then continue with --resume.`);
  }
}

async function slabsFor(
  { case: definition }: LoadedCase,
  blocks: Triple,
  checkpoint?: OpenCheckpoint<Header>,
): Promise<Slabs | undefined> {
  if (!checkpoint) return firstSlabs(definition, blocks, 0, createRecords(definition.particles));
  const { slabs } = checkpoint.header;
  if (!slabs || slabs.blocks.join() === blocks.join()) return slabs;
  const records = await checkpoint.read("particles", 0, checkpoint.lengthOf("particles") ?? 0);
  return firstSlabs(definition, blocks, checkpoint.step, records);
}
