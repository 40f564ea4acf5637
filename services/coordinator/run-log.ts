import type { Case } from "../../src/case/case.js";
import { product } from "../../src/grid/domain.js";
import type { Layout } from "../../src/grid/layout.js";
import { noPhaseSeconds, PHASES, type PhaseSeconds } from "../../src/grid/stopwatch.js";
import type { Summary } from "../../src/output/summary.js";
import { addStep, cutBack, type Timing } from "../../src/output/timing.js";
import { type Clock, stepsLeft } from "../../src/physics/pace/clock.js";
import type { BodiesReport } from "../registry/registry.js";
import type { BlockReport } from "../subdomain/step-relay.js";
import { type NoticeListener, Notices } from "./notices.js";
import { TimeLeft } from "./time-left.js";
import type { Task, WallLimit } from "./wall-limit.js";

export interface Progress {
  step: number;
  time: number;
  dt: number;
  cfl: number;
  particles: number;
  /** If the step stays as long as it is. */
  stepsLeft: number;
  /** An estimate of the wall time still needed, once the step's length and cost have settled. */
  secondsLeft?: number;
  /** The wall time of this step, without output. */
  seconds: number;
  /** Its parts, averaged over the blocks. */
  phases: PhaseSeconds;
  registrySeconds: number;
  contacts: number;
  /** What the blocks sent in this step. */
  messages: number;
  bytes: number;
}

export interface Listener extends NoticeListener {
  /** After every step. */
  onProgress?(progress: Progress): void;
}

/** The median is taken over this many of the latest steps. */
const TIMED_STEPS = 10_000;
const SUMMARY_MILLISECONDS = 2000;

export function median(values: readonly number[]): number {
  const sorted = Float64Array.from(values).sort();
  return sorted.length === 0 ? 0 : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** What has happened in a run, for its listener and its summary. */
export class RunLog extends Notices<Listener> {
  stateHash: string | null = null;
  /** Whether the run has written to its folder. */
  hasBegun = false;
  layout?: Layout;
  step = 0;
  time = 0;
  particles: number;
  recoveries = 0;
  /** The largest divergence when output was last written. */
  divergence = 0;
  checkpointStep?: number;
  /** When the last checkpoint was written, or else when this process began the run. */
  checkpointedAt = performance.now();
  latest?: Progress;
  timing: Timing = { spans: [], recoveries: [] };
  /** Called after every step, beside the listener. */
  readonly watchers = new Set<(progress: Progress) => void>();
  wallLimit?: WallLimit;
  /** On a resume, the summary that the folder held, if any. */
  resumes?: { summary?: Summary };
  private readonly timeLeft: TimeLeft;
  private readonly stepSeconds: number[] = [];
  private summarisedAt = 0;

  constructor(
    private readonly definition: Case,
    listener: Listener,
  ) {
    super(listener);
    this.particles = definition.particles.length;
    this.timeLeft = new TimeLeft(definition);
  }

  took(task: Task, seconds: number): void {
    this.wallLimit?.took(task, seconds);
    // Checkpoints are too rare to average.
    if (task !== "checkpoint") this.timeLeft.spend(seconds);
  }

  owes(task: keyof WallLimit["owed"], isOwed: boolean): void {
    if (this.wallLimit) this.wallLimit.owed[task] = isOwed;
  }

  recover(cause: string): void {
    this.recoveries++;
    this.timing.recoveries.push({ step: this.step, cause });
    this.warn(cause);
  }

  /** The run goes on from a checkpoint, if any. What the folder holds counts only the first time: then this is newer. */
  begin(step: number | undefined, stored: Timing | undefined): void {
    if (this.resumes && !this.hasBegun) this.takeOver(step !== undefined, this.resumes.summary);
    const earlier = this.hasBegun ? undefined : stored;
    const recoveries = [...(earlier?.recoveries ?? []), ...this.timing.recoveries];
    this.timing = cutBack({ spans: (earlier ?? this.timing).spans, recoveries }, step ?? 0);
    this.hasBegun = true;
  }

  reach({ step, time }: Clock, bodies: BodiesReport): void {
    this.step = step;
    this.time = time;
    this.particles = bodies.count;
  }

  /** `blocks` is the sum of their reports. */
  stepped(clock: Clock, bodies: BodiesReport, blocks: BlockReport, seconds: number): void {
    const { step, time, dt, cfl } = clock;
    this.reach(clock, bodies);
    this.took("step", seconds);
    this.stepSeconds[this.stepSeconds.length < TIMED_STEPS ? this.stepSeconds.length : step % TIMED_STEPS] = seconds;
    this.remarkOn(bodies, clock);
    const phases = noPhaseSeconds();
    for (const phase of PHASES) phases[phase] = blocks.seconds[phase] / (this.layout?.blockCount ?? 1);
    addStep(this.timing, step, seconds, phases);
    const { count: particles, seconds: registrySeconds, contacts } = bodies;
    const { messages, bytes } = blocks;
    this.latest = {
      step,
      time,
      dt,
      cfl,
      particles,
      contacts,
      stepsLeft: stepsLeft(clock, this.definition.time),
      secondsLeft: this.timeLeft.after(clock),
      seconds,
      phases,
      registrySeconds,
      messages,
      bytes,
    };
    this.listener.onProgress?.(this.latest);
    for (const watch of this.watchers) watch(this.latest);
  }

  checkpointed(step: number): void {
    this.checkpointStep = step;
    this.checkpointedAt = performance.now();
  }

  summarised(): void {
    this.summarisedAt = performance.now();
    this.hasNewWarnings = false;
  }

  summaryIsStale(): boolean {
    return this.hasNewWarnings || performance.now() - this.summarisedAt > SUMMARY_MILLISECONDS;
  }

  summary(status: Summary["status"]): Summary {
    const { cells, dimension } = this.definition.domain;
    const secondsLeft = status === "running" ? this.latest?.secondsLeft : undefined;
    return {
      status,
      steps: this.step,
      time: this.time,
      cells: product(cells),
      particles: this.particles,
      blocks: this.layout?.counts.slice(0, dimension) ?? [],
      // A resume that has taken no step yet goes by those before it.
      secondsPerStep: median(
        this.stepSeconds.length > 0 ? this.stepSeconds : this.timing.spans.map(({ seconds, steps }) => seconds / steps),
      ),
      ...(secondsLeft !== undefined && { secondsLeft }),
      recoveries: this.recoveries,
      stateHash: this.stateHash,
      warnings: this.warnings,
    };
  }
}
