// What contact carries from one stage to the next, and its section of a checkpoint.

import { Pair } from "./pairs.js";
import { History } from "./shapes/history.js";

/** Offsets into the numbers that sum up contact. A checkpoint holds them, then the history of any shapes, then that of the spheres. */
export const Tally = {
  frequency: 0,
  /** Pairs that pushed on each other at the end of the last step, walls included. */
  contacts: 1,
  /** The largest overlap over the smaller radius, or a shape's smallest half-width: in the last step, and since step 0. */
  overlap: 2,
  peakOverlap: 3,
  /** Three for each face: the force of the particles' contact on it, averaged over the last step. */
  wallForces: 4,
  length: 22,
} as const;

/** Among the pairs that a checkpoint holds, a face's film is one with this first body, and its force as the normal. */
const FILM = -1;

/** A list of numbers for each pair that has a history, in the order of the pairs. Each begins with the two ids in the case. */
export interface Histories {
  /** The stored part of a Pair. */
  spheres: number[][];
  /** A History. */
  shapes: number[][];
}

export interface ContactTotals {
  tally: Float64Array;
  /** Three for each face: the force of the films on it, averaged over the last step. */
  filmForces: Float64Array;
}

export type ContactState = Histories & ContactTotals;

export function noTotals(): ContactTotals {
  return { tally: new Float64Array(Tally.length), filmForces: new Float64Array(18) };
}

function isSum(index: number): boolean {
  return index === Tally.contacts || index >= Tally.wallForces;
}

/** What all shards but one start from, so that joining them gives these totals again. */
export function withoutSums({ tally }: ContactTotals): ContactTotals {
  return { ...noTotals(), tally: tally.map((value, index) => (isSum(index) ? 0 : value)) };
}

/** Over the shards, in their order. */
export function joinTotals([first, ...others]: readonly ContactTotals[]): ContactTotals {
  const [tally, filmForces] = [first.tally.slice(), first.filmForces.slice()];
  for (const part of others) {
    for (const [index, value] of part.tally.entries()) {
      tally[index] = isSum(index) ? tally[index] + value : Math.max(tally[index], value);
    }
    for (const [index, force] of part.filmForces.entries()) filmForces[index] += force;
  }
  return { tally, filmForces };
}

/** A pair across two shards has equal histories on both. It keeps those of one, with all its periodic images. */
export function joinHistories(parts: readonly Histories[]): Histories {
  const compare = (one: number[], other: number[]): number => one[0] - other[0] || one[1] - other[1];
  const join = (kind: keyof Histories): number[][] => {
    const all = parts.flatMap((part, source) => part[kind].map((history) => ({ history, source })));
    all.sort((one, other) => compare(one.history, other.history));
    const kept: typeof all = [];
    for (const entry of all) {
      const last = kept.at(-1);
      if (!last || last.source === entry.source || compare(last.history, entry.history) !== 0) kept.push(entry);
    }
    return kept.map(({ history }) => history);
  };
  return { spheres: join("spheres"), shapes: join("shapes") };
}

/** The histories of shapes after the count of their numbers, then those of spheres. */
export function packHistories({ spheres, shapes }: Histories): number[] {
  const numbers = shapes.flat();
  return [numbers.length].concat(numbers, spheres.flat());
}

export function unpackHistories(packed: Float64Array, hasShapes = true): Histories {
  const histories: Histories = { spheres: [], shapes: [] };
  const listAt = (at: number, length: number): number[] => Array.from(packed.subarray(at, at + length));
  const end = hasShapes ? 1 + packed[0] : 0;
  for (let at = 1; at < end; at += packed[at + History.end])
    histories.shapes.push(listAt(at, packed[at + History.end]));
  for (let at = end; at < packed.length; at += Pair.stored) histories.spheres.push(listAt(at, Pair.stored));
  return histories;
}

/** `hasShapes` is of the whole run. Without any, the section has no count of their numbers. */
export function encodeContacts({ tally, filmForces, spheres, shapes }: ContactState, hasShapes: boolean): Float64Array {
  const films: number[][] = [];
  for (let face = 0; face < 6; face++) {
    const force = filmForces.subarray(3 * face, 3 * face + 3);
    if (force.some((value) => value !== 0)) films.push([FILM, -1 - face, ...force, 0, 0, 0, 0]);
  }
  const packed = packHistories({ spheres: films.concat(spheres), shapes });
  return Float64Array.from([...tally].concat(hasShapes ? packed : packed.slice(1)));
}

export function decodeContacts(section: Float64Array, hasShapes: boolean): ContactState {
  const { tally, filmForces } = noTotals();
  const { spheres, shapes } = unpackHistories(section.subarray(Tally.length), hasShapes);
  tally.set(section.subarray(0, Tally.length));
  for (const film of spheres.filter((history) => history[Pair.first] === FILM))
    filmForces.set(film.slice(Pair.normal, Pair.stretch), 3 * (-1 - film[Pair.second]));
  return { tally, filmForces, shapes, spheres: spheres.filter((history) => history[Pair.first] !== FILM) };
}
