import { type Box, intersect, volumeOf, withRange } from "../../src/grid/box.js";
import type { Remote } from "../../src/network/messaging/calls.js";
import type { Actors } from "../actors.js";
import type { Subdomain } from "../subdomain/subdomain.js";

/** The recorder asks for this many values at a time, which is all the back-pressure that the blocks need. */
export const CHUNK_LENGTH = 2 ** 19;

/** Cuts a box into runs of whole levels. */
export function* chunksOf(box: Box, slabAxis: number): Generator<Box> {
  const levels = Math.max(1, Math.floor((CHUNK_LENGTH * box.size[slabAxis]) / volumeOf(box)));
  for (let first = 0; first < box.size[slabAxis]; first += levels) {
    yield withRange(box, slabAxis, box.start[slabAxis] + first, Math.min(levels, box.size[slabAxis] - first));
  }
}

/** Visits each row of a piece, with where it starts among the packed values of the piece and of the whole. */
export function forEachRow(whole: Box, piece: Box, visit: (inPiece: number, inWhole: number) => void): void {
  const [x, y, z] = piece.start.map((start, axis) => start - whole.start[axis]);
  for (let plane = 0; plane < piece.size[2]; plane++) {
    for (let row = 0; row < piece.size[1]; row++) {
      visit((plane * piece.size[1] + row) * piece.size[0], ((z + plane) * whole.size[1] + y + row) * whole.size[0] + x);
    }
  }
}

/** Streams a field of the whole grid in the order of the grid, whatever the layout. */
export async function* assemble(
  actors: Actors,
  boxOf: (cells: Box) => Box,
  components: number,
  read: (block: Remote<Subdomain>, box: Box) => Promise<Float64Array>,
): AsyncGenerator<Float64Array> {
  const { layout } = actors;
  let room: Float64Array | undefined;
  for (const chunk of chunksOf(boxOf(layout.wholeBox()), layout.slabAxis)) {
    room ??= new Float64Array(components * volumeOf(chunk));
    const values = room.subarray(0, components * volumeOf(chunk));
    await actors.askBlocks(async (block, index) => {
      const piece = intersect(chunk, boxOf(layout.boxOf(index)));
      if (!piece) return;
      const part = await read(block, piece);
      forEachRow(chunk, piece, (from, to) =>
        values.set(part.subarray(components * from, components * (from + piece.size[0])), components * to),
      );
    });
    yield values;
  }
}
