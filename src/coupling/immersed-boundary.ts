import type { Stage } from "../flow/stage.js";
import type { Block } from "../grid/block.js";
import { acquireBuffer } from "../grid/buffers.js";
import { Room } from "../grid/heap.js";
import type { Address } from "../grid/kernels.js";
import type { HeldBodies } from "./held-bodies.js";
import type { HeldBody } from "./held-body.js";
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
    const { list, byPlace } = this.bodies;
    stopwatch.enter("coupling");
    this.sums = this.room.reserve(8 * Sums.length * list.length);
    heap.view(this.sums, Sums.length * list.length).fill(0);
    for (const body of byPlace) kernels.sumInterior(body.address, this.sumsOf(body, Sums.interior));
  }

  /** After the prediction: applies the carried forces, and returns the block's Sums for the registry. */
  gather({ duration }: Stage): Float64Array {
    const { heap, kernels, stopwatch, domain } = this.block;
    const { list, byPlace } = this.bodies;
    stopwatch.enter("coupling");
    for (const body of byPlace) {
      kernels.placeMarkers(body.address, duration / domain.spacing, body.neighbours, body.neighbourCount);
      kernels.spreadCarried(body.address, duration);
    }
    // Backwards, to start where the cache is warm.
    for (let index = byPlace.length - 1; index >= 0; index--) {
      const body = byPlace[index];
      const speaks = body.holders[0] === this.block.index;
      kernels.interpolateMarkers(body.address, this.range);
      body.firstTouched = heap.numbers[this.range / 8];
      body.endTouched = heap.numbers[this.range / 8 + 1];
      kernels.sumMarkers(body.address, speaks ? duration : 0, this.sumsOf(body, Sums.markers));
      if (speaks) kernels.sumShell(body.address, this.sumsOf(body, Sums.shell));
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
    for (const body of this.bodies.byPlace) this.block.kernels.forceMarkers(body.address, duration);
    await this.bodies.migrate(placements);
  }

  private sumsOf(body: HeldBody, offset: number): Address {
    return this.sums + 8 * (body.index * Sums.length + offset);
  }
}
