import type { Block } from "../../../grid/block.js";
import { type Domain, perAxis, product, type Triple } from "../../../grid/domain.js";
import { type Heap, roundUp } from "../../../grid/heap.js";
import type { Address } from "../../../grid/kernels.js";
import type { Kind } from "../../bodies/kinds.js";

const RECORD_BYTES = 64;

/** The most that one component of a patch takes on a block of this size, for a solid that ends `reach` cells out. */
export function layerBytes({ obstacle }: Kind, reach: number, band: number, domain: Domain, blockSize: Triple): number {
  const sizes = perAxis((axis) => {
    if (obstacle?.cuts[axis] || axis >= domain.dimension) return blockSize[axis];
    const extent = Math.ceil(Math.min(2 * reach, obstacle ? 2 * domain.cells[axis] : 2 * reach) + 2 * band + 2);
    return domain.periodic[axis] ? extent : Math.min(extent, blockSize[axis]);
  });
  return 8 * product([roundUp(sizes[0], 2), sizes[1], sizes[2]]) + 16;
}

/** The Patch record of kernels/fractions/patch.ts, and its memory. */
export class Patch {
  readonly address: Address;
  private readonly heap: Heap;
  private readonly bytes: number;

  constructor(block: Block, kind: Kind, reach: number, band: number, keepsVelocities: boolean) {
    const { heap, domain, box } = block;
    const layer = layerBytes(kind, reach, band, domain, box.size);
    this.heap = heap;
    this.bytes = RECORD_BYTES + (keepsVelocities ? 2 : 1) * domain.dimension * layer;
    this.address = heap.allocate(this.bytes);
    const fractions = this.address + RECORD_BYTES;
    heap.storeIntegers([fractions, keepsVelocities ? fractions + domain.dimension * layer : 0, layer], this.address);
  }

  release(): void {
    this.heap.release(this.address, this.bytes);
  }
}
