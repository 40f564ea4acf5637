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
import { Actors } from "../actors.js";
import { type Assignment, blockName, RECORDER } from "../protocol.js";
import type { Recorder } from "../recorder/recorder.js";
import type { BodiesReport } from "../registry/registry.js";
import type { BlockReport } from "../subdomain/step-relay.js";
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

  constructor(
    private readonly mailbox: Mailbox,
    private readonly definition: Case,
    layout: Layout,
    private readonly runLog: RunLog,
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

  async join(placement: ReadonlyMap<string, number[]>): Promise<void> {
    const { mailbox } = this;
    const { layout } = this.actors;
    // Blocks learn of particles and probes only as these reach them.
    const { particles, output, ...settings } = this.definition;
    const { census } = countBodies(this.definition);
    const setup = { ...settings, census, layout: layout.counts, kinds: kindsOf(particles, layout.domain).list };
    for (const [subject, blocks] of placement) {
      mailbox.send(subject, "assignment", { setup, blocks } satisfies Assignment, subject);
    }
    await Promise.all(layout.blocks().map((block) => mailbox.receive(blockName(block), "ready")));
  }

  /** Loads the newest checkpoint, or sets the initial state, and cuts the output back to it. */
  async start(): Promise<void> {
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
      runLog.checkpointStep = restart.clock.step;
      runLog.note(`Resumed from step ${this.clock.step} (t = ${brief(this.clock.time)}).`);
    } else {
      const reports = await actors.askBlocks((block) => block.call("initialise"));
      this.clock = this.stepControl.start(Math.max(...reports.map(({ speed }) => speed)), this.bodies);
      this.schedule.reach(this.clock, this.clock);
    }
    this.mailbox.stamp = { step: this.clock.step, stage: 0 };
    runLog.reach(this.clock, this.bodies);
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
    this.runLog.stepped(next, this.bodies, report, (performance.now() - started) / 1000);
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

  /** Writes a checkpoint even if the case wants none, as a hand-over or a request needs one. Returns its step. */
  async checkpoint(): Promise<number> {
    const started = performance.now();
    await this.saveState();
    this.schedule.checkpointed();
    // If the process dies, its summary must not be behind the work that is safe.
    await this.recorder.call("summarise", this.runLog.summary("running"));
    this.runLog.took("checkpoint", (performance.now() - started) / 1000);
    return this.clock.step;
  }

  async readParticles(): Promise<{ clock: Clock; records: Float64Array }> {
    return { clock: this.clock, records: await this.actors.registry.call("readRecords") };
  }

  /** The checkpoint comes before the closing output, so that a run extended from it equals one that never ended. */
  async finish(): Promise<void> {
    // A run that is stopped early keeps its work even if the case wants no checkpoints.
    const saves = this.definition.checkpoint !== false || !this.hasEnded;
    this.runLog.stateHash = await (saves ? this.saveState() : this.recorder.call("hashState"));
    this.schedule.end();
    if (this.owesOutput) await this.record();
    if (!saves) await this.recorder.call("recordTiming", this.runLog.timing);
  }

  private async summarise(): Promise<void> {
    this.runLog.summarised();
    await this.recorder.call("recordTiming", this.runLog.timing);
    await this.recorder.call("summarise", this.runLog.summary("running"));
  }

  /** Returns the state's hash. */
  private async saveState(): Promise<string> {
    const { clock } = this;
    const { checkpoint } = this.definition;
    if (this.stepControl.isStable(clock, this.bodies)) this.stableCheckpoint = clock.step;
    const restart = { clock, written: this.schedule.written, stableStep: this.stableCheckpoint ?? null };
    const keep = checkpoint ? checkpoint.keep : 1;
    await this.recorder.call("recordTiming", this.runLog.timing);
    const hash = await this.recorder.call("checkpoint", { restart, keep, protectedStep: this.stableCheckpoint });
    this.runLog.checkpointed(clock.step);
    return hash;
  }

  private async runStages(step: number, stages: Stage[]): Promise<BlockReport> {
    this.mailbox.stamp = { step, stage: 0 };
    const command = { stages, balance: this.bodies.balance };
    const { blocks, bodies } = await this.actors.step(command, this.definition.particles.length > 0);
    this.bodies = bodies ?? this.bodies;
    return blocks;
  }
}
