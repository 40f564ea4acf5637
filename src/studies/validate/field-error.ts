import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Case } from "../../case/case.js";
import { volumeOf } from "../../grid/box.js";
import { product } from "../../grid/domain.js";
import { Field, Window } from "../../grid/field.js";
import { Heap } from "../../grid/heap.js";
import { openCheckpoint } from "../../output/checkpoint/reader.js";
import { readSummary } from "../../output/summary.js";
import { createSampler } from "../../physics/flow/sampler.js";
import { velocityFields } from "../../physics/models/flow/model.js";
import { storedBox } from "../../physics/models/model.js";

/**
 * The mean over the box and the components of |computed − exact| at the end of a run, for a case whose initial velocity, as a
 * formula of time, is an exact solution. It reads the last checkpoint, which holds the staggered values themselves.
 */
export async function fieldError(folder: string, { domain, flow }: Case): Promise<number> {
  const { steps, time } = readSummary(folder);
  const newest = readdirSync(join(folder, "checkpoints")).sort().at(-1) ?? "";
  const checkpoint = await openCheckpoint(join(folder, "checkpoints", newest), steps);
  const heap = new Heap();
  let error = 0;
  for (const [axis, field] of velocityFields(domain).entries()) {
    const box = storedBox(domain, field, { start: [0, 0, 0], size: domain.cells });
    const exact = Field.packed(heap, box);
    createSampler(domain, flow.initialVelocity[axis], axis, exact)(time);
    const computed = heap.storeNumbers(await checkpoint.read(field.name, 0, volumeOf(box)));
    exact.window().add(Window.packed(heap, box.size, computed), -1);
    error += exact.window().sums()[1];
  }
  await checkpoint.close();
  return error / (domain.dimension * product(domain.cells));
}
