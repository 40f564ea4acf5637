// Gives each particle of a batch its shape, its orientation and, where its density is variable, the mean.

import { formatNumber, formatVector } from "../../brief.js";
import { evaluate } from "../../formula/evaluate.js";
import type { Quaternion } from "../../geometry/rotation.js";
import { givenOrientation, randomOrientation } from "../../geometry/shapes/orientation.js";
import { primitiveShape } from "../../geometry/shapes/primitives.js";
import { equivalentDiameter, scaledShape } from "../../geometry/shapes/resize.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { withVariableDensity } from "../../geometry/shapes/variable-density.js";
import { hypot } from "../../math/arithmetic.js";
import { power } from "../../math/elementary.js";
import { seededUniform } from "../../physics/packing/random-numbers.js";
import { MAX_SIZES_OF_SHAPE, MAX_TRIANGLES } from "../limits.js";
import type { Batch, BatchContext } from "../placement/batch.js";
import { refuseUnresolved } from "../placement/resolution.js";
import { QUATERNION } from "../table/columns.js";
import { isPlain } from "./keys.js";

/** Points along each axis of the lattice that sums a variable density. Many sizes share out the work. */
const LATTICE_POINTS = { 2: 768, 3: 96 };
/** Keeps the streams of orientations apart from those of positions. */
const FIRST_STREAM = 2 ** 24;

/** The mean density is absent unless a formula gives it. */
type WithDensity = { shape: Shape; density?: number };

/** A batch of particles with these diameters, to which the entry's shape is scaled. Their centres are left at 0. */
export function createBatch(given: Pick<Batch, "path" | "diameters" | "table">, context: BatchContext): Batch {
  refuseUnresolved(given, context);
  const centres = new Float64Array(3 * given.diameters.length);
  const batch: Batch = { ...given, entry: context.entry, centres, shapes: [], orientations: [], obstacles: [] };
  orient(batch, context);
  giveShapes(batch, context);
  return batch;
}

function giveShapes(batch: Batch, context: BatchContext): void {
  const { entry, domain, origin, path, shape: given } = context;
  if (isPlain(entry)) return;
  const sizes = new Set(batch.diameters);
  const outline = given?.outline;
  const isVariable = typeof entry.density === "object";
  const vertices = outline && "vertices" in outline ? outline.vertices.length / domain.dimension : 0;
  const most = Math.min(isVariable ? MAX_SIZES_OF_SHAPE : Infinity, Math.ceil(MAX_TRIANGLES / vertices));
  if (sizes.size > most) {
    throw origin.refusal(
      batch.path,
      `${sizes.size} sizes of this shape are over the limit of ${most}. Use fewer sizes.`,
    );
  }
  const share = power(Math.max(1, sizes.size / 8), -1 / domain.dimension);
  const points = 2 * Math.ceil((share * LATTICE_POINTS[domain.dimension]) / 2);
  const bySize = new Map<number, WithDensity>();
  for (const diameter of sizes) {
    const factor = given ? diameter / equivalentDiameter(given) : 1;
    const sized = given ?? primitiveShape({ kind: "ball", radius: diameter / 2 }, domain.dimension);
    const base = factor === 1 ? sized : scaledShape(sized, factor);
    const { shape, density } = withDensity(base, points, context);
    const isSpecial = entry.inverted || entry.growth;
    const final = isSpecial ? { ...shape, inverted: entry.inverted ?? false, growth: entry.growth ?? 0 } : shape;
    bySize.set(diameter, { shape: final, density });
  }
  if (isVariable && entry.inverted) {
    throw origin.refusal([...path, "density"], "an inverted shape has no mass to spread unevenly. Remove this key.");
  }
  batch.shapes = batch.diameters.map((diameter) => bySize.get(diameter)?.shape);
  if (isVariable) batch.meanDensities = batch.diameters.map((diameter) => bySize.get(diameter)?.density);
}

function withDensity(base: Shape, points: number, { entry, origin, path }: BatchContext): WithDensity {
  const formula = entry.density;
  if (typeof formula !== "object") return { shape: base };
  const densityAt = (x: number, y: number, z: number): number => {
    const value = evaluate(formula, x, y, z, 0);
    if (value > 0 && value < Infinity) return value;
    const where = `${formatVector([x, y, z], base.dimension)} from the body's centroid`;
    const cause = `"${formula.source}" gives ${formatNumber(value)} at ${where}`;
    throw origin.refusal([...path, "density"], `${cause}. It must be positive and finite throughout the body.`);
  };
  return withVariableDensity(base, densityAt, points);
}

function orient(batch: Batch, context: BatchContext): void {
  const { entry, domain, path } = context;
  const { orientation } = entry;
  // A plain sphere looks the same from every side, so it starts upright whatever its table says.
  const fromTable = (row: number): Quaternion | undefined =>
    isPlain(entry) ? undefined : orientationInTable(batch, row, context);
  if (orientation === undefined && isPlain(entry)) return;
  const uniform = seededUniform((entry.random ?? entry.lattice)?.seed ?? 1, FIRST_STREAM + Number(path[1]));
  const fromKey = (): Quaternion | undefined =>
    orientation === "random"
      ? randomOrientation(domain.dimension, uniform)
      : orientation && givenOrientation(orientation);
  batch.orientations = batch.diameters.map((_, row) => fromTable(row) ?? fromKey());
}

function orientationInTable({ table, path }: Batch, row: number, context: BatchContext): Quaternion | undefined {
  if (!table) return undefined;
  const cells = QUATERNION.map((name) => table.columns[name]?.[row]);
  if (cells.every((cell) => cell === undefined)) return undefined;
  const parts = cells.map((cell) => cell ?? 0) as Quaternion;
  const length = hypot(...parts);
  if (Math.abs(length - 1) < 1e-12) return parts;
  if (Math.abs(length - 1) < 0.02) return parts.map((part) => part / length) as Quaternion;
  const cause = `qw, qx, qy and qz have the length ${formatNumber(length)}. Give a unit quaternion.`;
  throw context.origin.refusal(path, `${table.placeOf(row)}: ${cause}`);
}
