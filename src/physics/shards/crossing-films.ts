// A cluster of stiff films needs sums over all of itself in every pass. So one that crosses shards goes to the registry:
// each shard sends its part, and gets back its bodies' velocities and impulses.
//
// A part is the sub-step's length, three counts, the other shards that it meets, its bodies, and its films.

import { cached } from "../../cached.js";
import type { Peers } from "../../grid/block.js";
import { acquireBuffer, grown, releaseBuffer } from "../../grid/buffers.js";
import type { Bodies, Portion } from "../bodies/bodies.js";
import { ContactBody } from "../contact/contact-body.js";
import { Dashpot, type Dashpots } from "../contact/films/dashpots.js";
import { StiffClusters } from "../contact/films/stiff-clusters.js";

export const CROSSING_FILMS = "crossing-films";

const Head = { dt: 0, shards: 1, bodies: 2, films: 3, length: 4 } as const;
/** A film names its bodies by their keys: the id in the case, or for a wall or an obstacle a negative number within the part. */
const SentBody = { key: 0, velocity: 1, mobility: 7, length: 43 } as const;
const Answer = { velocity: 0, impulse: 6, length: 12 } as const;

function copy(source: Float64Array, from: number, target: Float64Array, to: number, length: number): void {
  for (let index = 0; index < length; index++) target[to + index] = source[from + index];
}

/** On a shard. `states` has the ContactBody records. */
export async function solveAcrossShards(
  { values, end }: Dashpots,
  states: Float64Array,
  bodies: Bodies,
  dt: number,
  peers: Peers,
  registry: number,
): Promise<void> {
  const { owners } = bodies.portion as Portion;
  const shards = new Set<number>();
  /** By offset. */
  const sent = new Map<number, number>();
  const keyOf = (body: number): number => {
    const id = states[body + ContactBody.id] | 0;
    if (states[body + ContactBody.isAnchor]) return cached(sent, body, () => -1 - sent.size);
    if (bodies.isOwn(id)) sent.set(body, bodies.caseIdOf(id));
    else shards.add(owners[id]);
    return bodies.caseIdOf(id);
  };
  const films: number[] = [];
  for (let at = 0; at < end; at += Dashpot.length) {
    const first = values[at + Dashpot.firstBody] | 0;
    const [firstKey, secondKey] = [keyOf(first), keyOf(values[at + Dashpot.secondBody] | 0)];
    // Of the two shards that have a film, that of its first body sends it.
    if (sent.has(first)) films.push(at, firstKey, secondKey);
  }
  const part = acquireBuffer(
    Head.length + shards.size + SentBody.length * sent.size + (Dashpot.length * films.length) / 3,
  );
  part.set([dt, shards.size, sent.size, films.length / 3, ...shards]);
  let to = Head.length + shards.size;
  for (const [body, key] of sent) {
    part[to + SentBody.key] = key;
    copy(states, body + ContactBody.velocity, part, to + SentBody.velocity, 6);
    copy(states, body + ContactBody.mobility, part, to + SentBody.mobility, 36);
    to += SentBody.length;
  }
  for (let index = 0; index < films.length; index += 3, to += Dashpot.length) {
    copy(values, films[index], part, to, Dashpot.length);
    part[to + Dashpot.firstBody] = films[index + 1];
    part[to + Dashpot.secondBody] = films[index + 2];
  }
  peers.send(registry, CROSSING_FILMS, part);
  const answer = await peers.receive(registry, "crossing-impulses");
  let from = 0;
  for (const body of sent.keys()) {
    copy(answer, from + Answer.velocity, states, body + ContactBody.velocity, 6);
    for (let row = 0; row < 6; row++)
      states[body + ContactBody.filmImpulse + row] += answer[from + Answer.impulse + row];
    from += Answer.length;
  }
  releaseBuffer(answer);
}

/** On the registry. A shard waits for its answer, and its neighbours for it, so parts that meet are of one sub-step. */
export class CrossingFilms {
  private readonly waiting = new Map<number, Float64Array>();
  private readonly clusters = new StiffClusters();
  private states: Float64Array = new Float64Array(0);

  constructor(private readonly send: Peers["send"]) {}

  accept(shard: number, part: Float64Array): void {
    const { waiting } = this;
    waiting.set(shard, part);
    const group = new Set([shard]);
    for (const member of group) {
      const found = waiting.get(member);
      if (!found) return;
      for (let index = 0; index < found[Head.shards]; index++) group.add(found[Head.length + index]);
    }
    const shards = [...group].sort((one, other) => one - other);
    const parts = shards.map((member) => waiting.get(member) as Float64Array);
    for (const member of shards) waiting.delete(member);
    this.solve(parts);
    let body = 0;
    for (const [index, each] of parts.entries()) {
      const answer = acquireBuffer(Answer.length * each[Head.bodies]);
      for (let to = 0; to < answer.length; to += Answer.length, body += ContactBody.length) {
        copy(this.states, body + ContactBody.velocity, answer, to + Answer.velocity, 6);
        copy(this.states, body + ContactBody.filmImpulse, answer, to + Answer.impulse, 6);
      }
      releaseBuffer(each);
      this.send(shards[index], "crossing-impulses", answer);
    }
  }

  private solve(parts: readonly Float64Array[]): void {
    const count = parts.reduce((sum, part) => sum + part[Head.bodies], 0);
    this.states = grown(this.states, ContactBody.length * count);
    const { states, clusters } = this;
    const offsets = new Map<number, number>();
    const firstOffsets: number[] = [];
    let body = 0;
    for (const part of parts) {
      firstOffsets.push(body);
      for (let index = 0; index < part[Head.bodies]; index++, body += ContactBody.length) {
        const from = Head.length + part[Head.shards] + SentBody.length * index;
        copy(part, from + SentBody.velocity, states, body + ContactBody.velocity, 6);
        copy(part, from + SentBody.mobility, states, body + ContactBody.mobility, 36);
        for (let row = 0; row < 6; row++) states[body + ContactBody.filmImpulse + row] = 0;
        states[body + ContactBody.isAnchor] = Number(part[from + SentBody.key] < 0);
        offsets.set(part[from + SentBody.key], body);
      }
    }
    for (const [index, part] of parts.entries()) {
      const offsetOf = (key: number): number =>
        key < 0 ? firstOffsets[index] + ContactBody.length * (-1 - key) : (offsets.get(key) as number);
      for (let at = part.length - Dashpot.length * part[Head.films]; at < part.length; at += Dashpot.length)
        clusters.copy(part, at, offsetOf(part[at + Dashpot.firstBody]), offsetOf(part[at + Dashpot.secondBody]));
    }
    clusters.solve(states, parts[0][Head.dt]);
  }
}
