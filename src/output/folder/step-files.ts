import { namesIn } from "./files.js";

/** A subfolder of the run with one file per step. */
export interface StepFiles {
  directory: string;
  extension: string;
}

export const FIELD_FILES: StepFiles = { directory: "fields", extension: "vti" };
export const PARTICLE_FILES: StepFiles = { directory: "particles", extension: "vtp" };
export const SHAPE_FILES: StepFiles = { directory: "shapes", extension: "vtp" };
export const FRAME_FILES: StepFiles = { directory: "frames", extension: "frame" };
export const CHECKPOINT_FILES: StepFiles = { directory: "checkpoints", extension: "silt" };
export const DAMAGED_CHECKPOINTS = "damaged-checkpoints";

/** The path within the run folder. Steps are padded so that names sort by step. */
export function stepFileName(kind: StepFiles, step: number): string {
  return `${kind.directory}/step-${String(step).padStart(9, "0")}.${kind.extension}`;
}

/** The steps that have a file, in rising order. Files that Silt would not have named so are passed over. */
export function stepsOnDisk(runPath: string, kind: StepFiles): number[] {
  const steps: number[] = [];
  for (const name of namesIn(`${runPath}/${kind.directory}`)) {
    const step = Number(/^step-(\d+)\./.exec(name)?.[1]);
    if (step >= 0 && stepFileName(kind, step) === `${kind.directory}/${name}`) steps.push(step);
  }
  return steps.sort((first, second) => first - second);
}
