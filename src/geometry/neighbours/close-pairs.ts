import { perAxis, product, type Triple } from "../../grid/domain.js";
import { log2 } from "../../math/elementary.js";
import { type DomainBox, nearestImage, periodsOf } from "./periodic-images.js";

/** Spheres or discs. Each centre takes three numbers, in 2D too, and lies in the box along periodic axes. */
export interface Spheres {
  centres: Float64Array;
  radii: Float64Array;
}

const FINEST_LEVEL = 15;
/** Keeps cell coordinates within 32 bits. */
const MAX_CELLS_PER_AXIS = 2 ** 30;
/** In cells. Round-off, and centres that lie that little beyond a periodic face, lose no pair. */
const SLACK = 1e-3;

/**
 * Visits once each pair, lower index first, whose centres are closer than reach·(r₁ + r₂), through periodic faces too.
 * Each octave of radius has its own cell list, and a sphere searches the lists of its own octave and the larger ones,
 * so the cost stays linear in the count for any mix of sizes. A sphere of infinite radius, such as a container, is
 * close to every other. The order of the visits decides the bits of seeded packings, so it must not change.
 */
export function forEachClosePair(
  spheres: Spheres,
  box: DomainBox,
  reach: number,
  visit: (first: number, second: number) => void,
): void {
  const { radii } = spheres;
  let largest = 0;
  for (const radius of radii) if (radius < Infinity) largest = Math.max(largest, radius);
  const levels: number[][] = [];
  const endless: number[] = [];
  for (let index = 0; index < radii.length; index++) {
    if (radii[index] === Infinity) endless.push(index);
    else {
      const level = Math.min(FINEST_LEVEL, Math.floor(log2(largest / radii[index])));
      levels[level] ??= [];
      levels[level].push(index);
    }
  }
  const lists: CellList[] = [];
  for (const members of levels.filter(Boolean)) {
    const own = new CellList(spheres, box, members, reach);
    for (const index of members) {
      for (const larger of lists) larger.visitNeighbours(index, visit);
      // Searching before inserting meets each pair of one level once.
      own.visitNeighbours(index, visit);
      own.insert(index);
    }
    lists.push(own);
  }
  for (const index of endless) {
    for (let other = 0; other < radii.length; other++)
      if (other > index || radii[other] < Infinity) visit(Math.min(index, other), Math.max(index, other));
  }
}

/** The cells along one axis, and those of them that the present search covers. */
class CellAxis {
  readonly count: number;
  own = 0;
  /** These are −1 and `count` beyond a periodic face. */
  first = 0;
  last = 0;

  constructor(
    private readonly origin: number,
    private readonly size: number,
    private readonly isPeriodic: boolean,
    width: number,
  ) {
    const count = Math.min(Math.floor(size / width), MAX_CELLS_PER_AXIS);
    // With two periodic cells, the neighbours on both sides would be the same cell.
    this.count = count < 3 ? 1 : count | 0;
  }

  /** Covers the coordinate's own cell, and those on either side that are within `range` of it. */
  cover(coordinate: number, range: number): void {
    const { count, size, isPeriodic } = this;
    if (count === 1) return;
    const place = ((coordinate - this.origin) / size) * count;
    const cells = (range / size) * count + SLACK;
    const own = Math.max(0, Math.min(count - 1, Math.floor(place))) | 0;
    this.own = own;
    this.first = own - Number(place - own < cells && (own > 0 || isPeriodic));
    this.last = own + Number(own + 1 - place < cells && (own < count - 1 || isPeriodic));
  }

  wrap(cell: number): number {
    if (cell < 0) return this.count - 1;
    return cell === this.count ? 0 : cell;
  }
}

/** Linked lists of spheres by cell. Cells are hashed, so that a small cluster in a large box costs no more memory. */
class CellList {
  private readonly largest: number;
  private readonly axes: Triple<CellAxis>;
  private readonly periods: Triple;
  private readonly strides: Triple;
  private readonly heads: Int32Array;
  /** Per slot: the next slot of the bucket, the sphere, and its three cell coordinates. */
  private readonly slots: Int32Array;
  private used = 0;

  constructor(
    private readonly spheres: Spheres,
    box: DomainBox,
    members: number[],
    private readonly reach: number,
  ) {
    this.largest = members.reduce((most, index) => Math.max(most, spheres.radii[index]), 0);
    this.periods = periodsOf(box);
    const width = 2 * reach * this.largest;
    this.axes = perAxis((axis) => new CellAxis(box.origin[axis], box.size[axis], box.periodic[axis], width));
    const counts = perAxis((axis) => this.axes[axis].count);
    const buckets = Math.min(product(counts), 4 * members.length);
    this.heads = new Int32Array(1 << Math.ceil(log2(buckets))).fill(-1);
    this.slots = new Int32Array(5 * members.length);
    this.strides =
      product(counts) <= this.heads.length ? [1, counts[0], counts[0] * counts[1]] : [1, 19349663, 83492791];
  }

  /** Follows the search for the same sphere, which has found its cell. */
  insert(index: number): void {
    const { axes, slots, used } = this;
    const bucket = this.bucketOf(axes[0].own, axes[1].own, axes[2].own);
    slots[used] = this.heads[bucket];
    slots[used + 1] = index;
    for (let axis = 0; axis < 3; axis++) slots[used + 2 + axis] = axes[axis].own;
    this.heads[bucket] = used;
    this.used += 5;
  }

  visitNeighbours(index: number, visit: (first: number, second: number) => void): void {
    const { axes, slots, heads, reach, periods } = this;
    const { centres, radii } = this.spheres;
    const radius = radii[index];
    const range = reach * (radius + this.largest);
    for (let axis = 0; axis < 3; axis++) axes[axis].cover(centres[3 * index + axis], range);
    // With these in locals the search is a tenth faster than with squaredDistance.
    const ownX = centres[3 * index];
    const ownY = centres[3 * index + 1];
    const ownZ = centres[3 * index + 2];
    const { 0: periodX, 1: periodY, 2: periodZ } = periods;
    const { 0: columns, 1: rows, 2: layers } = axes;
    for (let layer = layers.first; layer <= layers.last; layer++) {
      const z = layers.wrap(layer);
      for (let row = rows.first; row <= rows.last; row++) {
        const y = rows.wrap(row);
        for (let column = columns.first; column <= columns.last; column++) {
          const x = columns.wrap(column);
          for (let slot = heads[this.bucketOf(x, y, z)]; slot >= 0; slot = slots[slot]) {
            if (slots[slot + 2] !== x || slots[slot + 3] !== y || slots[slot + 4] !== z) continue;
            const other = slots[slot + 1];
            const limit = reach * (radius + radii[other]);
            const dx = nearestImage(ownX - centres[3 * other], periodX);
            const dy = nearestImage(ownY - centres[3 * other + 1], periodY);
            const dz = nearestImage(ownZ - centres[3 * other + 2], periodZ);
            if (dx * dx + dy * dy + dz * dz >= limit * limit) continue;
            visit(Math.min(index, other), Math.max(index, other));
          }
        }
      }
    }
  }

  private bucketOf(x: number, y: number, z: number): number {
    return (x + Math.imul(y, this.strides[1]) + Math.imul(z, this.strides[2])) & (this.heads.length - 1);
  }
}
