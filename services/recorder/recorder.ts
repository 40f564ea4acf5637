import type { LoadedCase } from "../../src/case/case.js";
import type { RunShapes } from "../../src/geometry/surfaces/drawn-shapes.js";
import { reportFailure } from "../../src/network/messaging/calls.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import { bytesIn, hashSections, type Section } from "../../src/output/checkpoint/state-hash.js";
import { remove, textIfPresent } from "../../src/output/folder/files.js";
import { REPORT } from "../../src/output/folder/run-contents.js";
import type { RunFolder } from "../../src/output/folder/run-folder.js";
import { FrameFiles } from "../../src/output/frames/frame-files.js";
import type { Plane } from "../../src/output/frames/frame-format.js";
import { SETUP, SETUP_VERSION } from "../../src/output/setup.js";
import { type Summary, storedSummary, writeSummary } from "../../src/output/summary.js";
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
import { COORDINATOR, WRITTEN } from "../protocol.js";
import { takeFrame } from "./frame.js";
import { withHasher } from "./hasher.js";
import { measure } from "./measurement.js";
import { measureProfile } from "./profiles.js";
import { Series } from "./series.js";
import { writeSnapshot } from "./snapshot.js";
import type { Header, Outputs, RestartPoint, StartingPoint } from "./starting-point.js";
import { readState, writeState } from "./state.js";
import { StateReader } from "./state-reader.js";

interface Files {
  series: Series;
  snapshots: Snapshots;
  frames: FrameFiles;
}

/** The actor that owns the run folder. Its public methods are what the coordinator may call. */
export class Recorder {
  /** The checkpoint under way, which goes on beside later calls. It never rejects. */
  writing?: Promise<void>;
  private readonly shapes?: RunShapes;
  private solid?: SolidFractionProfile;
  private files?: Files;
  private plane?: Plane;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly actors: Actors,
    private readonly folder: RunFolder,
    private readonly loaded: LoadedCase,
    private readonly start: StartingPoint,
  ) {
    this.shapes = shapesOfRun(loaded.case);
  }

  /** Loads the starting point's state, if it has one, into the other actors, and cuts the output back to it. */
  async restore(): Promise<{ restart?: RestartPoint; timing?: Timing; warnings: string[] }> {
    const { folder, loaded, start } = this;
    const { checkpoint, warnings } = start;
    if (checkpoint) await writeState(this.actors, checkpoint, checkpoint.header.clock.time);
    await start.close();
    start.store.setAsideDamaged();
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
    // A finished run is about to lose its closing output, and this process may die before its first summary.
    const earlier = storedSummary(folder.path);
    if (earlier?.status === "finished") writeSummary(folder, { ...earlier, status: "running", stateHash: null });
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

  syncSeries(): void {
    this.opened.series.sync();
  }

  /**
   * Begins a checkpoint, and sends the coordinator its hash once it is on disk. Returns whether it is written from a
   * frozen copy. If not, the state must stay as it is until then.
   */
  async checkpoint({ restart, mayFreeze }: { restart: RestartPoint; mayFreeze: boolean }): Promise<boolean> {
    const { mailbox } = this;
    this.syncSeries();
    const reader = new StateReader(mailbox, this.actors);
    const sections = await readState(this.actors, reader);
    const isFrozen = mayFreeze && (await reader.freeze(bytesIn(sections)));
    const { store } = this.start;
    this.writing = withHasher(sections, (hasher) =>
      store.write(restart.clock.step, this.headerOf(restart), sections, hasher),
    )
      .finally(() => {
        this.writing = undefined;
      })
      .then(
        (hash) => mailbox.send(COORDINATOR, WRITTEN, hash),
        (error) => reportFailure(mailbox, error),
      );
    return isFrozen;
  }

  /** The checkpoint of `protectedStep` is kept however old it is. */
  prune({ keep, protectedStep }: { keep: number; protectedStep?: number }): void {
    this.start.store.prune(keep, protectedStep);
  }

  /** Puts the state in a temporary file for the next epoch, and returns its path. */
  async stash(restart: RestartPoint): Promise<string> {
    const sections = await this.readLiveState();
    return withHasher(sections, (hasher) =>
      this.start.store.stash(restart.clock.step, this.headerOf(restart), sections, hasher),
    );
  }

  /** After a blow-up: the checkpoints that were taken while it grew are no place to go on from. */
  discardAfter(stableStep?: number): void {
    this.start.store.setAsideAfter(stableStep);
  }

  async hashState(): Promise<string> {
    const sections = await this.readLiveState();
    return withHasher(sections, (hasher) => hashSections(sections, hasher));
  }

  summarise(summary: Summary): void {
    writeSummary(this.folder, summary);
  }

  close(): void {
    this.files?.series.close();
  }

  private readLiveState(): Promise<Section[]> {
    return readState(this.actors, new StateReader(this.mailbox, this.actors));
  }

  private headerOf(restart: RestartPoint): Header {
    return { ...restart, physics: this.loaded.physics };
  }

  private get opened(): Files {
    if (!this.files) throw new Error("the run folder has not been restored");
    return this.files;
  }
}
