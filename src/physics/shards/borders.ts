import { cached } from "../../cached.js";
import type { Peers } from "../../grid/block.js";
import { acquireBuffer, releaseBuffer } from "../../grid/buffers.js";
import type { Bodies, Portion } from "../bodies/bodies.js";

/** A run of `length` numbers for each body: that of body i starts at values[start + stride × i]. */
export interface Column {
  values: Float64Array | Int32Array;
  start: number;
  stride: number;
  length: number;
}

type Border = Record<"own" | "ghosts", number[]>;

/** For each other shard, the own bodies that it needs to know of, and the ghosts that it tells of. Both list them alike. */
export class Borders {
  private readonly byShard = new Map<number, Border>();
  private readonly owners: Portion["owners"];

  constructor(private readonly bodies: Bodies) {
    this.owners = (bodies.portion as Portion).owners;
  }

  get isEmpty(): boolean {
    return this.byShard.size === 0;
  }

  addOwn(id: number, shard: number): void {
    this.with(shard).own.push(id);
  }

  addGhost(id: number): void {
    this.with(this.owners[id]).ghosts.push(id);
  }

  /** Two bodies that act on each other, one at least an own one. The second may be a face. */
  addPair(first: number, second: number): void {
    const { bodies, owners } = this;
    if (second < 0 || owners[first] === owners[second] || bodies.isObstacle(first) || bodies.isObstacle(second)) return;
    const [own, ghost] = bodies.isOwn(first) ? [first, second] : [second, first];
    this.addOwn(own, owners[ghost]);
    this.addGhost(ghost);
  }

  /** Puts the bodies in order, each once. From then on they go by `indexOf`. */
  close(indexOf: (id: number) => number = (id) => id): this {
    const tidy = (ids: number[]): number[] => {
      const sorted = Int32Array.from(ids).sort();
      const indices: number[] = [];
      for (let at = 0; at < sorted.length; at++) if (sorted[at] !== sorted[at - 1]) indices.push(indexOf(sorted[at]));
      return indices;
    };
    for (const border of this.byShard.values()) [border.own, border.ghosts] = [tidy(border.own), tidy(border.ghosts)];
    return this;
  }

  /** Gives the ghosts their owners' values. */
  async exchange(peers: Peers, phase: string, columns: readonly Column[]): Promise<void> {
    const width = columns.reduce((sum, { length }) => sum + length, 0);
    for (const [shard, { own }] of this.byShard)
      if (own.length > 0) peers.send(shard, phase, gather(acquireBuffer(width * own.length), columns, own));
    for (const [shard, { ghosts }] of this.byShard) {
      if (ghosts.length === 0) continue;
      const message = await peers.receive(shard, phase);
      if (message.length !== width * ghosts.length) throw new Error(`shard ${shard} sent ${phase} of other bodies`);
      scatter(message, columns, ghosts);
      releaseBuffer(message);
    }
  }

  private with(shard: number): Border {
    return cached(this.byShard, shard, () => ({ own: [], ghosts: [] }));
  }
}

function gather(message: Float64Array, columns: readonly Column[], indices: readonly number[]): Float64Array {
  let to = 0;
  for (const { values, start, stride, length } of columns) {
    for (const index of indices)
      for (let from = start + stride * index, end = from + length; from < end; from++) message[to++] = values[from];
  }
  return message;
}

function scatter(message: Float64Array, columns: readonly Column[], indices: readonly number[]): void {
  let from = 0;
  for (const { values, start, stride, length } of columns) {
    for (const index of indices)
      for (let to = start + stride * index, end = to + length; to < end; to++) values[to] = message[from++];
  }
}
