// After each step the bodies are dealt out anew, by their positions alone. So a shard's portion is the same after a resume.

import { acquireBuffer } from "../../grid/buffers.js";
import { perAxis } from "../../grid/domain.js";
import { Bodies, type Surroundings, surroundingsOf } from "../bodies/bodies.js";
import type { Particle } from "../bodies/particle.js";
import { Body } from "../bodies/state.js";
import { type Histories, packHistories, unpackHistories } from "../contact/contact-state.js";
import type { ShardPlan, ShardSettings } from "./plan.js";

/** Offsets into a body as it is dealt. A hand has their count, the bodies in order of id, and then the histories. */
const Dealt = { id: 0, type: 1, owner: 2, placedAt: 3, record: 6, length: 6 + Body.length } as const;

const AT_REST = perAxis(() => 0);

/** Bodies, with what goes with them to another shard. */
export interface Holdings {
  bodies: Bodies;
  /** For each, its index among the census's types. */
  types: Int32Array;
  /** For each, its position in cells as the blocks last heard it, or NaN. */
  placedAt: Float64Array;
}

interface Hand {
  ids: number[];
  histories: Histories;
}

export class Dealer {
  private readonly surroundings: Surroundings;
  private readonly cells = new Float64Array(3);

  constructor(
    private readonly plan: ShardPlan,
    private readonly settings: ShardSettings,
  ) {
    this.surroundings = surroundingsOf(settings);
  }

  /** The shards that are to have a body that is no obstacle: its owner, and those on which it is a ghost. */
  sharersOf(bodies: Bodies, id: number): readonly number[] {
    const { plan } = this;
    const reach = bodies.reachOf(id) / this.surroundings.domain.spacing + plan.ghostRange;
    return plan.finder.around(this.cellsOf(bodies, id), 0, reach);
  }

  /**
   * A hand for each of these shards. Obstacles go to `withObstacles`. `histories` is asked only if a body changes its owner,
   * and those of its pairs go with it.
   */
  deal(
    holdings: Holdings,
    histories: () => Histories,
    shards: readonly number[],
    withObstacles: readonly number[],
  ): Float64Array[] {
    const { plan } = this;
    const { bodies } = holdings;
    const hands = new Map(
      shards.map((shard): [number, Hand] => [shard, { ids: [], histories: { spheres: [], shapes: [] } }]),
    );
    const handOf = (shard: number): Hand => hands.get(shard) as Hand;
    const owners = new Int32Array(bodies.count).fill(plan.registry);
    const leaving = new Map<number, number>();
    for (let id = 0; id < bodies.count; id++) {
      const isObstacle = bodies.isObstacle(id);
      if (!isObstacle && !bodies.isOwn(id)) continue;
      for (const shard of isObstacle ? withObstacles : this.sharersOf(bodies, id)) handOf(shard).ids.push(id);
      if (isObstacle) continue;
      owners[id] = plan.finder.at(this.cellsOf(bodies, id), 0);
      if (owners[id] !== bodies.portion?.shard) leaving.set(bodies.caseIdOf(id), owners[id]);
    }
    const all = leaving.size > 0 ? histories() : undefined;
    for (const kind of ["spheres", "shapes"] as const) {
      for (const history of all?.[kind] ?? []) {
        const [first, second] = [leaving.get(history[0]), leaving.get(history[1])];
        if (first !== undefined) handOf(first).histories[kind].push(history);
        if (second !== undefined && second !== first) handOf(second).histories[kind].push(history);
      }
    }
    return shards.map((shard) => pack(holdings, owners, handOf(shard)));
  }

  /** Joins the hands that a shard has got. If they hold the same bodies and owners as `before`, that is updated and returned. */
  collect(shard: number, hands: readonly Float64Array[], before?: Holdings): Holdings {
    const { sources, offsets } = inOrderOfId(hands);
    const column = (offset: number): Int32Array => offsets.map((at, id) => hands[sources[id]][at + offset]);
    const [caseIds, owners] = [column(Dealt.id), column(Dealt.owner)];
    const old = before?.bodies.portion;
    const isSame =
      old?.caseIds.length === caseIds.length &&
      caseIds.every((caseId, id) => caseId === old.caseIds[id] && owners[id] === old.owners[id]);
    const records = isSame ? old.records : new Float64Array(Body.length * caseIds.length);
    const placedAt = new Float64Array(3 * caseIds.length);
    for (let id = 0; id < caseIds.length; id++) {
      const hand = hands[sources[id]];
      const from = offsets[id];
      for (let axis = 0; axis < 3; axis++) placedAt[3 * id + axis] = hand[from + Dealt.placedAt + axis];
      for (let index = 0; index < Body.length; index++)
        records[id * Body.length + index] = hand[from + Dealt.record + index];
    }
    if (before && isSame) return before;
    const types = column(Dealt.type);
    const { kinds: list, census } = this.settings;
    const kinds = { list, indices: types.map((type) => census.types[type].kind) };
    const bodies = new Bodies(this.particlesOf(types, records), this.surroundings, {
      shard,
      caseIds,
      owners,
      records,
      kinds,
    });
    return { bodies, types, placedAt };
  }

  /** The state is in the records, so where a body started matters only to an obstacle, which has a type of its own. */
  private particlesOf(types: Int32Array, records: Float64Array): Particle[] {
    const { kinds, census } = this.settings;
    const particles: Particle[] = [];
    for (let id = 0, at = 0; id < types.length; id++, at += Body.length) {
      const { kind, obstacle, prescribed, position } = census.types[types[id]];
      const { shape, motion } = kinds[kind];
      const diameter = 2 * records[at + Body.radius];
      const density = records[at + Body.density];
      particles.push({
        diameter,
        density,
        shape,
        motion,
        obstacle,
        prescribed,
        position,
        velocity: AT_REST,
        angularVelocity: AT_REST,
      });
    }
    return particles;
  }

  private cellsOf({ records }: Bodies, id: number): Float64Array {
    const { origin, spacing } = this.surroundings.domain;
    for (let axis = 0; axis < 3; axis++)
      this.cells[axis] = (records[id * Body.length + Body.position + axis] - origin[axis]) / spacing;
    return this.cells;
  }
}

export function historiesIn(hand: Float64Array): Histories {
  return unpackHistories(hand.subarray(1 + Dealt.length * hand[0]));
}

function pack({ bodies, types, placedAt }: Holdings, owners: Int32Array, { ids, histories }: Hand): Float64Array {
  const { records } = bodies;
  const packed = packHistories(histories);
  const hand = acquireBuffer(1 + Dealt.length * ids.length + packed.length);
  let to = 1;
  hand[0] = ids.length;
  for (const id of ids) {
    hand[to + Dealt.id] = bodies.caseIdOf(id);
    hand[to + Dealt.type] = types[id];
    hand[to + Dealt.owner] = owners[id];
    for (let axis = 0; axis < 3; axis++) hand[to + Dealt.placedAt + axis] = placedAt[3 * id + axis];
    for (let index = 0; index < Body.length; index++)
      hand[to + Dealt.record + index] = records[id * Body.length + index];
    to += Dealt.length;
  }
  hand.set(packed, to);
  return hand;
}

/** For each body, the index of its hand and its offset there. */
function inOrderOfId(hands: readonly Float64Array[]): Record<"sources" | "offsets", Int32Array> {
  const count = hands.reduce((sum, hand) => sum + hand[0], 0);
  // A key holds the id, and below it the hand. Each hand is in order already.
  const keys = new Float64Array(count);
  let end = 0;
  for (const [source, hand] of hands.entries()) {
    for (let index = 0; index < hand[0]; index++)
      keys[end++] = hand[1 + index * Dealt.length + Dealt.id] * hands.length + source;
  }
  keys.sort();
  const taken = new Int32Array(hands.length);
  const sources = new Int32Array(count).map((_, id) => keys[id] % hands.length);
  return { sources, offsets: sources.map((source) => 1 + Dealt.length * taken[source]++) };
}
