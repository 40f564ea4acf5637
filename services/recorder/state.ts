// The whole solution as the sections of a checkpoint.

import type { OpenCheckpoint } from "../../src/output/checkpoint/reader.js";
import type { Section } from "../../src/output/checkpoint/state-hash.js";
import type { Actors } from "../actors.js";
import type { Holding } from "../registry/registry.js";
import { CHUNK_LENGTH } from "./chunks.js";
import { readModels, writeModels } from "./model-state.js";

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

async function* readCarriedForces(actors: Actors, batches: readonly Batch[]): AsyncGenerator<Float64Array> {
  for (const batch of batches) {
    const values = new Float64Array(batch.length);
    await actors.askBlocks(async (block, index) => {
      const bodies = batch.bodies.filter(({ holders }) => holders[0] === index);
      if (bodies.length === 0) return;
      const part = await block.call(
        "readCarriedForces",
        bodies.map(({ id }) => id),
      );
      let from = 0;
      for (const { offset, markers } of bodies) {
        values.set(part.subarray(from, from + 3 * markers), offset);
        from += 3 * markers;
      }
    });
    yield values;
  }
}

/** The actors are asked for each piece only when it is about to be written. */
export async function readState(actors: Actors): Promise<Section[]> {
  const { registry } = actors;
  const batches = batchesOf(await registry.call("listHoldings"));
  const whole = (name: string, values: Float64Array): Section => ({ name, length: values.length, chunks: [values] });
  return [
    ...(await readModels(actors)),
    whole("particles", await registry.call("readRecords")),
    whole("contacts", await registry.call("readContacts")),
    {
      name: "markers",
      length: batches.reduce((sum, { length }) => sum + length, 0),
      chunks: readCarriedForces(actors, batches),
    },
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
