import type { Stage } from "../flow/stage.js";
import type { Block } from "../grid/block.js";
import { acquireBuffer } from "../grid/buffers.js";
import { Room } from "../grid/heap.js";
import type { Address } from "../grid/kernels.js";
import type { HeldBodies } from "./held-bodies.js";
import { MarkerExchange } from "./marker-exchange.js";
import { Sums } from "./records.js";

/** The default coupling on one block: direct forcing at surface markers that carry their force between stages. */
export class ImmersedBoundary {
  private readonly exchange: MarkerExchange;
  private readonly range: Address;
  private readonly room: Room;
  private sums: Address = 0;

  constructor(
    private readonly block: Block,
    private readonly bodies: HeldBodies,
  ) {
    this.exchange = new MarkerExchange(block);
    this.room = new Room(block.heap);
    this.range = block.heap.allocate(16);
  }

  /** Before the prediction: the momentum inside each body, from the projected field. */
  measureInteriors(): void {
    const { heap, kernels, stopwatch } = this.block;
    const { list } = this.bodies;
    stopwatch.enter("coupling");
    this.sums = this.room.reserve(8 * Sums.length * list.length);
    heap.view(this.sums, Sums.length * list.length).fill(0);
    for (let index = 0; index < list.length; index++) {
      kernels.sumInterior(list[index].address, this.sumsOf(index, Sums.interior));
    }
  }

  /** After the prediction: applies the carried forces, and returns the block's Sums for the registry. */
  gather({ duration }: Stage): Float64Array {
    const { heap, kernels, stopwatch, domain } = this.block;
    const { list } = this.bodies;
    stopwatch.enter("coupling");
    for (const body of list) {
      kernels.placeMarkers(body.address, duration / domain.spacing, body.neighbours, body.neighbourCount);
      kernels.spreadCarried(body.address, duration);
    }
    for (let index = 0; index < list.length; index++) {
      const body = list[index];
      const markers = this.sumsOf(index, Sums.markers);
      kernels.interpolateMarkers(body.address, markers, this.range);
      body.firstTouched = heap.numbers[this.range / 8];
      body.endTouched = heap.numbers[this.range / 8 + 1];
      if (body.holders[0] === this.block.index) {
        kernels.sumShell(body.address, duration, markers, this.sumsOf(index, Sums.shell));
      }
    }
    const sums = acquireBuffer(Sums.length * list.length);
    sums.set(heap.view(this.sums, sums.length));
    this.exchange.send(list);
    return sums;
  }

  /** Brings the fluid at the markers to the bodies' new velocities, then follows the bodies to their new places. */
  async force({ duration }: Stage, placements: Float64Array): Promise<void> {
    await this.exchange.receive();
    this.bodies.move(placements);
    for (const body of this.bodies.list) this.block.kernels.forceMarkers(body.address, duration);
    await this.bodies.migrate(placements);
  }

  private sumsOf(body: number, offset: number): Address {
    return this.sums + 8 * (body * Sums.length + offset);
  }
}
