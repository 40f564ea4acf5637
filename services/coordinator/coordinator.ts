import { setImmediate as nextTurn } from "node:timers/promises";
import { brief } from "../../src/brief.js";
import type { Case } from "../../src/case/case.js";
import { DivergedError } from "../../src/errors.js";
import type { Layout } from "../../src/grid/layout.js";
import { Remote, supervise } from "../../src/network/messaging/calls.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import { kindsOf } from "../../src/physics/bodies/kinds.js";
import { type Stage, stagesOf } from "../../src/physics/flow/stage.js";
import { modelsOf } from "../../src/physics/models/index.js";
import { type Clock, hasEnded } from "../../src/physics/pace/clock.js";
import { TimeStepControl } from "../../src/physics/pace/time-step-control.js";
import { countBodies } from "../../src/physics/shards/plan.js";
import { isReviewDue, reviewSlabs, type Slabs } from "../../src/planning/slabs/cuts.js";
import { Actors } from "../actors.js";
import { type Assignment, blockName, RECORDER, WRITTEN } from "../protocol.js";
import type { Recorder } from "../recorder/recorder.js";
import type { Move, RestartPoint } from "../recorder/starting-point.js";
import type { BodiesReport } from "../registry/registry.js";
import type { BlockReport } from "../subdomain/step-relay.js";
import { unwatched } from "../unwatched.js";
import { OutputSchedule } from "./output-schedule.js";
import type { RunLog } from "./run-log.js";

/** The coordinator's work: small commands to the other actors, and never any field data. */
export class Coordinator {
  private readonly actors: Actors;
  private readonly recorder: Remote<Recorder>;
  private readonly stepControl: TimeStepControl;
  private readonly schedule: OutputSchedule;
  // Both are set by start.
  private clock!: Clock;
  private bodies!: BodiesReport;
  /** The newest checkpoint that was taken within the stability limits. One of a growing blow-up never displaces it. */
  stableCheckpoint?: number;
  /** The hash of the latest checkpoint to be begun, once it is on disk. */
  private writing?: Promise<string>;
  /** The cuts for the next step, if they are new. */
  private nextSlabs?: Slabs;

  /** Without `slabs`, the layers stay even. */
  constructor(
    private readonly mailbox: Mailbox,
    private readonly definition: Case,
    layout: Layout,
    private readonly runLog: RunLog,
    private readonly slabs?: Slabs,
  ) {
    supervise(mailbox);
    this.actors = new Actors(mailbox, layout, modelsOf(definition));
    this.recorder = new Remote(mailbox, RECORDER);
    this.stepControl = new TimeStepControl(definition);
    this.schedule = new OutputSchedule(definition);
  }

  get hasEnded(): boolean {
    return hasEnded(this.clock, this.definition.time);
  }

  get owesOutput(): boolean {
    return Object.values(this.schedule.owed).includes(true);
  }

  get owesCheckpoint(): boolean {
    return this.schedule.owesCheckpoint;
  }

  get owesRecut(): boolean {
    return this.nextSlabs !== undefined;
  }

  async join(placement: ReadonlyMap<string, number[]>): Promise<void> {
    const { mailbox } = this;
    const { layout } = this.actors;
    // Blocks learn of particles and probes only as these reach them.
    const { particles, output, ...settings } = this.definition;
    const setup = {
      ...settings,
      layout: layout.counts,
      census: countBodies(this.definition).census,
      cuts: layout.cuts,
      kinds: kindsOf(particles, layout.domain).list,
    };
    for (const [subject, blocks] of placement) {
      mailbox.send(subject, "assignment", { setup, blocks } satisfies Assignment, subject);
    }
    await Promise.all(layout.blocks().map((block) => mailbox.receive(blockName(block), "ready")));
  }

  /** Loads the newest checkpoint or what the coordinator `before` has stashed, or else sets the initial state. */
  async start(before?: Coordinator): Promise<void> {
    const { actors, runLog } = this;
    const { restart, timing, warnings } = await this.recorder.call("restore");
    runLog.begin(restart?.clock.step, timing);
    for (const warning of warnings) runLog.warn(warning);
    if (!restart) await actors.placeBodies();
    this.bodies = await actors.registry.call("report");
    if (restart) {
      this.clock = restart.clock;
      this.schedule.written = restart.written;
      this.stableCheckpoint = restart.stableStep === null ? undefined : (restart.stableStep ?? restart.clock.step);
      if (before) {
        this.schedule.lastCheckpoint = before.schedule.lastCheckpoint;
      } else {
        runLog.checkpointStep = restart.clock.step;
        runLog.note(`Resumed from step ${this.clock.step} (t = ${brief(this.clock.time)}).`);
      }
    } else {
      const reports = await actors.askBlocks((block) => block.call("initialise"));
      this.clock = this.stepControl.start(Math.max(...reports.map(({ speed }) => speed)), this.bodies);
      this.schedule.reach(this.clock, this.clock);
    }
    this.mailbox.stamp = { step: this.clock.step, stage: 0 };
    runLog.reach(this.clock, this.bodies);
    await this.reviewCuts();
    await this.summarise();
  }

  async step(): Promise<void> {
    const started = performance.now();
    const before = this.clock;
    let next = before;
    let report: BlockReport;
    try {
      const limit = this.stepControl.limit(before, this.bodies);
      next = this.stepControl.next(before, this.bodies, limit);
      const isImplicit = this.stepControl.viscosity.isImplicit(next.dt);
      report = await this.runStages(next.step, stagesOf(before.time, next.dt, next.time, limit, isImplicit));
      next.fluidSpeed = report.speed;
      this.stepControl.check(next, this.bodies);
    } catch (error) {
      throw error instanceof DivergedError ? this.stepControl.explain(error.message, next) : error;
    }
    this.clock = next;
    this.schedule.reach(before, next);
    const seconds = (performance.now() - started) / 1000;
    // The limit on wall time, which is told of the step, must know of a move by then.
    await this.reviewCuts();
    this.runLog.stepped(next, this.bodies, report, seconds);
    const { departures } = this.bodies;
    if (departures.length > 0) await this.recorder.call("recordDepartures", { clock: next, departures });
    if (this.runLog.summaryIsStale()) await this.summarise();
    // Blocks on this thread never wait for anything outside it, so signals and timers need this turn.
    await nextTurn();
  }

  async record(): Promise<void> {
    const started = performance.now();
    this.runLog.divergence = await this.recorder.call("record", { clock: this.clock, outputs: this.schedule.owed });
    this.schedule.recorded();
    this.runLog.took("output", (performance.now() - started) / 1000);
  }

  /**
   * Begins a checkpoint, even if the case wants none, and resolves once steps may go on. `written` gives its step when
   * it is on disk. One that is still under way is finished first, so there is never more than one copy of the state.
   */
  async checkpoint(mayFreeze = true): Promise<{ written: Promise<number> }> {
    const { step } = this.clock;
    await this.writing;
    // If the process dies, its summary must not be behind the work that is safe.
    await this.recorder.call("summarise", this.runLog.summary("running"));
    const { hash } = await this.saveState(mayFreeze);
    this.schedule.checkpointed();
    return { written: unwatched(hash.then(() => step)) };
  }

  /** Writes the state for an epoch with the next cuts. */
  async stash(): Promise<Move> {
    await this.writing;
    const restart = { ...this.restartPoint(this.stableCheckpoint), slabs: this.nextSlabs };
    return { path: await this.recorder.call("stash", restart), step: this.clock.step };
  }

  async readParticles(): Promise<{ clock: Clock; records: Float64Array }> {
    return { clock: this.clock, records: await this.actors.registry.call("readRecords") };
  }

  /** The checkpoint comes before the closing output, so that a run extended from it equals one that never ended. */
  async finish(): Promise<void> {
    // A run that is stopped early keeps its work even if the case wants no checkpoints.
    const saves = this.definition.checkpoint !== false || !this.hasEnded;
    await this.writing;
    this.runLog.stateHash = await (saves ? (await this.saveState(false)).hash : this.recorder.call("hashState"));
    this.schedule.end();
    if (this.owesOutput) await this.record();
    if (!saves) await this.recorder.call("recordTiming", this.runLog.timing);
    // The summary that calls the run over is synced, and must not outlast the last rows in a power cut.
    await this.recorder.call("syncSeries");
  }

  private async summarise(): Promise<void> {
    this.runLog.summarised();
    await this.recorder.call("recordTiming", this.runLog.timing);
    await this.recorder.call("summarise", this.runLog.summary("running"));
  }

  private restartPoint(stableStep?: number): RestartPoint {
    return { clock: this.clock, written: this.schedule.written, stableStep: stableStep ?? null, slabs: this.slabs };
  }

  /** Resolves once the state may change. `hash` follows when the checkpoint is on disk. */
  private async saveState(mayFreeze: boolean): Promise<{ hash: Promise<string> }> {
    const started = performance.now();
    const { clock, runLog } = this;
    const stableStep = this.stepControl.isStable(clock, this.bodies) ? clock.step : this.stableCheckpoint;
    await this.recorder.call("recordTiming", runLog.timing);
    const isFrozen = await this.recorder.call("checkpoint", { restart: this.restartPoint(stableStep), mayFreeze });
    const hash = unwatched(this.awaitDisk(clock.step, stableStep, started));
    this.writing = hash;
    if (!isFrozen) await hash;
    return { hash };
  }

  /** A checkpoint counts only from here. Older ones go only after that, or a blow-up could leave the run with none. */
  private async awaitDisk(step: number, stableStep: number | undefined, started: number): Promise<string> {
    const { runLog } = this;
    const { checkpoint } = this.definition;
    runLog.owes("checkpoint", true);
    const { body } = await this.mailbox.receive(RECORDER, WRITTEN).finally(() => runLog.owes("checkpoint", false));
    this.stableCheckpoint = stableStep;
    runLog.checkpointed(step);
    runLog.took("checkpoint", (performance.now() - started) / 1000);
    await this.recorder.call("prune", { keep: checkpoint ? checkpoint.keep : 1, protectedStep: stableStep });
    return body as string;
  }

  private async reviewCuts(): Promise<void> {
    const { definition, slabs, clock } = this;
    if (slabs && isReviewDue(definition, slabs, clock.step)) {
      const records = await this.actors.registry.call("readRecords");
      const isImplicit = this.stepControl.viscosity.isImplicit(clock.dt);
      this.nextSlabs = reviewSlabs(definition, slabs, clock.step, records, isImplicit);
    }
    this.runLog.owes("move", this.owesRecut);
  }

  private async runStages(step: number, stages: Stage[]): Promise<BlockReport> {
    this.mailbox.stamp = { step, stage: 0 };
    const command = { stages, balance: this.bodies.balance };
    const { blocks, bodies } = await this.actors.step(command, this.definition.particles.length > 0);
    this.bodies = bodies ?? this.bodies;
    return blocks;
  }
}
