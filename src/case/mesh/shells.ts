// Which of a mesh's closed shells bound solid, and which bound cavities.
import type { Triple } from "../../grid/domain.js";
import { FacetDistance } from "../../shapes/facet-distance.js";
import { boundsOf, massPropertiesOf, middleOf, normalOf } from "../../shapes/facets.js";
import { lengthOf, minus, stepped } from "../../shapes/vector.js";
import { formatVector } from "../origin.js";
import type { Patch } from "./patches.js";
import { edgesOf, meshOf, type RepairLog, reversed, type Surface } from "./surface.js";

/** How many of a shell's triangles are tried against another shell, and the most steps along an edge. */
const SAMPLED_TRIANGLES = 500;
const STEPS_PER_EDGE = 64;

export interface Shell extends Patch {
  /** Negative if it faces inward. */
  volume: number;
  low: Triple;
  high: Triple;
  distance?: FacetDistance;
}

/** Undefined for a sheet that encloses nothing. */
export function shellOf(patch: Patch, { points, tolerance }: Surface): Shell | undefined {
  const mesh = meshOf(points, patch.triangles);
  const { volume } = massPropertiesOf(mesh);
  const area = patch.triangles.reduce(
    (sum, each) => sum + lengthOf(normalOf(each.map((index) => points[index]))) / 2,
    0,
  );
  return Math.abs(volume) > 0.1 * tolerance * area ? { ...patch, volume, ...boundsOf(mesh.vertices, 3) } : undefined;
}

export interface Nesting {
  /** By shell. */
  isCavity: boolean[];
  /** A place where two shells cut each other, and one where they lie face to face. */
  crossing?: Triple;
  touching?: Triple;
}

export function nestingOf(shells: Shell[], surface: Surface, log: RepairLog): Nesting {
  const nesting: Nesting = { isCavity: [] };
  const isNear = (first: Shell, second: Shell): boolean =>
    first.low.every(
      (low, axis) => Math.max(low - second.high[axis], second.low[axis] - first.high[axis]) <= surface.tolerance,
    );
  for (const shell of shells) {
    const around: Shell[] = [];
    for (const other of shells.filter((each) => each !== shell && isNear(shell, each))) {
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

/** Points of one shell that are inside another, outside it, and in the middle of a triangle that lies on it. */
function probe(
  shell: Shell,
  other: Shell,
  { points, tolerance }: Surface,
): Partial<Record<"inside" | "outside" | "touching", Triple>> {
  other.distance ??= new FacetDistance(
    meshOf(points, other.volume > 0 ? other.triangles : other.triangles.map(reversed)),
  );
  const { distance } = other;
  const found: ReturnType<typeof probe> = {};
  function visit(point: Triple): number {
    const value = distance.at(...point);
    if (Math.abs(value) > tolerance) found[value < 0 ? "inside" : "outside"] ??= point;
    return Math.abs(value);
  }
  const stride = Math.ceil(shell.triangles.length / SAMPLED_TRIANGLES);
  for (let index = 0; index < shell.triangles.length; index += stride) {
    const middle = middleOf(shell.triangles[index].map((corner) => points[corner]));
    if (visit(middle) <= tolerance) found.touching ??= middle;
    for (const [from, to] of edgesOf(shell.triangles[index])) {
      const edge = minus(points[to], points[from]);
      for (let share = 0; share < 1; ) {
        share += Math.max(visit(stepped(points[from], share, edge)) / lengthOf(edge), 1 / STEPS_PER_EDGE);
      }
    }
  }
  return found;
}
