// A field of the whole grid, in the order of the grid whatever the layout, as chunks that the blocks can serve.
import { type Box, volumeOf, withRange } from "../../src/grid/box.js";
import type { Layout } from "../../src/grid/layout.js";
import { CHUNK_LENGTH } from "./run-ahead.js";

/** A run of whole levels within one layer of blocks. */
export interface Chunk {
  box: Box;
  /** Where its values start among the field's, and how many they are. */
  offset: number;
  length: number;
  parts: { block: number; box: Box }[];
}

/** The chunks of each layer. `boxOf` gives the values that go with a box of cells. */
export function chunksOf(layout: Layout, boxOf: (cells: Box) => Box, components: number): Chunk[][] {
  const { slabAxis, blockCount, counts } = layout;
  const whole = boxOf(layout.wholeBox());
  const perLevel = (components * volumeOf(whole)) / whole.size[slabAxis];
  const most = Math.max(1, Math.floor(CHUNK_LENGTH / perLevel));
  return Array.from({ length: counts[slabAxis] }, (_, layer) => {
    const blocks = layout.layerOf((layer * blockCount) / counts[slabAxis]);
    const boxes = blocks.map((block) => boxOf(layout.boxOf(block)));
    const [start, size] = [boxes[0].start[slabAxis], boxes[0].size[slabAxis]];
    return Array.from({ length: Math.ceil(size / most) }, (_, index) => {
      const [first, levels] = [start + index * most, Math.min(most, size - index * most)];
      return {
        box: withRange(whole, slabAxis, first, levels),
        offset: (first - whole.start[slabAxis]) * perLevel,
        length: levels * perLevel,
        parts: blocks.map((block, place) => ({ block, box: withRange(boxes[place], slabAxis, first, levels) })),
      };
    });
  });
}

/** The first chunk of each layer, then the second of each, and so on. */
export function inTurns(layers: readonly Chunk[][]): Chunk[] {
  const turns = Math.max(...layers.map(({ length }) => length));
  return Array.from({ length: turns }, (_, turn) => layers.flatMap((chunks) => chunks[turn] ?? [])).flat();
}

/** Visits each row of a part, with where it starts among the packed cells of the part and of the whole. */
function forEachRow(whole: Box, part: Box, visit: (inPart: number, inWhole: number) => void): void {
  const [x, y, z] = part.start.map((start, axis) => start - whole.start[axis]);
  for (let plane = 0; plane < part.size[2]; plane++) {
    for (let row = 0; row < part.size[1]; row++) {
      visit((plane * part.size[1] + row) * part.size[0], ((z + plane) * whole.size[1] + y + row) * whole.size[0] + x);
    }
  }
}

/** A chunk's values from those of its parts. A slab's need no copy. */
export function assemble(chunk: Chunk, parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const components = chunk.length / volumeOf(chunk.box);
  const values = new Float64Array(chunk.length);
  for (const [index, { box }] of chunk.parts.entries()) {
    forEachRow(chunk.box, box, (from, to) =>
      values.set(parts[index].subarray(components * from, components * (from + box.size[0])), components * to),
    );
  }
  return values;
}

/** The reverse, for one part of a field with one component. */
export function partOf(chunk: Chunk, whole: Float64Array, box: Box): Float64Array {
  if (chunk.parts.length === 1) return whole;
  const values = new Float64Array(volumeOf(box));
  forEachRow(chunk.box, box, (to, from) => values.set(whole.subarray(from, from + box.size[0]), to));
  return values;
}
