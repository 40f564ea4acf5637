import { cached } from "../../cached.js";
import type { Block } from "../../grid/block.js";
import { acquireBuffer } from "../../grid/buffers.js";
import { pack, unpack, type Window } from "../../grid/field.js";
import { HeapBuffer } from "../../grid/heap.js";
import type { Address } from "../../grid/kernels.js";
import type { Kind } from "../bodies/kinds.js";
import { type Footprint, rangeOf } from "./footprint.js";
import { HeldBody } from "./held-body.js";
import { Holders } from "./holders.js";
import { storeKernelShape } from "./kernel-shapes.js";
import { NO_MARKERS } from "./markers/marker-set.js";
import { nextPlacement, Placement, Sums } from "./records.js";

/** The width, in cells, of a bundle of rows whose velocities stay in cache. */
const PENCIL = 12;

/** Bodies listed by the block that they are exchanged with. */
export class BodiesByBlock extends Map<number, HeldBody[]> {
  add(block: number, body: HeldBody): void {
    cached(this, block, () => []).push(body);
  }
}

/** The bodies that reach a block, as they come and go. */
export class HeldBodies {
  /** In order of id. */
  list: HeldBody[] = [];
  /** The same bodies in the order of their cells in memory. Ties go by id, so the order depends on the positions alone. */
  byPlace: HeldBody[] = [];
  obstacles: HeldBody[] = [];
  /** Whether any block has one. */
  readonly hasObstacles: boolean;
  /** The address of each kind's KernelShape, or 0, as an array in the heap. */
  readonly shapeTable: Address;
  private readonly shapes: Address[];
  private readonly byId = new Map<number, HeldBody>();
  private readonly holders: Holders;
  private readonly stored = new Map<readonly number[], Address>();
  /** The last placements, for the neighbours in them. */
  private readonly placements: HeapBuffer;
  /** The Sums of each body since the last placements. */
  private readonly sumsRoom: HeapBuffer;
  private sums: Address = 0;

  constructor(
    private readonly block: Block,
    private readonly method: Footprint,
    private readonly kinds: readonly Kind[],
  ) {
    const { heap, layout, domain } = block;
    this.placements = new HeapBuffer(heap);
    this.sumsRoom = new HeapBuffer(heap);
    this.holders = new Holders(layout, rangeOf(method), kinds);
    this.shapes = kinds.map(({ shape }) =>
      shape ? storeKernelShape(heap, shape, domain.spacing, rangeOf(method) + 1, method.isSharp) : 0,
    );
    this.hasObstacles = kinds.some(({ obstacle }) => obstacle);
    this.shapeTable = heap.storeIntegers(this.shapes);
  }

  isFirstHolderOf(body: HeldBody): boolean {
    return body.holders[0] === this.block.index;
  }

  sumsOf(body: HeldBody, offset: number): Address {
    return this.sums + 8 * (body.index * Sums.length + offset);
  }

  /** The message for each shard that owns any of these bodies. */
  packSums(): Map<number, Float64Array> {
    const { numbers } = this.block.heap;
    const byOwner = new BodiesByBlock();
    for (const body of this.list) byOwner.add(body.owner, body);
    const messages = new Map<number, Float64Array>();
    for (const [owner, bodies] of byOwner) {
      const message = acquireBuffer(Sums.length * bodies.length);
      let to = 0;
      for (const body of bodies) {
        for (let from = this.sumsOf(body, 0) / 8, end = from + Sums.length; from < end; from++)
          message[to++] = numbers[from];
      }
      messages.set(owner, message);
    }
    return messages;
  }

  /** Where the heap has a copy of points that bodies share. */
  addressOf(points: readonly number[]): Address {
    return cached(this.stored, points, () => this.block.heap.storeNumbers(points));
  }

  get(id: number): HeldBody {
    const body = this.byId.get(id);
    if (!body) throw new Error(`particle ${id} does not reach this block`);
    return body;
  }

  /** Gives the bodies already held their new motion. */
  move(placements: Float64Array): void {
    for (let offset = 0; offset < placements.length; offset = nextPlacement(placements, offset)) {
      this.byId.get(placements[offset + Placement.id])?.move(placements, offset);
    }
  }

  /** Takes on the bodies that have come into reach, with their carried forces, and drops those that have gone. */
  async migrate(placements: Float64Array): Promise<void> {
    const { block } = this;
    const given = new BodiesByBlock();
    const taken = new BodiesByBlock();
    const gone: HeldBody[] = [];
    this.list = [];
    const kept = this.placements.reserve(placements.byteLength);
    block.heap.numbers.set(placements, kept / 8);
    for (let offset = 0; offset < placements.length; offset = nextPlacement(placements, offset)) {
      const present = placements[offset + Placement.present] === 1;
      const holders = present ? this.holders.of(placements, offset) : [];
      const giver = this.method.markers?.carriesForce ? placements[offset + Placement.giver] : -1;
      let body = this.byId.get(placements[offset + Placement.id]);
      if (!body) {
        body = this.create(placements, offset);
        if (giver >= 0) taken.add(giver, body);
      } else if (giver === block.index && holders !== body.holders) {
        for (const holder of holders) if (!body.holders.includes(holder)) given.add(holder, body);
      }
      body.holders = holders;
      body.owner = placements[offset + Placement.owner];
      body.neighbours = kept + 8 * (offset + Placement.length);
      body.neighbourSlots = placements[offset + Placement.neighbours];
      body.index = this.list.length;
      body.place = this.placeOf(placements, offset + Placement.position);
      (holders.includes(block.index) ? this.list : gone).push(body);
    }
    this.byPlace = this.list.toSorted((first, second) => first.place - second.place);
    this.obstacles = this.list.filter(({ kind }) => kind.obstacle);
    this.sums = this.sumsRoom.reserve(8 * Sums.length * this.list.length);
    block.heap.view(this.sums, Sums.length * this.list.length).fill(0);
    const forcesOf = (bodies: HeldBody[]): Window[] => bodies.map((body) => body.carriedForces());
    for (const [holder, bodies] of given) block.send(holder, "carried-forces", pack(forcesOf(bodies)));
    for (const body of gone) {
      this.byId.delete(body.id);
      body.release();
    }
    for (const [giver, bodies] of taken) unpack(await block.receive(giver, "carried-forces"), forcesOf(bodies));
  }

  /** Along x within a pencil of rows, then pencil by pencil. */
  private placeOf(placements: Float64Array, position: number): number {
    const [alongX, alongY] = this.block.domain.cells;
    const pencil =
      Math.floor(placements[position + 2] / PENCIL) * alongY + Math.floor(placements[position + 1] / PENCIL);
    return pencil * alongX + Math.floor(placements[position]);
  }

  private create(placements: Float64Array, offset: number): HeldBody {
    const { heap, domain } = this.block;
    const placement = placements.subarray(offset, offset + Placement.length);
    const kind = this.kinds[placement[Placement.kind]];
    const markers = this.method.markers?.layOut(kind, placement[Placement.radius], domain) ?? NO_MARKERS;
    const shared = { points: this.addressOf(markers.points), shape: this.shapes[placement[Placement.kind]] };
    const body = new HeldBody(heap, placement, kind, markers, shared);
    this.byId.set(body.id, body);
    return body;
  }
}
