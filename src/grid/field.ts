import { type Box, volumeOf } from "./box.js";
import { acquireBuffer, releaseBuffer } from "./buffers.js";
import { perAxis, product, type Triple } from "./domain.js";
import { type Heap, roundUp } from "./heap.js";
import type { Address } from "./kernels.js";

/** A box of values in a heap. */
export class Window {
  constructor(
    readonly heap: Heap,
    readonly size: Triple,
    readonly address: Address,
    readonly rowStride: number,
    readonly planeStride: number,
  ) {}

  static packed(heap: Heap, size: Triple, address: Address): Window {
    return new Window(heap, size, address, 8 * size[0], 8 * size[0] * size[1]);
  }

  /** this = firstFactor · first + secondFactor · second */
  assign(first: Window, firstFactor = 1, second: Window = first, secondFactor = 0): void {
    const { size } = this;
    // biome-ignore format: a line for each box
    this.heap.kernels.combineBoxes(
      size[0], size[1], size[2], this.address, this.rowStride, this.planeStride,
      firstFactor, first.address, first.rowStride, first.planeStride,
      secondFactor, second.address, second.rowStride, second.planeStride,
    );
  }

  add(other: Window, factor = 1): void {
    this.assign(this, 1, other, factor);
  }

  /** Σ value and Σ |value|. */
  sums(): [sum: number, magnitude: number] {
    const result = this.heap.scratch(16);
    this.heap.kernels.sumBox(...this.size, this.address, this.rowStride, this.planeStride, result);
    return [this.heap.numbers[result / 8], this.heap.numbers[result / 8 + 1]];
  }
}

/** The shape in memory of a field with one ghost layer. Rows start on cache lines. */
function paddedShape(size: Triple, dimension: number): { rowStride: number; planeStride: number; bytes: number } {
  const rowStride = 8 * roundUp(size[0] + 2, 8);
  const planeStride = rowStride * (size[1] + 2);
  return { rowStride, planeStride, bytes: planeStride * (dimension === 3 ? size[2] + 2 : 1) + 64 };
}

export function fieldBytes(size: Triple, dimension: number): number {
  return paddedShape(size, dimension).bytes;
}

/** Values over a box of the grid, addressed by indices of the whole grid. */
export class Field {
  /** Bytes between neighbours along each axis. */
  readonly strides: Triple;

  private constructor(
    readonly heap: Heap,
    readonly box: Box,
    /** The address of the box's first value. */
    readonly address: Address,
    rowStride: number,
    planeStride: number,
  ) {
    this.strides = [8, rowStride, planeStride];
  }

  static withGhosts(heap: Heap, box: Box, dimension: number): Field {
    const { rowStride, planeStride, bytes } = paddedShape(box.size, dimension);
    const first = heap.allocate(bytes) + 64 + rowStride + (dimension === 3 ? planeStride : 0);
    return new Field(heap, box, first, rowStride, planeStride);
  }

  static packed(heap: Heap, box: Box): Field {
    return new Field(heap, box, heap.allocate(8 * volumeOf(box)), 8 * box.size[0], 8 * box.size[0] * box.size[1]);
  }

  addressOf(index: Triple): Address {
    return index.reduce((sum, value, axis) => sum + (value - this.box.start[axis]) * this.strides[axis], this.address);
  }

  /** Zeroes the box, and the ghosts that lie between its rows in memory. */
  clear(): void {
    const last = this.addressOf(perAxis((axis) => this.box.start[axis] + this.box.size[axis] - 1));
    this.heap.numbers.fill(0, this.address / 8, last / 8 + 1);
  }

  window(box: Box = this.box): Window {
    return new Window(this.heap, box.size, this.addressOf(box.start), this.strides[1], this.strides[2]);
  }
}

/** The box with one more layer on both sides of each axis. */
export function withGhostLayer(box: Box, dimension: number): Box {
  return {
    start: perAxis((axis) => box.start[axis] - (axis < dimension ? 1 : 0)),
    size: perAxis((axis) => box.size[axis] + (axis < dimension ? 2 : 0)),
  };
}

/** Copies windows, one after another, into a message buffer. */
export function pack(windows: readonly Window[], factor = 1): Float64Array {
  const values = acquireBuffer(windows.reduce((sum, { size }) => sum + product(size), 0));
  let offset = 0;
  for (const window of windows) {
    const { heap, size } = window;
    const staging = heap.scratch(8 * product(size));
    Window.packed(heap, size, staging).assign(window, factor);
    values.set(heap.view(staging, product(size)), offset);
    offset += product(size);
  }
  return values;
}

/** The reverse of pack. Uses up the buffer. */
export function unpack(values: Float64Array, windows: readonly Window[]): void {
  let offset = 0;
  for (const window of windows) {
    const { heap, size } = window;
    const staging = heap.scratch(8 * product(size));
    heap.numbers.set(values.subarray(offset, offset + product(size)), staging / 8);
    window.assign(Window.packed(heap, size, staging));
    offset += product(size);
  }
  releaseBuffer(values);
}
