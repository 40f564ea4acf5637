import { cached } from "../cached.js";
import { ClusterError } from "../errors.js";
import type { Kernels } from "./generated/kernels.js";
import type { Address } from "./kernels.js";
import { createMemory, instantiateKernels, PAGE } from "./kernels.js";

const CACHE_LINE = 64;

/** WebAssembly addresses have 32 bits. */
export const HEAP_LIMIT = 2 ** 32;

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** Memory for contents whose size varies. It moves when it has to grow, and then its contents are lost. */
export class HeapBuffer {
  private address: Address = 0;
  private bytes = 0;

  constructor(private readonly heap: Heap) {}

  reserve(bytes: number): Address {
    if (bytes > this.bytes) {
      this.bytes = Math.max(bytes, 2 * this.bytes);
      this.address = this.heap.allocate(this.bytes);
    }
    return this.address;
  }
}

/** One WebAssembly memory and the kernels that work in it. */
export class Heap {
  readonly kernels: Kernels;
  /** The whole memory. Any allocation may replace this view, so it is never kept. */
  numbers: Float64Array;
  private readonly memory: WebAssembly.Memory;
  private readonly released = new Map<number, Address[]>();
  private top: Address;
  private readonly scratchRoom = new HeapBuffer(this);

  /** Under a limit on the address space, `limit` keeps the first heap from reserving the room of the others. */
  constructor(private readonly limit = HEAP_LIMIT) {
    this.memory = createMemory(limit);
    this.kernels = instantiateKernels(this.memory);
    this.numbers = new Float64Array(this.memory.buffer);
    this.top = roundUp(this.kernels.heapBase(), CACHE_LINE);
  }

  /** Zeroed memory that starts on a cache line. */
  allocate(bytes: number): Address {
    const reused = this.released.get(bytes)?.pop();
    if (reused !== undefined) {
      this.numbers.fill(0, reused / 8, (reused + bytes) / 8);
      return reused;
    }
    const address = this.top;
    this.top += roundUp(bytes, CACHE_LINE);
    // Kernels may read one pair past the end of an array.
    const missing = this.top + CACHE_LINE - this.memory.buffer.byteLength;
    if (missing > 0) this.grow(missing);
    return address;
  }

  /** Keeps the memory for the next allocation of the same size. */
  release(address: Address, bytes: number): void {
    cached(this.released, bytes, () => []).push(address);
  }

  /** Working room, valid until the next call. */
  scratch(bytes: number): Address {
    return this.scratchRoom.reserve(bytes);
  }

  /** A view that is valid until the next allocation. */
  view(address: Address, count: number): Float64Array {
    return this.numbers.subarray(address / 8, address / 8 + count);
  }

  storeNumbers(values: ArrayLike<number>): Address {
    const address = this.allocate(8 * values.length);
    this.numbers.set(values, address / 8);
    return address;
  }

  storeIntegers(values: readonly number[], address: Address = this.allocate(4 * values.length)): Address {
    new Uint32Array(this.memory.buffer, address, values.length).set(values);
    return address;
  }

  private grow(missing: number): void {
    const room = Math.floor(this.limit / PAGE) * PAGE - this.memory.buffer.byteLength;
    try {
      // Growing is slow and untouched pages cost nothing, so take more than is missing.
      this.memory.grow(Math.ceil(Math.max(missing, Math.min(room, this.top / 8)) / PAGE));
    } catch {
      throw new ClusterError(
        this.limit < HEAP_LIMIT
          ? "A block ran out of its share of the address space. Raise ulimit -v, or use fewer --threads or cells."
          : "A block ran out of memory (one block holds at most 4 GiB). Use more blocks: --blocks.",
      );
    }
    this.numbers = new Float64Array(this.memory.buffer);
  }
}
