import { Window } from "../../grid/field.js";
import type { Heap } from "../../grid/heap.js";
import type { Address } from "../../grid/kernels.js";
import type { Kind } from "../bodies/kinds.js";
import type { Patch } from "./fractions/patch.js";
import type { MarkerSet } from "./markers/marker-set.js";
import { Placement } from "./records.js";

const BODY_BYTES = 256;
export const MARKER_BYTES = 64;
const POINT_BYTES = 32;

/** From the position to the orientation, a Placement and the kernels' Body have the same order. */
const MOTION_LENGTH = Placement.orientation + 4 - Placement.position;

export function heldBytes({ count, turns }: MarkerSet): number {
  return BODY_BYTES + (MARKER_BYTES + (turns ? POINT_BYTES : 0)) * count;
}

/**
 * A body as a block holds it: the Body and Marker records of kernels/shapes/body.ts. Every holder keeps all of the
 * body's markers and updates them alike, so carried forces travel only when a body reaches a new block.
 */
export class HeldBody {
  readonly id: number;
  readonly address: Address;
  /** As in its Placement. */
  readonly radius: number;
  readonly reach: number;
  readonly densityRatio: number;
  /** All blocks that hold the body, in order. The first adds what all of them know to the sums. */
  holders: readonly number[] = [];
  /** The shard that moves it. */
  owner = 0;
  /** Its index among the block's bodies, and a key that is similar for bodies whose cells are near in memory. */
  index = 0;
  place = 0;
  /** The other bodies near which its markers are switched off. */
  neighbours: Address = 0;
  neighbourSlots = 0;
  /** The run of markers that this block's cells contributed to in this stage. */
  firstTouched = 0;
  endTouched = 0;
  patch?: Patch;
  /** Whether, as its markers were last placed, its inside is open to another body's. Then its `core` is held. */
  isJoined = false;
  core?: Patch;

  /** `shared` has the addresses of the markers' points and of the KernelShape, or 0 for none. */
  constructor(
    private readonly heap: Heap,
    placement: Float64Array,
    readonly kind: Kind,
    readonly markers: MarkerSet,
    shared: { points: Address; shape: Address },
  ) {
    this.id = placement[Placement.id];
    this.radius = placement[Placement.radius];
    this.reach = placement[Placement.reach];
    this.densityRatio = placement[Placement.densityRatio];
    this.address = heap.allocate(heldBytes(markers));
    this.move(placement, 0);
    const { count, radius, volume, turns, isRound } = markers;
    const points = turns ? [this.address + BODY_BYTES + MARKER_BYTES * count, shared.points] : [shared.points, 0];
    const cuts = kind.obstacle?.cuts.reduce((bits, isCut, axis) => bits | (Number(isCut) << axis), 0) ?? 0;
    heap.numbers.set([radius, volume], this.address / 8 + MOTION_LENGTH);
    heap.storeIntegers([count, ...points, Number(isRound), shared.shape, cuts], this.address + 8 * (MOTION_LENGTH + 2));
  }

  get position(): Float64Array {
    return this.heap.view(this.address, 3);
  }

  get orientation(): Float64Array {
    return this.heap.view(this.address + 8 * (Placement.orientation - Placement.position), 4);
  }

  /** Where it acts on the grid, and its rotation matrix there, which end the record. */
  get aim(): Float64Array {
    return this.heap.view(this.address + BODY_BYTES - 8 * 12, 12);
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
    return new Window(this.heap, [3, this.markers.count, 1], this.address + BODY_BYTES, MARKER_BYTES, 0);
  }

  /** Ũ of a run of markers. */
  velocities(first: number, end: number): Window {
    const address = this.address + BODY_BYTES + first * MARKER_BYTES + 32;
    return new Window(this.heap, [3, end - first, 1], address, MARKER_BYTES, 0);
  }

  release(): void {
    this.heap.release(this.address, heldBytes(this.markers));
    this.patch?.release();
    this.core?.release();
  }
}
