import { type Domain, perAxis, product, type Triple } from "../../grid/domain.js";
import { log2, power } from "../../math/elementary.js";

/** Spheres or discs. Each centre takes three numbers, in 2D too. */
export interface Spheres {
  centres: Float64Array;
  radii: Float64Array;
}

export type Space = Pick<Domain, "dimension" | "origin" | "size" | "periodic">;

const FINEST_LEVEL = 15;
/** Keeps cell coordinates within 32 bits. */
const MAX_CELLS_PER_AXIS = 2 ** 30;

/** The period of each axis, or Infinity. */
export function periodsOf(space: Space): Triple {
  return perAxis((axis) => (space.periodic[axis] ? space.size[axis] : Infinity));
}

/** The shortest form of a separation that is under 1.5 periods long. */
export function nearestImage(separation: number, period: number): number {
  if (separation > 0.5 * period) return separation - period;
  return separation < -0.5 * period ? separation + period : separation;
}

export function squaredDistance(centres: Float64Array, first: number, second: number, periods: Triple): number {
  const x = nearestImage(centres[3 * first] - centres[3 * second], periods[0]);
  const y = nearestImage(centres[3 * first + 1] - centres[3 * second + 1], periods[1]);
  const z = nearestImage(centres[3 * first + 2] - centres[3 * second + 2], periods[2]);
  return x * x + y * y + z * z;
}

/**
 * Visits once each pair, lower index first, whose centres are closer than reach·(r₁ + r₂), through periodic faces too.
 * Each octave of radius has its own cell list, and a sphere searches the lists of its own octave and the larger ones,
 * so the cost stays linear in the count for any mix of sizes.
 */
export function forEachClosePair(
  spheres: Spheres,
  space: Space,
  reach: number,
  visit: (first: number, second: number) => void,
): void {
  const { radii } = spheres;
  const largest = radii.reduce((most, radius) => Math.max(most, radius), 0);
  const levels: number[][] = Array.from({ length: FINEST_LEVEL + 1 }, () => []);
  radii.forEach((radius, index) => {
    levels[Math.min(FINEST_LEVEL, Math.floor(log2(largest / radius)))].push(index);
  });
  const lists: CellList[] = [];
  for (const members of levels.filter((level) => level.length > 0)) {
    const own = new CellList(spheres, space, members, reach);
    for (const index of members) {
      for (const larger of lists) larger.visitNeighbours(index, visit);
      // Searching before inserting meets each pair of one level once.
      own.visitNeighbours(index, visit);
      own.insert(index);
    }
    lists.push(own);
  }
}

/** Linked lists of spheres by cell. Cells are hashed, so that a small cluster in a large box costs no more memory. */
class CellList {
  private readonly counts: Triple;
  private readonly strides: Triple;
  private readonly periods: Triple;
  private readonly heads: Int32Array;
  /** Per slot: the next slot of the bucket, the sphere, and its three cell coordinates. */
  private readonly slots: Int32Array;
  private used = 0;
  /** The cells to search: up to three coordinates per axis, and how many there are. */
  private readonly around = new Int32Array(9);
  private readonly aroundCount = new Int32Array(3);

  constructor(
    private readonly spheres: Spheres,
    private readonly space: Space,
    members: number[],
    private readonly reach: number,
  ) {
    const width = 2 * reach * members.reduce((most, index) => Math.max(most, spheres.radii[index]), 0);
    this.counts = perAxis((axis) => {
      const count = Math.min(Math.floor(space.size[axis] / width), MAX_CELLS_PER_AXIS);
      // With two periodic cells, the neighbours on both sides would be the same cell.
      return count < 3 ? 1 : count;
    });
    this.periods = periodsOf(space);
    this.heads = new Int32Array(power(2, Math.ceil(log2(4 * members.length)))).fill(-1);
    this.slots = new Int32Array(5 * members.length);
    const [alongX, alongY] = this.counts;
    this.strides = product(this.counts) <= this.heads.length ? [1, alongX, alongX * alongY] : [1, 19349663, 83492791];
  }

  insert(index: number): void {
    const [x, y, z] = [this.cellOf(index, 0), this.cellOf(index, 1), this.cellOf(index, 2)];
    const bucket = this.bucketOf(x, y, z);
    const { slots, used } = this;
    slots[used] = this.heads[bucket];
    slots[used + 1] = index;
    slots[used + 2] = x;
    slots[used + 3] = y;
    slots[used + 4] = z;
    this.heads[bucket] = used;
    this.used += 5;
  }

  visitNeighbours(index: number, visit: (first: number, second: number) => void): void {
    const { around, aroundCount, slots, heads, periods, reach } = this;
    const { centres, radii } = this.spheres;
    for (let axis = 0; axis < 3; axis++) this.findCellsAround(index, axis);
    for (let layer = 0; layer < aroundCount[2]; layer++) {
      for (let row = 0; row < aroundCount[1]; row++) {
        for (let column = 0; column < aroundCount[0]; column++) {
          const x = around[column];
          const y = around[3 + row];
          const z = around[6 + layer];
          for (let slot = heads[this.bucketOf(x, y, z)]; slot >= 0; slot = slots[slot]) {
            if (slots[slot + 2] !== x || slots[slot + 3] !== y || slots[slot + 4] !== z) continue;
            const other = slots[slot + 1];
            const limit = reach * (radii[index] + radii[other]);
            if (squaredDistance(centres, index, other, periods) >= limit * limit) continue;
            visit(Math.min(index, other), Math.max(index, other));
          }
        }
      }
    }
  }

  private findCellsAround(index: number, axis: number): void {
    const count = this.counts[axis];
    const own = this.cellOf(index, axis);
    const wraps = this.space.periodic[axis] && count > 1;
    let found = 0;
    for (let cell = own - 1; cell <= own + 1; cell++) {
      if (cell >= 0 && cell < count) this.around[3 * axis + found++] = cell;
      else if (wraps) this.around[3 * axis + found++] = cell < 0 ? count - 1 : 0;
    }
    this.aroundCount[axis] = found;
  }

  private cellOf(index: number, axis: number): number {
    const count = this.counts[axis];
    if (count === 1) return 0;
    const fraction = (this.spheres.centres[3 * index + axis] - this.space.origin[axis]) / this.space.size[axis];
    return Math.max(0, Math.min(count - 1, Math.floor(fraction * count)));
  }

  private bucketOf(x: number, y: number, z: number): number {
    return (x + Math.imul(y, this.strides[1]) + Math.imul(z, this.strides[2])) & (this.heads.length - 1);
  }
}
