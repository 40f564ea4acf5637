// What the registry and the blocks tell each other about a body in each stage, as offsets into a flat array.
// Lengths are in cells from the corner of the box, and bodies come in order of id.

/** From the registry, for each body that a block held in the stage or will hold in the next. */
export const Placement = {
  id: 0,
  position: 1,
  velocity: 4,
  /** The angular velocity times h. */
  spin: 7,
  radius: 10,
  /** The block that hands the carried forces to new holders, or −1 at the start of a run. */
  giver: 11,
  /** 0 once the body has left the box. */
  present: 12,
  /** The number of Neighbours, whose values follow the record. */
  neighbours: 13,
  length: 14,
} as const;

export const NEIGHBOUR_LENGTH = 4;

/** The offset of the Placement after this one. */
export function nextPlacement(placements: Float64Array, offset: number): number {
  return offset + Placement.length + NEIGHBOUR_LENGTH * placements[offset + Placement.neighbours];
}

/** From a block, for each body that it holds. The registry adds up the holders' records. */
export const Sums = {
  /** Σ (Ũ − τλ) ΔV, then its moment. */
  markers: 0,
  /** Σ α (u − U − ω × r), then its moment. */
  interior: 6,
  /** Σ ΔV times 1, x, y, z, xx, yy, zz, xy, xz and yz. */
  shell: 12,
  length: 22,
} as const;
