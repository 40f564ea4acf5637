import type { LoadedCase } from "../../src/case/case.js";
import type { RunShapes } from "../../src/geometry/surfaces/drawn-shapes.js";
import { checkSamePhysics } from "../../src/output/checkpoint/same-physics.js";
import { hashSections } from "../../src/output/checkpoint/state-hash.js";
import { CheckpointStore } from "../../src/output/checkpoint/store.js";
import { remove, textIfPresent } from "../../src/output/folder/files.js";
import { REPORT } from "../../src/output/folder/run-contents.js";
import type { RunFolder } from "../../src/output/folder/run-folder.js";
import { FrameFiles } from "../../src/output/frames/frame-files.js";
import type { Plane } from "../../src/output/frames/frame-format.js";
import { SETUP, SETUP_VERSION } from "../../src/output/setup.js";
import { type Summary, writeSummary } from "../../src/output/summary.js";
import { TIMING, TIMING_VERSION, type Timing } from "../../src/output/timing.js";
import { parseVersioned, versionedText } from "../../src/output/versioned.js";
import { Snapshots } from "../../src/output/vtk/snapshots.js";
import type { Departure } from "../../src/physics/dynamics/departures.js";
import { shapesOfRun } from "../../src/physics/measures/placed-bodies.js";
import { SolidFractionProfile } from "../../src/physics/measures/solid-fraction-profile.js";
import type { Clock } from "../../src/physics/pace/clock.js";
import { describeSetup } from "../../src/planning/setup.js";
import { choosePlane } from "../../src/planning/slice-plane.js";
import type { Actors } from "../actors.js";
import { takeFrame } from "./frame.js";
import { measure } from "./measurement.js";
import { measureProfile } from "./profiles.js";
import { Series } from "./series.js";
import { writeSnapshot } from "./snapshot.js";
import { readState, writeState } from "./state.js";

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
}

interface Header extends RestartPoint {
  physics: Record<string, string>;
}

interface Files {
  series: Series;
  snapshots: Snapshots;
  frames: FrameFiles;
}

/** The actor that owns the run folder. Its public methods are what the coordinator may call. */
export class Recorder {
  private readonly checkpoints: CheckpointStore<Header>;
  private readonly shapes?: RunShapes;
  private solid?: SolidFractionProfile;
  private files?: Files;
  private plane?: Plane;

  constructor(
    private readonly actors: Actors,
    private readonly folder: RunFolder,
    private readonly loaded: LoadedCase,
  ) {
    this.checkpoints = new CheckpointStore(folder);
    this.shapes = shapesOfRun(loaded.case);
  }

  /**
   * Loads the newest sound checkpoint, if there is one, into the other actors, and cuts the output back to it.
   * Nothing in the folder changes until the checkpoint is known to fit the case.
   */
  async restore(): Promise<{ restart?: RestartPoint; timing?: Timing; warnings: string[] }> {
    const warnings: string[] = [];
    const checkpoint = await this.checkpoints.openNewest((message) => warnings.push(message));
    try {
      if (checkpoint) {
        checkSamePhysics(checkpoint.header.physics, this.loaded.physics);
        await writeState(this.actors, checkpoint, checkpoint.header.clock.time);
      }
    } finally {
      await checkpoint?.close();
    }
    const { folder, loaded } = this;
    this.checkpoints.setAsideDamaged();
    folder.writeCase(loaded);
    folder.writeUnsynced(SETUP, versionedText(SETUP_VERSION, describeSetup(loaded.case)));
    // An earlier report would show steps that are about to be cut, and call the run over.
    remove(folder.file(REPORT));
    const restart = checkpoint?.header;
    const step = restart?.clock.step ?? 0;
    const frames = new FrameFiles(folder, restart?.written.frame ? step + 1 : step);
    this.files = {
      series: new Series(folder, loaded.case, this.actors),
      snapshots: new Snapshots(folder, loaded.case.domain),
      frames,
    };
    this.files.series.cutBack(step, restart?.written ?? { series: false, profiles: false });
    this.files.snapshots.cutFrom(restart?.written.fields ? step + 1 : step);
    return { restart, timing: parseVersioned(TIMING_VERSION, textIfPresent(folder.file(TIMING))), warnings };
  }

  /** Returns the largest divergence. */
  async record({ clock, outputs }: { clock: Clock; outputs: Outputs }): Promise<number> {
    const { actors, shapes } = this;
    const definition = this.loaded.case;
    const { probes, profiles } = definition.output;
    const measurement = await measure(actors, clock, probes);
    const { series, snapshots, frames } = this.opened;
    if (outputs.profiles && profiles) {
      this.solid ??= new SolidFractionProfile(definition, shapes, profiles.axis);
      const means = await measureProfile(actors, profiles.axis, measurement);
      series.writeProfile(clock, profiles.axis, means, this.solid.at(clock.time, measurement.records));
    }
    if (outputs.series) series.write(measurement, await actors.registry.call("readTally"));
    if (outputs.fields) await writeSnapshot(snapshots, actors, measurement, shapes);
    if (outputs.frame) {
      this.plane ??= choosePlane(definition);
      frames.add(await takeFrame(actors, this.plane, measurement, { ...definition, shapes }));
    }
    return measurement.totals.get("max_divergence") ?? 0;
  }

  recordTiming(timing: Timing): void {
    this.folder.writeUnsynced(TIMING, versionedText(TIMING_VERSION, timing));
  }

  recordDepartures({ clock, departures }: { clock: Clock; departures: Departure[] }): void {
    this.opened.series.writeDepartures(clock, departures);
  }

  /** Returns the state's hash. The checkpoint of `protectedStep` is kept however old it is. */
  async checkpoint(request: { restart: RestartPoint; keep: number; protectedStep?: number }): Promise<string> {
    const { restart, keep, protectedStep } = request;
    this.opened.series.sync();
    const header = { ...restart, physics: this.loaded.physics };
    const hash = await this.checkpoints.write(restart.clock.step, header, await readState(this.actors));
    this.checkpoints.prune(keep, protectedStep);
    return hash;
  }

  /** After a blow-up: the checkpoints that were taken while it grew are no place to go on from. */
  discardAfter(stableStep?: number): void {
    this.checkpoints.setAsideAfter(stableStep);
  }

  async hashState(): Promise<string> {
    return hashSections(await readState(this.actors));
  }

  summarise(summary: Summary): void {
    writeSummary(this.folder, summary);
  }

  close(): void {
    this.files?.series.close();
  }

  private get opened(): Files {
    if (!this.files) throw new Error("the run folder has not been restored");
    return this.files;
  }
}
