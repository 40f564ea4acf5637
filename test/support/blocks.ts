import { Block } from "../../src/grid/block.js";
import { withRange } from "../../src/grid/box.js";
import { pack, unpack } from "../../src/grid/field.js";
import { Layout } from "../../src/grid/layout.js";
import { Mailbox } from "../../src/network/messaging/mailbox.js";
import { ThreadTransport } from "../../src/network/messaging/thread-transport.js";

/** All blocks of a grid of unit cells, on this thread. `onSend` sees each message, and delivers it. */
export function blocksOf(
  cells,
  counts = [1, 1, 1],
  periodic = [true, true, true],
  { cuts, onSend = (_, deliver) => deliver() } = {},
) {
  const dimension = cells.length;
  const padded = [...cells, 1].slice(0, 3);
  const domain = { dimension, cells: padded, size: padded, origin: [0, 0, 0], spacing: 1, periodic };
  const layout = new Layout(domain, [...counts, 1].slice(0, 3));
  // The cells at which the layers of blocks start, and the last one ends.
  if (cuts) {
    const evenBoxOf = layout.boxOf.bind(layout);
    layout.boxOf = (block) => {
      const layer = layout.coordinatesOf(block)[layout.slabAxis];
      return withRange(evenBoxOf(block), layout.slabAxis, cuts[layer], cuts[layer + 1] - cuts[layer]);
    };
  }
  const transport = new ThreadTransport();
  return layout.blocks().map((index) => {
    const mailbox = new Mailbox(transport, { run: "test", epoch: 0 }, `${index}`);
    return new Block(layout, index, {
      send(block, phase, values) {
        const deliver = () => mailbox.send(`${block}`, phase, values);
        onSend({ from: index, to: block, phase, bytes: values.byteLength }, deliver);
      },
      receive: (block, phase) => mailbox.receiveInStage(`${block}`, phase),
    });
  });
}

export function indicesOf({ start, size }) {
  return Array.from({ length: size[0] * size[1] * size[2] }, (_, at) => [
    start[0] + (at % size[0]),
    start[1] + (Math.floor(at / size[0]) % size[1]),
    start[2] + Math.floor(at / (size[0] * size[1])),
  ]);
}

export function fill(field, box, valueAt) {
  unpack(
    Float64Array.from(indicesOf(box), (index) => valueAt(index)),
    [field.window(box)],
  );
}

export function valuesOf(field, box = field.box) {
  return [...pack([field.window(box)])];
}

/** A repeatable value in (−1, 1) that looks random from one index to the next. */
export function noise([x, y, z], seed = 0) {
  return (43758.5453 * Math.sin(12.9898 * x + 78.233 * y + 37.719 * z + 4.581 * seed + 1)) % 1;
}

export function moved(index, axis, by) {
  return index.with(axis, index[axis] + by);
}

export function largestMiss(values, expected) {
  return values.reduce((most, value, at) => Math.max(most, Math.abs(value - expected[at])), 0);
}
