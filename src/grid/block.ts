import { childrenOf, relativesOf } from "./block-tree.js";
import type { Box } from "./box.js";
import { axesOf, type Domain } from "./domain.js";
import { Field } from "./field.js";
import type { Kernels } from "./generated/kernels.js";
import { Heap } from "./heap.js";
import type { Layout } from "./layout.js";
import { Stopwatch } from "./stopwatch.js";

/** What physics needs from the other blocks. Messages of one phase from one block arrive in the order sent. */
export interface Peers {
  /** The array belongs to the receiver from then on. A block may send to itself. */
  send(block: number, phase: string, values: Float64Array): void;
  receive(block: number, phase: string): Promise<Float64Array>;
}

/** One block of the grid: its fields, the kernels that work on them, and its links to the other blocks. */
export class Block {
  readonly domain: Domain;
  readonly axes: number[];
  readonly box: Box;
  readonly heap: Heap;
  readonly kernels: Kernels;
  readonly stopwatch = new Stopwatch();
  /** One component per axis, each on the high face of its cell. */
  readonly velocity: Field[];
  /** Pressure over density. */
  readonly pressure: Field;
  /** The projection's unknown. It holds nothing between steps. */
  readonly potential: Field;

  constructor(
    readonly layout: Layout,
    readonly index: number,
    private readonly peers: Peers,
    heapLimit?: number,
  ) {
    this.heap = new Heap(heapLimit);
    this.kernels = this.heap.kernels;
    const { domain } = layout;
    this.domain = domain;
    this.axes = axesOf(domain);
    this.box = layout.boxOf(index);
    const field = (): Field => Field.withGhosts(this.heap, this.box, domain.dimension);
    this.velocity = this.axes.map(field);
    const history = this.axes.map(field);
    this.pressure = field();
    this.potential = field();
    for (const axis of [0, 1, 2]) {
      this.kernels.setAxis(
        axis,
        this.box.start[axis],
        this.box.size[axis],
        domain.cells[axis],
        Number(domain.periodic[axis]),
        this.pressure.strides[axis],
        this.velocity[axis]?.address ?? 0,
        history[axis]?.address ?? 0,
      );
    }
    this.kernels.setBlock(domain.dimension, this.pressure.address, this.potential.address);
  }

  send(block: number, phase: string, values: Float64Array): void {
    this.peers.send(block, phase, values);
  }

  async receive(block: number, phase: string): Promise<Float64Array> {
    return this.stopwatch.waitFor(this.peers.receive(block, phase));
  }

  /**
   * Adds up a few numbers over all blocks, up the tree of blocks and back down. The root and its children tell each
   * other their parts, which saves a hop. The order is fixed, so every block gets the same bits.
   */
  async sumOverBlocks(phase: string, values: readonly number[]): Promise<number[]> {
    const { blockCount } = this.layout;
    const { parent = 0, children } = relativesOf(this.index, blockCount);
    const below = this.index === 0 ? [] : children;
    const top = [0, ...childrenOf(0, blockCount)];
    const tell = (blocks: number[], sums: readonly number[]): void => {
      for (const block of blocks) this.send(block, phase, Float64Array.from(sums));
    };
    const addFrom = async (blocks: number[], sums: number[]): Promise<number[]> => {
      for (const block of blocks) {
        for (const [index, value] of (await this.receive(block, phase)).entries()) sums[index] += value;
      }
      return sums;
    };
    const above = parent === 0 ? top : [parent];
    tell(above, await addFrom(below, [...values]));
    const sums = await addFrom(
      above,
      values.map(() => 0),
    );
    tell(below, sums);
    return sums;
  }
}
