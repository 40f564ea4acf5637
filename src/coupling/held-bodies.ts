import type { Block } from "../grid/block.js";
import { type Field, pack, unpack, type Window } from "../grid/field.js";
import { Room } from "../grid/heap.js";
import type { Address } from "../grid/kernels.js";
import { HeldBody } from "./held-body.js";
import { Holders } from "./holders.js";
import { nextPlacement, Placement } from "./records.js";
import { shellOf, unitPoints } from "./shell.js";

/** The width, in cells, of a bundle of rows whose velocities stay in cache. */
const PENCIL = 12;

/** Bodies listed by the block that they are exchanged with. */
export class BodiesByBlock extends Map<number, HeldBody[]> {
  add(block: number, body: HeldBody): void {
    const bodies = this.get(block);
    if (bodies) bodies.push(body);
    else this.set(block, [body]);
  }
}

/** The bodies that reach a block, as they come and go. */
export class HeldBodies {
  /** In order of id. */
  list: HeldBody[] = [];
  /** The same bodies in the order of their cells in memory. Ties go by id, so the order depends on the positions alone. */
  byPlace: HeldBody[] = [];
  private readonly byId = new Map<number, HeldBody>();
  private readonly holders: Holders;
  private readonly pointsByResolution = new Map<number, Address>();

  /** The last placements, for the neighbours in them. */
  private readonly placements: Room;

  constructor(private readonly block: Block) {
    this.placements = new Room(block.heap);
    this.holders = new Holders(block.layout);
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
      const radius = placements[offset + Placement.radius];
      const present = placements[offset + Placement.present] === 1;
      const holders = present ? this.holders.of(placements, offset + Placement.position, radius) : [];
      const giver = placements[offset + Placement.giver];
      let body = this.byId.get(placements[offset + Placement.id]);
      if (!body) {
        body = this.create(placements, offset);
        if (giver >= 0) taken.add(giver, body);
      } else if (giver === block.index && holders !== body.holders) {
        for (const holder of holders) if (!body.holders.includes(holder)) given.add(holder, body);
      }
      body.holders = holders;
      body.neighbours = kept + 8 * (offset + Placement.length);
      body.neighbourCount = placements[offset + Placement.neighbours];
      body.index = this.list.length;
      body.place = this.placeOf(placements, offset + Placement.position);
      (holders.includes(block.index) ? this.list : gone).push(body);
    }
    this.byPlace = this.list.toSorted((first, second) => first.place - second.place);
    const forcesOf = (bodies: HeldBody[]): Window[] => bodies.map((body) => body.carriedForces());
    for (const [holder, bodies] of given) block.send(holder, "carried-forces", pack(forcesOf(bodies)));
    for (const body of gone) {
      this.byId.delete(body.id);
      body.release();
    }
    for (const [giver, bodies] of taken) unpack(await block.receive(giver, "carried-forces"), forcesOf(bodies));
  }

  /** Overwrites a field with the solid fraction at cell centres. */
  paintSolidFraction(field: Field): void {
    field.clear();
    for (const body of this.list) this.block.kernels.addSolidFraction(body.address, field.address);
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
    const shell = shellOf(domain.dimension, placements[offset + Placement.radius]);
    const points =
      this.pointsByResolution.get(shell.resolution) ??
      heap.storeNumbers(unitPoints(domain.dimension, shell.resolution));
    this.pointsByResolution.set(shell.resolution, points);
    const body = new HeldBody(heap, placements[offset + Placement.id], shell, points);
    body.move(placements, offset);
    this.byId.set(body.id, body);
    return body;
  }
}
