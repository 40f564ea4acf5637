// The whole solution as the sections of a checkpoint.

import { cached } from "../../src/cached.js";
import type { OpenCheckpoint } from "../../src/output/checkpoint/reader.js";
import type { Section } from "../../src/output/checkpoint/state-hash.js";
import type { Actors } from "../actors.js";
import type { Holding } from "../registry/registry.js";
import { readModels, writeModels } from "./model-state.js";
import { CHUNK_LENGTH, type Task } from "./run-ahead.js";
import { type StateReader, sectionOf } from "./state-reader.js";

/** The carried forces of a run of bodies, and where each body's lie among them. */
interface Batch {
  length: number;
  bodies: (Holding & { offset: number })[];
}

function batchesOf(holdings: readonly Holding[]): Batch[] {
  const batches: Batch[] = [];
  for (const holding of holdings) {
    if (!((batches.at(-1)?.length ?? CHUNK_LENGTH) < CHUNK_LENGTH)) batches.push({ length: 0, bodies: [] });
    const batch = batches[batches.length - 1];
    batch.bodies.push({ ...holding, offset: batch.length });
    batch.length += 3 * holding.markers;
  }
  return batches;
}

/** Each body's are asked of its first holder. */
function planCarriedForces(batch: Batch, reader: StateReader): Task<Float64Array> {
  const byHolder = new Map<number, Batch["bodies"]>();
  for (const body of batch.bodies) cached(byHolder, body.holders[0], () => []).push(body);
  const parts = Array.from(byHolder, ([block, bodies]) => ({
    bodies,
    read: reader.plan(block, { method: "readCarriedForces", argument: bodies.map(({ id }) => id) }),
  }));
  const run = async (): Promise<Float64Array> => {
    const values = new Float64Array(batch.length);
    for (const [index, part] of (await Promise.all(parts.map(({ read }) => read()))).entries()) {
      let from = 0;
      for (const { offset, markers } of parts[index].bodies) {
        values.set(part.subarray(from, from + 3 * markers), offset);
        from += 3 * markers;
      }
    }
    return values;
  };
  return { length: batch.length, run };
}

/** The registry's sections are taken now. The blocks are asked for each piece shortly before it is written. */
export async function readState(actors: Actors, reader: StateReader): Promise<Section[]> {
  const { registry } = actors;
  const batches = batchesOf(await registry.call("listHoldings"));
  const whole = (name: string, values: Float64Array): Section => ({ name, length: values.length, chunks: [values] });
  return [
    ...(await readModels(actors, reader)),
    whole("particles", await registry.call("readRecords")),
    whole("contacts", await registry.call("readContacts")),
    sectionOf(
      "markers",
      batches.map((batch) => planCarriedForces(batch, reader)),
    ),
  ];
}

async function writeCarriedForces(actors: Actors, checkpoint: OpenCheckpoint<unknown>): Promise<void> {
  let start = 0;
  for (const batch of batchesOf(await actors.registry.call("listHoldings"))) {
    const whole = await checkpoint.read("markers", start, batch.length);
    start += batch.length;
    await actors.askBlocks(async (block, index) => {
      const bodies = batch.bodies.filter(({ holders }) => holders.includes(index));
      const values = new Float64Array(bodies.reduce((sum, { markers }) => sum + 3 * markers, 0));
      let to = 0;
      for (const { offset, markers } of bodies) {
        values.set(whole.subarray(offset, offset + 3 * markers), to);
        to += 3 * markers;
      }
      await block.call("writeCarriedForces", { ids: bodies.map(({ id }) => id), values });
    });
  }
}

/** Loads a checkpoint into actors that have just been placed. */
export async function writeState(actors: Actors, checkpoint: OpenCheckpoint<unknown>, time: number): Promise<void> {
  const readWhole = (name: string): Promise<Float64Array> => checkpoint.read(name, 0, checkpoint.lengthOf(name) ?? 0);
  await actors.placeBodies({ records: await readWhole("particles"), contacts: await readWhole("contacts") });
  await writeCarriedForces(actors, checkpoint);
  await writeModels(actors, checkpoint);
  await actors.askBlocks((block) => block.call("resume", time));
}
