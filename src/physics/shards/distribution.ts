import type { Peers } from "../../grid/block.js";
import { acquireBuffer, grown, releaseBuffer } from "../../grid/buffers.js";
import type { Kind } from "../bodies/kinds.js";
import type { Pairs } from "../contact/pairs.js";
import type { Footprint } from "../coupling/footprint.js";
import { Neighbours } from "../coupling/neighbours.js";
import { NEIGHBOUR_LENGTH, Placement, Sums } from "../coupling/records.js";
import type { Holdings } from "./dealing.js";
import { NOBODY, Placer } from "./placer.js";
import type { ShardPlan } from "./plan.js";

/** A shard's traffic with the blocks. Each block hears only of the bodies that reach it. */
export class Distribution {
  private readonly placer: Placer;
  /** The blocks that it talks to, and by block the place in that list. */
  private readonly blocks: readonly number[];
  private readonly places: Int32Array;
  /** For each of those, the ids that it holds, in order. */
  private held: number[][] = [];
  private placements: Float64Array = new Float64Array(0);
  private sums: Float64Array = new Float64Array(0);
  // These three are set by adopt.
  private holdings!: Holdings;
  private neighbours!: Neighbours;
  /** By id: the blocks that hold the body. */
  private holders!: (readonly number[])[];

  constructor(
    private readonly peers: Peers,
    plan: ShardPlan,
    private readonly shard: number,
    private readonly method: Footprint,
    kinds: readonly Kind[],
  ) {
    this.placer = new Placer(plan.layout, method, kinds);
    this.blocks = plan.blocksOf(shard);
    this.places = new Int32Array(plan.layout.blockCount).fill(-1);
    for (const [place, block] of this.blocks.entries()) this.places[block] = place;
  }

  /** A `scatter` must follow. */
  adopt(holdings: Holdings): void {
    const { bodies, placedAt } = holdings;
    this.holdings = holdings;
    this.neighbours = new Neighbours(bodies, this.method.markers);
    this.holders = bodies.particles.map((_, id) =>
      bodies.isOwn(id) ? this.placer.earlierHoldersOf(bodies, id, placedAt) : NOBODY,
    );
    this.placements = grown(this.placements, Placement.length * bodies.count);
    this.sums = grown(this.sums, Sums.length * bodies.count);
  }

  noSums(): Float64Array {
    return this.sums.fill(0, 0, Sums.length * this.holdings.bodies.count);
  }

  /** The Sums of every own body for this stage, by id, added in block order whatever the order of arrival. */
  async gather(): Promise<Float64Array> {
    const sums = this.noSums();
    for (const [place, ids] of this.held.entries()) {
      if (ids.length === 0) continue;
      const part = await this.peers.receive(this.blocks[place], "sums");
      addSums(sums, ids, part);
      releaseBuffer(part);
    }
    return sums;
  }

  /** Sends each own body's Placement to the blocks that held it and to those that hold it now. */
  scatter(pairs: Pairs): void {
    const { neighbours, places, placements } = this;
    const { bodies } = this.holdings;
    neighbours.update(pairs);
    const told: number[][] = this.blocks.map(() => []);
    this.held = this.blocks.map(() => []);
    for (let id = 0; id < bodies.count; id++) {
      if (!bodies.isOwn(id)) continue;
      const before = this.holders[id];
      const after = this.place(id, before[0] ?? -1);
      this.holders[id] = after;
      for (const block of after) {
        this.held[places[block]].push(id);
        told[places[block]].push(id);
      }
      if (before !== after) for (const block of before) if (!after.includes(block)) told[places[block]].push(id);
    }
    for (const [place, ids] of told.entries()) {
      const near = ids.reduce((sum, id) => sum + neighbours.starts[id + 1] - neighbours.starts[id], 0);
      const message = acquireBuffer(Placement.length * ids.length + NEIGHBOUR_LENGTH * near);
      let to = 0;
      for (const id of ids) {
        for (let from = id * Placement.length, end = from + Placement.length; from < end; from++)
          message[to++] = placements[from];
        const end = NEIGHBOUR_LENGTH * neighbours.starts[id + 1];
        for (let from = NEIGHBOUR_LENGTH * neighbours.starts[id]; from < end; from++)
          message[to++] = neighbours.values[from];
      }
      this.peers.send(this.blocks[place], "placements", message);
    }
  }

  /** Writes the body's Placement and returns its holders. */
  private place(id: number, giver: number): readonly number[] {
    const { placements, placer, neighbours } = this;
    const { bodies, placedAt } = this.holdings;
    const { placement } = placer;
    const holders = placer.holdersOf(bodies, id);
    placement[Placement.neighbours] = neighbours.starts[id + 1] - neighbours.starts[id];
    placement[Placement.giver] = giver;
    placement[Placement.owner] = this.shard;
    for (let index = 0; index < Placement.length; index++) placements[id * Placement.length + index] = placement[index];
    for (let axis = 0; axis < 3; axis++)
      placedAt[3 * id + axis] = holders === NOBODY ? Number.NaN : placement[Placement.position + axis];
    return holders;
  }
}

function addSums(sums: Float64Array, ids: readonly number[], part: Float64Array): void {
  if (part.length !== Sums.length * ids.length) throw new Error("a block sent the sums of other bodies than it holds");
  let from = 0;
  for (const id of ids) {
    for (let to = id * Sums.length, end = to + Sums.length; to < end; to++) sums[to] += part[from++];
  }
}
