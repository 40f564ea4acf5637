import type { Case } from "../../src/case/case.js";
import { product } from "../../src/grid/domain.js";

export type Task = "step" | "output" | "checkpoint";

/** Until each has been timed: a slow first step, and 32 bytes a cell to a slow disk. */
const GUESSED_CELL_SECONDS: Record<Task, number> = { step: 0.5e-6, output: 0.5e-6, checkpoint: 1e-6 };
/** A task may take this much longer than it lately has. */
const CAUTION = 1.5;
/** What is left of a long time after each shorter one, so that the warm-up is forgotten. */
const MEMORY = 0.9;
/** A move writes the state, checks it and loads it. */
const MOVE_CHECKPOINTS = 3;
/** For the report and the exit: this long and a share of the limit, up to a most. */
const SPARE = { seconds: 0.75, share: 0.03, mostSeconds: 60 };

/** Judges when a run must stop, to have ended by a deadline. Times are in milliseconds, as performance.now() gives them. */
export class WallLimit {
  /** What must be done before the run can stop: the end of a checkpoint, or a move to other cuts. */
  readonly owed = { checkpoint: false, move: false };
  private readonly longest: Partial<Record<Task, number>> = {};
  private readonly cells: number;
  private readonly spareSeconds: number;

  constructor(
    { domain }: Pick<Case, "domain">,
    private readonly deadline: number,
    now: number = performance.now(),
  ) {
    this.cells = product(domain.cells);
    this.spareSeconds = Math.min(SPARE.mostSeconds, SPARE.seconds + SPARE.share * Math.max(0, (deadline - now) / 1000));
  }

  took(task: Task, seconds: number): void {
    this.longest[task] = Math.max(seconds, MEMORY * (this.longest[task] ?? 0));
  }

  /** Whether one more step and its output, the checkpoint, the closing output and the report might not fit. */
  isNear(now: number = performance.now()): boolean {
    const [step, output, checkpoint] = (["step", "output", "checkpoint"] as const).map(
      (task) => this.longest[task] ?? GUESSED_CELL_SECONDS[task] * this.cells,
    );
    const owed = (Number(this.owed.checkpoint) + MOVE_CHECKPOINTS * Number(this.owed.move)) * checkpoint;
    // The closing output may hold the run's first snapshot, which is about as large as a checkpoint.
    const needed = owed + step + output + checkpoint + Math.max(output, checkpoint);
    return now + 1000 * (CAUTION * needed + this.spareSeconds) >= this.deadline;
  }
}
