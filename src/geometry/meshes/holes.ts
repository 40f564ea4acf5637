// A flat hole has one obvious cover. Any other could be closed in many ways, and is refused.

import { formatVector } from "../../brief.js";
import { cached } from "../../cached.js";
import type { Triple } from "../../grid/domain.js";
import { findCrossing, isInTriangle, triangulate } from "../shapes/polygon.js";
import { dot, lengthOf, minus } from "../vector.js";
import type { ConnectedPart } from "./connected-parts.js";
import type { Edges } from "./edges.js";
import { type FittedPlane, fitPlane, inPlane } from "./plane.js";
import { IF_A_SHEET, type RepairLog, type StitchedMesh } from "./repair-types.js";
import { nextCorner } from "./sides.js";
import { concatenated, tripleAt } from "./triangles.js";

/** How far a rim may leave its plane. That of a few triangles lost from a curved surface is not quite flat. */
const FLATNESS = { ofAnyHole: 1e-3, ofSmallHole: 0.15, ofMesh: 0.005 };
const MAX_HOLES = 2000;
const MAX_RIM_EDGES = 10_000;

export interface Hole extends FittedPlane {
  /** In the direction in which the cover runs along it. */
  rim: number[];
  radius: number;
  /** How far from its plane a point of the rim may be. */
  slack: number;
  cover: Triple[];
}

/** Adds covers to the parts, and returns the holes that they had. */
export function closeHoles(parts: ConnectedPart[], surface: StitchedMesh, { counts }: Edges, log: RepairLog): Hole[] {
  // A part can end only at an edge that has not two triangles.
  const mayBeOnRim = new Uint8Array(surface.points.length / 3);
  counts.forEach((count, corner) => {
    if (count !== 2) mayBeOnRim[surface.triangles[corner]] = mayBeOnRim[surface.triangles[nextCorner(corner)]] = 1;
  });
  const holes = parts.flatMap((part) => {
    const own = rimsOf(part.triangles, mayBeOnRim).map((rim) => holeOf(rim, surface, log));
    if (own.length > 0) part.triangles = concatenated([part.triangles, ...own.map(({ cover }) => cover.flat())]);
    return own;
  });
  if (holes.length > MAX_HOLES) {
    const cause = `the mesh is open in ${holes.length} places, one near ${formatVector(holes[0].middle, 3)}`;
    throw log.refusal(`${cause}. Export it again as a watertight solid. ${IF_A_SHEET}`);
  }
  return holes;
}

/** The edges that have no partner running the other way, as simple loops. */
function rimsOf(triangles: Int32Array, mayBeOnRim: Uint8Array): number[][] {
  const onward = new Map<number, number[]>();
  for (let corner = 0; corner < triangles.length; corner++) {
    const [from, to] = [triangles[corner], triangles[nextCorner(corner)]];
    if (!mayBeOnRim[from] && !mayBeOnRim[to]) continue;
    const partner = onward.get(from)?.indexOf(to) ?? -1;
    if (partner >= 0) onward.get(from)?.splice(partner, 1);
    else cached(onward, to, () => []).push(from);
  }
  const rims: number[][] = [];
  for (const start of onward.keys()) {
    const path = [start];
    for (let next = onward.get(start)?.pop(); next !== undefined; next = onward.get(next)?.pop()) {
      const earlier = path.indexOf(next);
      if (earlier >= 0) rims.push(path.splice(earlier));
      path.push(next);
    }
  }
  return rims;
}

function holeOf(rim: number[], { points, size, tolerance }: StitchedMesh, log: RepairLog): Hole {
  const corners = rim.map((index) => tripleAt(points, index));
  const { middle, normal } = fitPlane(corners);
  const radius = corners.reduce((most, corner) => Math.max(most, lengthOf(minus(corner, middle))), 0);
  const slack = Math.max(
    tolerance,
    FLATNESS.ofAnyHole * radius,
    Math.min(FLATNESS.ofSmallHole * radius, FLATNESS.ofMesh * size),
  );
  const hole = { rim, middle, normal, radius, slack };
  if (rim.length === 3) return { ...hole, cover: [rim as Triple] };
  const isFlat = corners.every((corner) => Math.abs(dot(minus(corner, middle), normal)) <= slack);
  const loop = corners.map((corner) => inPlane(hole, corner));
  const cover = isFlat && rim.length <= MAX_RIM_EDGES && !findCrossing(loop) && triangulate(loop);
  if (cover) return { ...hole, cover: cover.map((triangle) => triangle.map((at) => rim[at]) as Triple) };
  const where = `a hole of ${rim.length} edges around ${formatVector(middle, 3)}, with a corner at ${formatVector(corners[0], 3)},`;
  const fault = isFlat ? "has too tangled a rim" : "is not flat";
  throw log.refusal(
    `the mesh is open: ${where} ${fault}, so there is no one way to close it. Export a watertight solid. ${IF_A_SHEET}`,
  );
}

/** One rim inside another, as at the open end of a tube, could be a ring or two lids. */
export function refuseNestedHoles(holes: Hole[], { points }: StitchedMesh, log: RepairLog): void {
  for (const outer of holes) {
    const liesOnCover = (point: Triple): boolean =>
      Math.abs(dot(minus(point, outer.middle), outer.normal)) <= outer.slack &&
      outer.cover.some((triangle) => {
        const [a, b, c, own] = [...triangle.map((index) => tripleAt(points, index)), point].map((each) =>
          inPlane(outer, each),
        );
        return isInTriangle(a, b, c, own);
      });
    const inner = holes.find(
      ({ rim, radius, middle }) =>
        radius < 0.9999 * outer.radius &&
        lengthOf(minus(middle, outer.middle)) < outer.radius &&
        rim.every((index) => !outer.rim.includes(index) && liesOnCover(tripleAt(points, index))),
    );
    if (!inner) continue;
    const cause = `the mesh is open around ${formatVector(inner.middle, 3)}, where one rim lies within another`;
    throw log.refusal(`${cause}, so there is no one way to close it. Export a watertight solid. ${IF_A_SHEET}`);
  }
}
