// What the registry's shards and the blocks tell each other about a body, as offsets into a flat array.
// Lengths are in cells from the corner of the box, and bodies come in order of id.
import { acquireBuffer, releaseBuffer } from "../../grid/buffers.js";

/** From its shard, for each body that a block has held or will hold next. */
export const Placement = {
  id: 0,
  position: 1,
  velocity: 4,
  /** The angular velocity times h. */
  spin: 7,
  /** Of the sphere or disc with the same volume, and of the one around the body. */
  radius: 10,
  reach: 11,
  orientation: 12,
  /** The index of its Kind. */
  kind: 16,
  densityRatio: 17,
  /** The block that hands the carried forces to new holders, or −1 at the start of a run. */
  giver: 18,
  /** 0 once the body has left the box. */
  present: 19,
  /** The number of slots of Neighbours, which follow the record. */
  neighbours: 20,
  /** The shard that gets its Sums. */
  owner: 21,
  length: 22,
} as const;

export const NEIGHBOUR_LENGTH = 5;

/** The offset of the Placement after this one. */
export function nextPlacement(placements: Float64Array, offset: number): number {
  return offset + Placement.length + NEIGHBOUR_LENGTH * placements[offset + Placement.neighbours];
}

/** Joins several shards' Placements into one list in order of id. It takes over their buffers. */
export function mergePlacements(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const merged = acquireBuffer(parts.reduce((sum, { length }) => sum + length, 0));
  const filled = parts.filter(({ length }) => length > 0);
  const offsets = filled.map(() => 0);
  const idAt = (part: number): number =>
    offsets[part] < filled[part].length ? filled[part][offsets[part] + Placement.id] : Number.POSITIVE_INFINITY;
  for (let to = 0; to < merged.length; ) {
    let next = 0;
    for (let part = 1; part < filled.length; part++) if (idAt(part) < idAt(next)) next = part;
    const source = filled[next];
    const end = nextPlacement(source, offsets[next]);
    for (let from = offsets[next]; from < end; from++) merged[to++] = source[from];
    offsets[next] = end;
  }
  for (const part of parts) releaseBuffer(part);
  return merged;
}

/** From a block, for each body that it holds. Its shard adds up the holders' records. */
export const Sums = {
  /** The method's own sum over the markers or the solid fraction, then its moment. */
  forcing: 0,
  /** Σ α (u − U − ω × r), then its moment. */
  interior: 6,
  /** Σ ΔV, or Σ φ, times 1, x, y, z, xx, yy, zz, xy, xz and yz. */
  shell: 12,
  /** The same moments of the part of its solid fraction that has gone to bodies that overlap it. */
  covered: 22,
  /** Σ ΔV of the markers that yield and stay on. */
  yielding: 32,
  length: 33,
} as const;

/**
 * With sharp walls, these take the place of `interior` and `shell`. Each has a number for each axis. w is a node's
 * weight on the body's motion, and the next and last axes follow a component's own in cyclic order.
 */
export const Response = {
  /** Σ w over the nodes of a component, and Σ w r along its next and its last axis. */
  volumes: 6,
  nextArms: 9,
  lastArms: 12,
  /** The moment of inertia about an axis, and Σ w r r of a component's two other axes. */
  squares: 15,
  products: 18,
} as const;
