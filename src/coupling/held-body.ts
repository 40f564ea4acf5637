import { Window } from "../grid/field.js";
import type { Heap } from "../grid/heap.js";
import type { Address } from "../grid/kernels.js";
import { Placement } from "./records.js";
import type { Shell } from "./shell.js";

const BODY_BYTES = 128;
export const MARKER_BYTES = 64;

/** Position, velocity, spin and radius lie in the same order in a Placement and in the kernels' Body. */
const MOTION_LENGTH = Placement.radius + 1 - Placement.position;

/**
 * A body as a block holds it: the Body and Marker records of kernels/markers/body.ts. Every holder keeps all of the
 * body's markers and updates them alike, so carried forces travel only when a body reaches a new block.
 */
export class HeldBody {
  readonly address: Address;
  /** All blocks that hold the body, in order. The first speaks for it. */
  holders: readonly number[] = [];
  /** Its index among the block's bodies, and a key that is similar for bodies whose cells are near in memory. */
  index = 0;
  place = 0;
  /** The spheres of other bodies in which its markers are switched off. */
  neighbours: Address = 0;
  neighbourCount = 0;
  /** The run of markers that this block's cells contributed to in this stage. */
  firstTouched = 0;
  endTouched = 0;
  private readonly bytes: number;

  constructor(
    private readonly heap: Heap,
    readonly id: number,
    readonly shell: Shell,
    points: Address,
  ) {
    this.bytes = BODY_BYTES + MARKER_BYTES * shell.count;
    this.address = heap.allocate(this.bytes);
    heap.numbers.set([shell.radius, shell.volume], this.address / 8 + MOTION_LENGTH);
    heap.storeIntegers([shell.count, points], this.address + BODY_BYTES - 8);
  }

  /** Takes the motion from the Placement at this offset. */
  move(placements: Float64Array, offset: number): void {
    const { numbers } = this.heap;
    for (let index = 0; index < MOTION_LENGTH; index++) {
      numbers[this.address / 8 + index] = placements[offset + Placement.position + index];
    }
  }

  /** λ of every marker. */
  carriedForces(): Window {
    return new Window(this.heap, [3, this.shell.count, 1], this.address + BODY_BYTES, MARKER_BYTES, 0);
  }

  /** Ũ of a run of markers. */
  velocities(first: number, end: number): Window {
    const address = this.address + BODY_BYTES + first * MARKER_BYTES + 32;
    return new Window(this.heap, [3, end - first, 1], address, MARKER_BYTES, 0);
  }

  release(): void {
    this.heap.release(this.address, this.bytes);
  }
}
