import { type Box, withRange } from "./box.js";
import { type Domain, perAxis, product, type Triple } from "./domain.js";

/** The least thickness of a block along an axis that is split. */
export const THINNEST_BLOCK = 4;

/** Where part number `index` starts when `count` items are shared out as evenly as possible. */
export function splitPoint(count: number, parts: number, index: number): number {
  return Math.floor((index * count) / parts);
}

/** The division of the grid into blocks, numbered with x running fastest. */
export class Layout {
  readonly blockCount: number;
  /** The last axis, along which the pressure solver cuts slabs. */
  readonly slabAxis: number;
  /** The level at which each layer of blocks but the first starts. */
  readonly cuts: readonly number[];
  /** By axis: where each block starts and the last one ends, and the coordinate of the blocks at each cell. */
  private readonly edges: Triple<number[]>;
  private readonly coordinates: Triple<Uint16Array>;

  /** The other axes are always split evenly, and without `cuts` so is the slab axis. */
  constructor(
    readonly domain: Domain,
    readonly counts: Triple,
    cuts?: readonly number[],
  ) {
    this.blockCount = product(counts);
    this.slabAxis = domain.dimension - 1;
    this.edges = perAxis((axis) =>
      cuts && axis === this.slabAxis
        ? [0, ...cuts, domain.cells[axis]]
        : Array.from({ length: counts[axis] + 1 }, (_, index) => splitPoint(domain.cells[axis], counts[axis], index)),
    );
    const levels = this.edges[this.slabAxis];
    const layers = counts[this.slabAxis];
    if (cuts && (cuts.length !== layers - 1 || levels.some((level, index) => level <= levels[index - 1])))
      throw new RangeError(`Cuts at ${cuts} do not divide ${levels.at(-1)} levels into ${layers} layers.`);
    this.cuts = levels.slice(1, -1);
    this.coordinates = perAxis((axis) => {
      const table = new Uint16Array(domain.cells[axis]);
      for (let index = 1; index < counts[axis]; index++) table.fill(index, ...this.edges[axis].slice(index, index + 2));
      return table;
    });
  }

  blocks(): number[] {
    return Array.from({ length: this.blockCount }, (_, block) => block);
  }

  coordinatesOf(block: number): Triple {
    const [alongX, alongY] = this.counts;
    return [block % alongX, Math.floor(block / alongX) % alongY, Math.floor(block / (alongX * alongY))];
  }

  blockAt([x, y, z]: Triple): number {
    return x + this.counts[0] * (y + this.counts[1] * z);
  }

  /** The coordinate, along one axis, of the blocks that own this cell of the grid. */
  coordinateOfCell(axis: number, cell: number): number {
    return this.coordinates[axis][cell];
  }

  wholeBox(): Box {
    return { start: [0, 0, 0], size: this.domain.cells };
  }

  boxOf(block: number): Box {
    const coordinates = this.coordinatesOf(block);
    const edge = (axis: number, side: number): number => this.edges[axis][coordinates[axis] + side];
    return { start: perAxis((axis) => edge(axis, 0)), size: perAxis((axis) => edge(axis, 1) - edge(axis, 0)) };
  }

  /** The block beyond a face (direction −1 or 1), or undefined at a boundary of the box. */
  neighbourOf(block: number, axis: number, direction: number): number | undefined {
    const coordinates = this.coordinatesOf(block);
    const next = coordinates[axis] + direction;
    const count = this.counts[axis];
    if (!this.domain.periodic[axis] && (next < 0 || next >= count)) return undefined;
    coordinates[axis] = (next + count) % count;
    return this.blockAt(coordinates);
  }

  /** The blocks that span the same levels as this one. */
  layerOf(block: number): number[] {
    const size = this.blockCount / this.counts[this.slabAxis];
    return Array.from({ length: size }, (_, index) => block - (block % size) + index);
  }

  /** The whole levels on which this block solves for the pressure: its share of its layer, perhaps none. */
  slabOf(block: number): Box {
    const layer = this.layerOf(block);
    const { start, size } = this.boxOf(block);
    const edge = (side: number): number => splitPoint(size[this.slabAxis], layer.length, block - layer[0] + side);
    return withRange(this.wholeBox(), this.slabAxis, start[this.slabAxis] + edge(0), edge(1) - edge(0));
  }
}
