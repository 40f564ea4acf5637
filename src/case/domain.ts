import { formatNumber, formatVector } from "../brief.js";
import { AXIS_NAMES, axesOf, type Domain, FACE_NAMES, perAxis } from "../grid/domain.js";
import type { Origin } from "./origin.js";
import type { CaseDocument } from "./schema/case-document.js";

/** Wide enough for lengths written to seven digits, such as 6.283185 by 3.141593. */
const CUBE_TOLERANCE = 1e-6;
const MIN_CELLS = 4;

/** The key of `boundaries` that governs a face: its own if given, else that of its axis. */
export function boundaryKey({ boundaries }: CaseDocument, face: number): string {
  return boundaries[FACE_NAMES[face]] ? FACE_NAMES[face] : AXIS_NAMES[face >> 1];
}

export function buildDomain(document: CaseDocument, origin: Origin): Domain {
  const { size, cells } = document.domain;
  const dimension = size.length === 2 ? 2 : 3;
  const periodic = perAxis((axis) => axis < dimension && isPeriodic(document, axis, origin));
  const spacing = size[0] / cells[0];

  for (const axis of axesOf({ dimension })) {
    if (cells[axis] >= MIN_CELLS || (dimension === 3 && periodic[axis])) continue;
    const cause = `${cells[axis]} along ${AXIS_NAMES[axis]} is too few`;
    throw origin.refusal(
      ["domain", "cells"],
      `${cause}. Use at least ${MIN_CELLS} cells; a periodic axis in 3D may have 1.`,
    );
  }
  if (!areCubes(size, cells)) {
    const edges = size.map((length, axis) => formatNumber(length / cells[axis], 8)).join(" by ");
    const counts = cubicCounts(size, cells);
    const fitted = `size: [${cells.map((count) => formatNumber(count * spacing, 12)).join(", ")}]`;
    const remedy = counts ? `cells: [${counts.join(", ")}], or ${fitted}` : fitted;
    const shape = dimension === 2 ? "squares (cubes in 2D)" : "cubes";
    throw origin.refusal(["domain", "cells"], `cells must be ${shape}, but these measure ${edges}. Use ${remedy}.`);
  }

  // A length that is off by more than round-off snaps to its cells, so that particles and fluid share one period.
  const snapped = (axis: number): number =>
    Math.abs((cells[axis] * spacing) / size[axis] - 1) < 8 * Number.EPSILON ? size[axis] : cells[axis] * spacing;
  return {
    dimension,
    cells: perAxis((axis) => cells[axis] ?? 1),
    origin: perAxis((axis) => document.domain.origin[axis] ?? 0),
    size: perAxis((axis) => (axis < dimension ? snapped(axis) : 0)),
    spacing,
    periodic,
  };
}

function isPeriodic(document: CaseDocument, axis: number, origin: Origin): boolean {
  const keys = [2 * axis, 2 * axis + 1].map((face) => boundaryKey(document, face));
  const [low, high] = keys.map((key) => document.boundaries[key]?.type === "periodic");
  if (low === high) return low;
  const name = AXIS_NAMES[axis];
  const [periodicFace, otherFace] = low ? ["-", "+"] : ["+", "-"];
  throw origin.refusal(
    ["boundaries", keys[low ? 0 : 1] === name ? name + otherFace : name + periodicFace],
    `${name}${periodicFace} is periodic but ${name}${otherFace} is not. Make both faces periodic, or neither.`,
  );
}

function areCubes(size: number[], cells: number[]): boolean {
  return size.every((length, axis) => Math.abs(length / cells[axis] / (size[0] / cells[0]) - 1) <= CUBE_TOLERANCE);
}

/** Counts that give cubes, with the count along x as near as possible to the one asked for. */
function cubicCounts(size: number[], cells: number[]): number[] | undefined {
  for (let change = 0; change <= Math.min(4 * cells[0], 1000); change++) {
    for (const first of [cells[0] + change, cells[0] - change]) {
      const counts = size.map((length) => Math.round((first * length) / size[0]));
      const enough = counts.every((count, axis) => count >= Math.min(MIN_CELLS, cells[axis]));
      if (enough && areCubes(size, counts)) return counts;
    }
  }
  return undefined;
}

/** How far a coordinate on this axis can be off through round-off alone. */
export function roundOff(domain: Domain, axis: number): number {
  return 16 * Number.EPSILON * (Math.abs(domain.origin[axis]) + domain.size[axis]);
}

export function containsPoint(domain: Domain, point: readonly number[]): boolean {
  for (let axis = 0; axis < domain.dimension; axis++) {
    const offset = point[axis] - domain.origin[axis];
    const slack = roundOff(domain, axis);
    if (offset < -slack || offset > domain.size[axis] + slack) return false;
  }
  return true;
}

export function describeBox({ origin, size, dimension }: Domain): string {
  const far = perAxis((axis) => origin[axis] + size[axis]);
  return `the box, which spans ${formatVector(origin, dimension)} to ${formatVector(far, dimension)}`;
}
