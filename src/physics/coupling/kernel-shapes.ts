// A shape as the kernels read it (kernels/shapes/kernel-shape.ts): a primitive's sizes, or a table of signed distances.

import { areaOf } from "../../geometry/shapes/facets.js";
import { isPrimitive } from "../../geometry/shapes/primitives.js";
import type { Faceted, Shape } from "../../geometry/shapes/shape.js";
import { perAxis, product, type Triple } from "../../grid/domain.js";
import type { Heap } from "../../grid/heap.js";
import type { Address } from "../../grid/kernels.js";
import { hypot, wholePower } from "../../math/arithmetic.js";
import { power } from "../../math/elementary.js";
import { perOwner } from "../bodies/kinds.js";
import { type DistanceField, distanceFieldOf } from "./distance-field.js";
import { type Footprint, rangeOf } from "./footprint.js";
import { ROUNDING_RANGE, roundEdges } from "./sharp/rounding.js";

const CODES = { ball: 0, ellipsoid: 1, box: 2, cylinder: 3, mesh: 4, polygon: 4 };

/** Points of a table in one cell's length, and the most in all. A large mesh gets a coarser table. */
const TABLE_DENSITY = 2;
const MOST_TABLE_POINTS = 16e6;

interface DistanceTable {
  density: number;
  counts: Triple;
  values: Float32Array;
}

/** By shape, and then by band and rounding. */
const tables = perOwner<DistanceTable>();

function latticeOf({ low, high, dimension }: DistanceField): Omit<DistanceTable, "values"> {
  const sizes = perAxis((axis) => (axis < dimension ? high[axis] - low[axis] : 1));
  const density = Math.min(TABLE_DENSITY, power(MOST_TABLE_POINTS / product(sizes), 1 / dimension));
  return { density, counts: perAxis((axis) => (axis < dimension ? Math.ceil(density * sizes[axis]) + 1 : 1)) };
}

/** The points of a method's table for a shape, and about how many of them take an exact distance. */
export function tableWork(
  shape: Shape,
  outline: Faceted,
  spacing: number,
  method: Footprint,
): { points: number; queries: number } {
  const band = rangeOf(method) + 1 + (method.isSharp ? ROUNDING_RANGE : 0);
  const { density, counts } = latticeOf(distanceFieldOf(shape, spacing, band));
  const shell = (2 * (band + 2 / density) * areaOf(outline)) / wholePower(spacing, shape.dimension - 1);
  const points = product(counts);
  return {
    points,
    queries: shape.growth > 0 ? points : Math.min(points, shell * wholePower(density, shape.dimension)),
  };
}

/** The distance from the outline about the middle of its box: exact within `band` cells, and beyond them a bound. */
function tabulate(shape: Shape, spacing: number, band: number): DistanceTable {
  const field = distanceFieldOf(shape, spacing, band);
  const { distance, low, high } = field;
  const { density, counts } = latticeOf(field);
  const values = new Float32Array(product(counts));
  const sign = shape.inverted ? -1 : 1;
  // A surface that grows needs the distance everywhere.
  const needed = shape.growth > 0 ? Number.POSITIVE_INFINITY : band + 2 / density;
  const middleOf = (axis: number, first: number, end: number): number =>
    (low[axis] + high[axis] + (first + end - counts[axis]) / density) / 2;
  const fill = (first: Triple, end: Triple): void => {
    const [x, y, z] = perAxis((axis) => middleOf(axis, first[axis], end[axis]));
    const spans = perAxis((axis) => end[axis] - first[axis] - 1);
    const radius = hypot(...spans) / (2 * density);
    const middle = sign * distance(x, y, z);
    const isWithin = radius > 0 && Math.abs(middle) + radius < needed;
    if (radius > 0 && !isWithin && Math.abs(middle) - radius < needed) {
      const longest = spans.lastIndexOf(Math.max(...spans));
      const cut = (first[longest] + end[longest]) >> 1;
      fill(first, end.with(longest, cut) as Triple);
      fill(first.with(longest, cut) as Triple, end);
      return;
    }
    for (let plane = first[2]; plane < end[2]; plane++) {
      for (let row = first[1]; row < end[1]; row++) {
        const start = counts[0] * (row + counts[1] * plane);
        if (!isWithin) values.fill(middle - Math.sign(middle) * radius, start + first[0], start + end[0]);
        for (let column = first[0]; isWithin && column < end[0]; column++) {
          values[start + column] =
            sign * distance(middleOf(0, column, column + 1), middleOf(1, row, row + 1), middleOf(2, plane, plane + 1));
        }
      }
    }
  };
  fill([0, 0, 0], counts);
  return { density, counts, values };
}

function tableOf(shape: Shape, spacing: number, band: number, isRounded: boolean): DistanceTable {
  return tables(shape, `${band} ${isRounded}`, () => {
    const table = tabulate(shape, spacing, band + (isRounded ? ROUNDING_RANGE : 0));
    if (isRounded) roundEdges(table.values, table.counts, table.density);
    return table;
  });
}

/** `band` is how far from the surface, in cells, distances matter. Sharp walls need a table that `isRounded`. */
export function storeKernelShape(heap: Heap, shape: Shape, spacing: number, band: number, isRounded = false): Address {
  const { low, high } = distanceFieldOf(shape, spacing, 0);
  const table = isPrimitive(shape.outline) ? undefined : tableOf(shape, spacing, band, isRounded);
  const values = heap.allocate(table?.values.byteLength ?? 0);
  if (table) new Float32Array(heap.numbers.buffer, values).set(table.values);
  const middle = perAxis((axis) => (low[axis] + high[axis]) / 2);
  const half = perAxis((axis) => (high[axis] - low[axis]) / 2);
  const address = heap.storeNumbers([...middle, ...half, shape.inverted ? -1 : 1, table?.density ?? 0, 0, 0, 0]);
  heap.storeIntegers([CODES[shape.outline.kind], values, ...(table?.counts ?? [])], address + 64);
  return address;
}
