import type { Block } from "../../../grid/block.js";
import { acquireBuffer, releaseBuffer } from "../../../grid/buffers.js";
import { Window } from "../../../grid/field.js";
import { BodiesByBlock } from "../held-bodies.js";
import type { HeldBody } from "../held-body.js";

/**
 * Adds up the holders' parts of Ũ for the bodies that several blocks hold. A message has, for each body that the
 * two blocks share, the first and the end of a run of markers, and then the three components for each of those.
 */
export class MarkerExchange {
  private shared = new BodiesByBlock();

  constructor(private readonly block: Block) {}

  send(bodies: readonly HeldBody[]): void {
    const { block } = this;
    this.shared = new BodiesByBlock();
    for (const body of bodies) {
      if (body.holders.length > 1 && body.markers.count > 0)
        for (const holder of body.holders) this.shared.add(holder, body);
    }
    // A block's own part travels like the others, so that all holders add the same parts in the same order.
    for (const [holder, shared] of this.shared) block.send(holder, "markers", this.packParts(shared));
    for (const body of this.shared.get(block.index) ?? []) {
      const own = body.velocities(body.firstTouched, body.endTouched);
      own.assign(own, 0);
    }
  }

  async receive(): Promise<void> {
    const { heap } = this.block;
    for (const [holder, bodies] of [...this.shared].sort(([first], [second]) => first - second)) {
      const message = await this.block.receive(holder, "markers");
      const staging = heap.scratch(message.byteLength);
      heap.numbers.set(message, staging / 8);
      let offset = 0;
      for (const body of bodies) {
        const target = body.velocities(message[offset], message[offset + 1]);
        target.add(Window.packed(heap, target.size, staging + 8 * (offset + 2)));
        offset += 2 + 3 * target.size[1];
      }
      releaseBuffer(message);
    }
  }

  private packParts(bodies: readonly HeldBody[]): Float64Array {
    const { heap } = this.block;
    const message = acquireBuffer(bodies.reduce((sum, body) => sum + 2 + 3 * (body.endTouched - body.firstTouched), 0));
    const staging = heap.scratch(message.byteLength);
    let address = staging;
    for (const body of bodies) {
      const part = body.velocities(body.firstTouched, body.endTouched);
      heap.numbers[address / 8] = body.firstTouched;
      heap.numbers[address / 8 + 1] = body.endTouched;
      Window.packed(heap, part.size, address + 16).assign(part);
      address += 16 + 24 * part.size[1];
    }
    message.set(heap.view(staging, message.length));
    return message;
  }
}
