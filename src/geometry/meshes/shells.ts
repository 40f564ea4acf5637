// Which of a mesh's closed shells bound solid, and which bound cavities.

import { formatVector } from "../../brief.js";
import type { Triple } from "../../grid/domain.js";
import { type Bounds, boundsOf, findMeetingBoxes } from "../bounds.js";
import { FacetDistance } from "../nearest/facet-distance.js";
import { middleOf } from "../shapes/facets.js";
import { lengthOf, minus, stepped } from "../vector.js";
import type { ConnectedPart } from "./connected-parts.js";
import type { RepairLog, StitchedMesh } from "./repair-types.js";
import { areaAndVolumeOf, compactMesh, flipped, tripleAt } from "./triangles.js";

/** How many of a shell's triangles are tried against another shell, and the most steps along an edge. */
const SAMPLED_TRIANGLES = 500;
const STEPS_PER_EDGE = 64;

export interface Shell extends ConnectedPart, Bounds {
  /** Negative if it faces inward. */
  volume: number;
  distance?: FacetDistance;
}

/** Undefined for a sheet that encloses nothing. */
export function shellOf(part: ConnectedPart, { points, tolerance }: StitchedMesh): Shell | undefined {
  const { triangles } = part;
  const { area, volume } = areaAndVolumeOf({ points, triangles });
  return Math.abs(volume) > 0.1 * tolerance * area ? { ...part, volume, ...boundsOf(points, 3, triangles) } : undefined;
}

export interface Nesting {
  /** By shell. */
  isCavity: boolean[];
  /** A place where two shells cut each other, and one where they lie face to face. */
  crossing?: Triple;
  touching?: Triple;
}

export function nestingOf(shells: Shell[], surface: StitchedMesh, log: RepairLog): Nesting {
  const nesting: Nesting = { isCavity: [] };
  const neighbours = neighboursOf(shells, surface.tolerance);
  for (const [index, shell] of shells.entries()) {
    const around: Shell[] = [];
    for (const other of neighbours[index]) {
      const { inside, outside, touching } = probe(shell, other, surface);
      if (inside && !outside) around.push(other);
      nesting.touching ??= touching;
      if (!inside || !outside) continue;
      if (shell.volume > 0 !== other.volume > 0) {
        const cause = `a shell that faces inward cuts one that faces outward, near ${formatVector(inside, 3)}`;
        throw log.refusal(`${cause}. Subtract or unite them in the modelling program.`);
      }
      nesting.crossing ??= inside;
    }
    const [parent] = around.sort((first, second) => Math.abs(first.volume) - Math.abs(second.volume));
    if (parent && parent.volume > 0 === shell.volume > 0) {
      const cause = `the shell around ${formatVector(middleOf([shell.low, shell.high]), 3)} lies inside another and faces the same way`;
      throw log.refusal(`${cause}, so it could be a cavity or solid. Flip it to make a cavity, or remove it.`);
    }
    nesting.isCavity.push(around.length % 2 === 1);
  }
  return nesting;
}

/** For each shell, those whose boxes meet its own. */
function neighboursOf(shells: Shell[], tolerance: number): Shell[][] {
  const found = shells.map((): number[] => []);
  findMeetingBoxes(shells, tolerance, (first, second) => {
    found[first].push(second);
    found[second].push(first);
    return false;
  });
  return found.map((indices) => indices.sort((first, second) => first - second).map((index) => shells[index]));
}

/** Points of one shell that are inside another, outside it, and in the middle of a triangle that lies on it. */
function probe(
  shell: Shell,
  other: Shell,
  { points, tolerance }: StitchedMesh,
): Partial<Record<"inside" | "outside" | "touching", Triple>> {
  other.distance ??= new FacetDistance(
    compactMesh(points, other.volume > 0 ? other.triangles : flipped(other.triangles)),
  );
  const { distance } = other;
  const found: ReturnType<typeof probe> = {};
  function visit(point: Triple): number {
    const value = distance.at(...point);
    if (Math.abs(value) > tolerance) found[value < 0 ? "inside" : "outside"] ??= point;
    return Math.abs(value);
  }
  const count = shell.triangles.length / 3;
  for (let index = 0; index < count; index += Math.ceil(count / SAMPLED_TRIANGLES)) {
    const corners = tripleAt(shell.triangles, index).map((point) => tripleAt(points, point));
    const middle = middleOf(corners);
    if (visit(middle) <= tolerance) found.touching ??= middle;
    for (const [at, from] of corners.entries()) {
      const edge = minus(corners[(at + 1) % 3], from);
      for (let share = 0; share < 1; ) {
        share += Math.max(visit(stepped(from, share, edge)) / lengthOf(edge), 1 / STEPS_PER_EDGE);
      }
    }
  }
  return found;
}
