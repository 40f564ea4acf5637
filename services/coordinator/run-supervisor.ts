import type { LoadedCase } from "../../src/case/case.js";
import { ClusterError, DivergedError } from "../../src/errors.js";
import type { Triple } from "../../src/grid/domain.js";
import type { Layout } from "../../src/grid/layout.js";
import type { RunFolder } from "../../src/output/folder/run-folder.js";
import type { Pool, Resources } from "../pool.js";
import { type Move, StartingPoint } from "../recorder/starting-point.js";
import type { Coordinator } from "./coordinator.js";
import { Epoch } from "./epoch.js";
import type { RunLog } from "./run-log.js";

/** A run gives up after this many recoveries in a row that get it no further than it has been. */
export const MOST_RETRIES = 10;

interface Request {
  answer(coordinator: Coordinator): Promise<void>;
  refuse(error: Error): void;
}

/** Carries a run from epoch to epoch. Within one, the work is the coordinator's. */
export class RunSupervisor {
  /** False if the gathering was cancelled. */
  hasWorkers = false;
  private epoch?: Epoch;
  private epochs = 0;
  private counts?: Triple;
  private retries = 0;
  private furthestStep = -1;
  private readonly requests: Request[] = [];
  private isOver = false;

  /** `chooseLayout` is called once, with what the first workers have. Its counts then stay, and so do the bits. */
  constructor(
    private readonly loaded: LoadedCase,
    private readonly pool: Pool,
    private readonly chooseLayout: (resources: Resources) => Layout,
    private readonly folder: RunFolder,
    private readonly runLog: RunLog,
  ) {}

  get coordinator(): Coordinator {
    if (!this.epoch) throw new Error("no actors are placed");
    return this.epoch.coordinator;
  }

  /** A loss that no state of the machine has met yet. */
  get loss(): unknown {
    return this.epoch?.loss;
  }

  get hasEnded(): boolean {
    return this.epoch?.coordinator.hasEnded ?? false;
  }

  get owesAnswer(): boolean {
    return this.requests.length > 0;
  }

  /** A worker that leaves cannot wait. One that has come waits for a checkpoint, which is most of the cost of moving. */
  get owesHandOver(): boolean {
    const { change } = this.pool;
    return change === "leaving" || (change === "joining" && this.coordinator.owesCheckpoint);
  }

  /** Waits for workers. */
  async gather(isCancelled: () => boolean): Promise<void> {
    const resources = await this.pool.gather(isCancelled);
    this.hasWorkers = resources.threads > 0;
    if (this.hasWorkers) this.counts ??= this.chooseLayout(resources).counts;
  }

  /** Places the actors of a new epoch, and waits until each is ready. */
  async join(move?: Move): Promise<void> {
    const { pool, runLog } = this;
    const start = await StartingPoint.open(this.folder, this.loaded, this.counts as Triple, move);
    const { layout } = start;
    runLog.layout = layout;
    const scope = { run: pool.run, epoch: this.epochs++ };
    this.epoch = new Epoch(pool.transport, scope, this.loaded, start, this.folder, runLog);
    await this.coordinator.join(pool.place(layout.blockCount, this.epoch));
  }

  /** Answers a request. One that a failure interrupts stays in the queue, and is answered after the recovery. */
  async answer(): Promise<void> {
    await this.requests[0].answer(this.coordinator);
    this.requests.shift();
  }

  /** Writes a checkpoint and ends the epoch, so that other workers can go on from this very step. */
  async handOver(): Promise<void> {
    const step = await (await this.coordinator.checkpoint(false)).written;
    this.runLog.note(`Handing the blocks over at step ${step}.`);
    await this.endEpoch();
  }

  /** Moves the state to a new epoch with other cuts, on the same workers. A loss meanwhile rolls back like any other. */
  async recut(): Promise<void> {
    const before = this.coordinator;
    const move = await before.stash();
    await this.endEpoch();
    await this.join(move);
    await this.coordinator.start(before);
  }

  /** Ends the epoch after a failure, and throws if the run cannot or should not go on. */
  async fence(error: unknown): Promise<void> {
    const { runLog } = this;
    await this.endEpoch(error instanceof DivergedError);
    // Bad input, a full disk and a diverged solution would all happen again.
    if (!(error instanceof ClusterError) || !this.pool.recovers) throw error;
    this.retries = runLog.step > this.furthestStep ? 1 : this.retries + 1;
    this.furthestStep = Math.max(this.furthestStep, runLog.step);
    if (this.retries > MOST_RETRIES) {
      throw new ClusterError(
        `${error.message} ${MOST_RETRIES} recoveries in a row got no further than step ${this.furthestStep}. ` +
          "Mend the cluster or take checkpoints more often, then run again with --resume.",
      );
    }
    runLog.recover(`${error.message} Rolling back from step ${runLog.step}.`);
  }

  /** Runs `ask` between two steps. */
  request<Result>(ask: (coordinator: Coordinator) => Promise<Result>): Promise<Result> {
    return new Promise((resolve, refuse) => {
      this.requests.push({ answer: async (coordinator) => resolve(await ask(coordinator)), refuse });
      if (this.isOver) this.refuseRequests();
    });
  }

  /** Resolves with the step of a new checkpoint once it is on disk. If a failure cuts it short, another is begun. */
  async checkpoint(): Promise<number> {
    for (;;) {
      const { written } = await this.request((coordinator) => coordinator.checkpoint());
      const step = await written.catch(() => undefined);
      if (step !== undefined) return step;
    }
  }

  async close(): Promise<void> {
    this.isOver = true;
    this.refuseRequests();
    await this.endEpoch();
  }

  private refuseRequests(): void {
    for (const { refuse } of this.requests.splice(0)) refuse(new ClusterError("The run has ended."));
  }

  private async endEpoch(hasDiverged = false): Promise<void> {
    const { epoch } = this;
    this.epoch = undefined;
    await epoch?.close(hasDiverged);
  }
}
