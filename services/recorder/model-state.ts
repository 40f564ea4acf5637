// The models' sections of a checkpoint. Fields are in the order of the grid, and lists in that of the blocks.
import type { OpenCheckpoint } from "../../src/output/checkpoint/reader.js";
import type { Section } from "../../src/output/checkpoint/state-hash.js";
import { storedBox } from "../../src/physics/models/model.js";
import type { Actors } from "../actors.js";
import { assemble, type Chunk, chunksOf, inTurns, partOf } from "./chunks.js";
import { CHUNK_LENGTH, runAhead } from "./run-ahead.js";
import { type StateReader, sectionOf } from "./state-reader.js";

export async function readModels(actors: Actors, reader: StateReader): Promise<Section[]> {
  const { layout, models } = actors;
  const sections: Section[] = [];
  for (const [model, { stored }] of models.entries()) {
    for (const [index, field] of stored.fields.entries()) {
      const layers = chunksOf(layout, (cells) => storedBox(layout.domain, field, cells), 1);
      const tasks = layers.flat().map((chunk) => {
        const reads = chunk.parts.map(({ block, box }) =>
          reader.plan(block, { method: "readField", argument: { item: [model, index], box } }),
        );
        return {
          length: chunk.length,
          run: async () => assemble(chunk, await Promise.all(reads.map((read) => read()))),
        };
      });
      sections.push(sectionOf(field.name, tasks));
    }
    for (const [index, { name }] of stored.lists.entries()) {
      const lengths = await actors.askBlocks((block) => block.call("measureList", [model, index]));
      const tasks = lengths.flatMap((length, block) =>
        length > 0 ? [{ length, run: reader.plan(block, { method: "readList", argument: [model, index] }) }] : [],
      );
      sections.push(sectionOf(name, tasks));
    }
  }
  return sections;
}

export async function writeModels(actors: Actors, checkpoint: OpenCheckpoint<unknown>): Promise<void> {
  const { layout, models, blocks } = actors;
  for (const [model, { stored }] of models.entries()) {
    for (const [index, field] of stored.fields.entries()) {
      const load = async (chunk: Chunk): Promise<void> => {
        const whole = await checkpoint.read(field.name, chunk.offset, chunk.length);
        await Promise.all(
          chunk.parts.map(({ block, box }) =>
            blocks[block].call("writeField", { item: [model, index], box, values: partOf(chunk, whole, box) }),
          ),
        );
      };
      const chunks = inTurns(chunksOf(layout, (cells) => storedBox(layout.domain, field, cells), 1));
      for await (const _ of runAhead(chunks.map((chunk) => ({ length: chunk.length, run: () => load(chunk) }))));
    }
    for (const [index, { name, width }] of stored.lists.entries()) {
      const [length, most] = [checkpoint.lengthOf(name) ?? 0, width * Math.ceil(CHUNK_LENGTH / width)];
      // An empty list is read too, so that a missing one is noticed.
      for (let offset = 0; offset === 0 || offset < length; offset += most) {
        const whole = await checkpoint.read(name, offset, Math.min(most, length - offset));
        await actors.askBlocks((block) => block.call("writeList", { item: [model, index], values: whole.slice() }));
      }
    }
  }
}
