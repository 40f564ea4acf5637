import { acquireBuffer, releaseBuffer } from "../../src/grid/buffers.js";
import type { Layout } from "../../src/grid/layout.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import type { Bodies } from "../../src/physics/bodies/bodies.js";
import { type Kinds, kindsOf } from "../../src/physics/bodies/kinds.js";
import { Body } from "../../src/physics/bodies/state.js";
import type { Pairs } from "../../src/physics/contact/pairs.js";
import { rangeOf } from "../../src/physics/coupling/footprint.js";
import { Holders } from "../../src/physics/coupling/holders.js";
import { Neighbours } from "../../src/physics/coupling/neighbours.js";
import { NEIGHBOUR_LENGTH, Placement, Sums } from "../../src/physics/coupling/records.js";
import type { Method } from "../../src/physics/methods/method.js";
import { blockName } from "../protocol.js";

const NOBODY: readonly number[] = [];

/** The registry's traffic with the blocks. Each block hears only of the bodies that reach it. */
export class Distribution {
  /** By id: the blocks that hold the body. */
  readonly holders: (readonly number[])[];
  /** By block: the ids that it holds, in order. */
  private held: number[][];
  private readonly neighbours: Neighbours;
  private readonly kinds: Kinds;
  private readonly finder: Holders;
  private readonly placements: Float64Array;
  private readonly sums: Float64Array;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly bodies: Bodies,
    layout: Layout,
    method: Method,
  ) {
    this.holders = new Array(bodies.count).fill(NOBODY);
    this.held = layout.blocks().map(() => []);
    this.neighbours = new Neighbours(bodies, method.markers);
    this.kinds = kindsOf(bodies.particles, layout.domain);
    this.finder = new Holders(layout, rangeOf(method), this.kinds.list);
    this.placements = new Float64Array(Placement.length * bodies.count);
    this.sums = new Float64Array(Sums.length * bodies.count);
  }

  /** Each block's Sums for this stage. */
  async gather(): Promise<Float64Array[]> {
    return Promise.all(this.held.map((_, block) => this.mailbox.receiveInStage(blockName(block), "sums")));
  }

  /** The Sums of every body, by id, added in block order whatever the order of arrival. */
  total(parts: readonly Float64Array[]): Float64Array {
    const { sums } = this;
    sums.fill(0);
    for (const [block, part] of parts.entries()) {
      let from = 0;
      for (const id of this.held[block]) {
        for (let to = id * Sums.length, end = to + Sums.length; to < end; to++) sums[to] += part[from++];
      }
      releaseBuffer(part);
    }
    return sums;
  }

  /** Sends each body's Placement to the blocks that held it and to those that hold it now. */
  scatter(pairs: Pairs): void {
    const { neighbours } = this;
    neighbours.update(pairs);
    const told: number[][] = this.held.map(() => []);
    this.held = this.held.map(() => []);
    for (let id = 0; id < this.bodies.count; id++) {
      const before = this.holders[id];
      const after = this.place(id, before[0] ?? -1);
      this.holders[id] = after;
      for (const block of after) {
        this.held[block].push(id);
        told[block].push(id);
      }
      if (before !== after) for (const block of before) if (!after.includes(block)) told[block].push(id);
    }
    for (const [block, ids] of told.entries()) {
      const near = ids.reduce((sum, id) => sum + neighbours.starts[id + 1] - neighbours.starts[id], 0);
      const message = acquireBuffer(Placement.length * ids.length + NEIGHBOUR_LENGTH * near);
      let to = 0;
      for (const id of ids) {
        for (let from = id * Placement.length, end = from + Placement.length; from < end; from++) {
          message[to++] = this.placements[from];
        }
        const end = NEIGHBOUR_LENGTH * neighbours.starts[id + 1];
        for (let from = NEIGHBOUR_LENGTH * neighbours.starts[id]; from < end; from++)
          message[to++] = neighbours.values[from];
      }
      this.mailbox.send(blockName(block), "placements", message);
    }
  }

  /** Writes the body's Placement and returns its holders. */
  private place(id: number, giver: number): readonly number[] {
    const { placements } = this;
    const { records, surroundings } = this.bodies;
    const { origin, spacing } = surroundings.domain;
    const from = id * Body.length;
    const to = id * Placement.length;
    for (let axis = 0; axis < 3; axis++) {
      placements[to + Placement.position + axis] = (records[from + Body.position + axis] - origin[axis]) / spacing;
      placements[to + Placement.velocity + axis] = records[from + Body.velocity + axis];
      placements[to + Placement.spin + axis] = records[from + Body.spin + axis] * spacing;
    }
    for (let index = 0; index < 4; index++)
      placements[to + Placement.orientation + index] = records[from + Body.orientation + index];
    const { obstacle, motion } = this.kinds.list[this.kinds.indices[id]];
    if (obstacle && motion === "fixed") placements.set(obstacle.position, to + Placement.position);
    placements[to + Placement.id] = id;
    placements[to + Placement.radius] = records[from + Body.radius] / spacing;
    placements[to + Placement.reach] = this.bodies.reachOf(id) / spacing;
    placements[to + Placement.kind] = this.kinds.indices[id];
    placements[to + Placement.densityRatio] = this.bodies.densityRatioOf(id);
    placements[to + Placement.neighbours] = this.neighbours.starts[id + 1] - this.neighbours.starts[id];
    placements[to + Placement.giver] = giver;
    placements[to + Placement.present] = records[from + Body.present];
    return this.bodies.isPresent(id) ? this.finder.of(placements, to) : NOBODY;
  }
}
