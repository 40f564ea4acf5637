// The models' sections of a checkpoint. Fields are in the order of the grid, and lists in that of the blocks.
import { type Box, intersect, volumeOf } from "../../src/grid/box.js";
import type { OpenCheckpoint } from "../../src/output/checkpoint/reader.js";
import type { Section } from "../../src/output/checkpoint/state-hash.js";
import { storedBox } from "../../src/physics/models/model.js";
import type { Actors } from "../actors.js";
import { assemble, CHUNK_LENGTH, chunksOf, forEachRow } from "./chunks.js";

export async function readModels(actors: Actors): Promise<Section[]> {
  const { layout, models, blocks } = actors;
  const sections: Section[] = [];
  for (const [model, { stored }] of models.entries()) {
    for (const [index, field] of stored.fields.entries()) {
      const boxOf = (cells: Box): Box => storedBox(layout.domain, field, cells);
      const chunks = assemble(actors, boxOf, 1, (block, box) => block.call("readField", { item: [model, index], box }));
      sections.push({ name: field.name, length: volumeOf(boxOf(layout.wholeBox())), chunks });
    }
    for (const [index, { name }] of stored.lists.entries()) {
      const lengths = await actors.askBlocks((block) => block.call("measureList", [model, index]));
      const chunks = (async function* () {
        for (const block of blocks.filter((_, place) => lengths[place] > 0))
          yield block.call("readList", [model, index]);
      })();
      sections.push({ name, length: lengths.reduce((sum, length) => sum + length), chunks });
    }
  }
  return sections;
}

export async function writeModels(actors: Actors, checkpoint: OpenCheckpoint<unknown>): Promise<void> {
  const { layout, models } = actors;
  for (const [model, { stored }] of models.entries()) {
    for (const [index, field] of stored.fields.entries()) {
      let offset = 0;
      for (const chunk of chunksOf(storedBox(layout.domain, field, layout.wholeBox()), layout.slabAxis)) {
        const whole = await checkpoint.read(field.name, offset, volumeOf(chunk));
        offset += whole.length;
        await actors.askBlocks(async (block, place) => {
          const box = intersect(chunk, storedBox(layout.domain, field, layout.boxOf(place)));
          if (!box) return;
          const values = new Float64Array(volumeOf(box));
          forEachRow(chunk, box, (to, from) => values.set(whole.subarray(from, from + box.size[0]), to));
          await block.call("writeField", { item: [model, index], box, values });
        });
      }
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
