import { readFileSync } from "node:fs";
import type { RunFolder } from "../folder/run-folder.js";
import { FRAME_FILES, stepFileName, stepsOnDisk } from "../folder/step-files.js";
import { attempt } from "../folder/storage-failure.js";
import { type Frame, frameFile, parseFrame } from "./frame-encoding.js";

export const MOST_FRAMES = 90;

/** The index of the frame whose loss leaves the smallest gap. It is never the first or the last. */
export function mostCrowded(times: readonly number[]): number {
  const gaps = times.slice(2).map((after, index) => after - times[index]);
  return 1 + gaps.indexOf(Math.min(...gaps));
}

/** The run's frames, a file each. However often a run is extended, they stay few and about evenly spread. */
export class FrameFiles {
  private readonly entries: { step: number; time: number }[] = [];

  /** Removes the frames of step `cutFrom` and later ones, and any that cannot be read. */
  constructor(
    private readonly folder: RunFolder,
    cutFrom: number,
  ) {
    folder.confirmHeld();
    for (const step of stepsOnDisk(folder.path, FRAME_FILES)) {
      const path = folder.file(stepFileName(FRAME_FILES, step));
      const frame = step < cutFrom ? parseFrame(attempt("read", path, () => readFileSync(path))) : undefined;
      if (frame) this.entries.push({ step, time: frame.header.time });
      else folder.remove(stepFileName(FRAME_FILES, step));
    }
  }

  add(frame: Frame): void {
    const { step, time } = frame.header;
    this.folder.writeUnsynced(stepFileName(FRAME_FILES, step), frameFile(frame));
    if (this.entries.at(-1)?.step !== step) this.entries.push({ step, time });
    while (this.entries.length > MOST_FRAMES) {
      const [dropped] = this.entries.splice(mostCrowded(this.entries.map((entry) => entry.time)), 1);
      this.folder.discard(stepFileName(FRAME_FILES, dropped.step));
    }
  }
}
