import { fstatSync } from "node:fs";
import { join } from "node:path";
import { METHODS } from "../../physics/methods/settings.js";
import { readAt, withDescriptor } from "../folder/files.js";
import { CHECKPOINT_FILES, stepFileName, stepsOnDisk } from "../folder/step-files.js";
import { decodeDescription, decodePrefix, PREFIX_BYTES } from "./format.js";

type Physics = Record<string, string>;

/** Far above the header of the largest case, so a longer one is damaged. */
const LONGEST_HEAD = 2 ** 27;

/**
 * The physics in the newest checkpoint of a run that has a legible header. No checksum is verified, so it only guides
 * the loading of a case: the recorder still compares that case with the checkpoint that it restores.
 */
export function storedPhysics(runPath: string): Physics | undefined {
  try {
    for (const step of stepsOnDisk(runPath, CHECKPOINT_FILES).reverse()) {
      const physics = physicsIn(join(runPath, stepFileName(CHECKPOINT_FILES, step)));
      if (physics) return physics;
    }
  } catch {
    // Opening the folder reports why it cannot be read.
  }
  return undefined;
}

function physicsIn(path: string): Physics | undefined {
  try {
    return withDescriptor(path, "r", (file) => {
      const end = decodePrefix(readAt(file, 0, PREFIX_BYTES))?.sectionsStart;
      if (end === undefined || end > Math.min(fstatSync(file).size, LONGEST_HEAD)) return undefined;
      const description = readAt(file, PREFIX_BYTES, end - PREFIX_BYTES);
      const { physics } = decodeDescription<{ physics: Physics }>(description).header;
      return METHODS.some((method) => method === physics["coupling.method"]) ? physics : undefined;
    });
  } catch {
    // The recorder reports the damage.
    return undefined;
  }
}
