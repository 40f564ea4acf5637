// Cuts a nearly flat polygon in space into triangles.
import type { Triple } from "../../grid/domain.js";
import { normalOf } from "../shapes/facets.js";
import { findCrossing, triangulate, turnOf } from "../shapes/polygon.js";
import { dot, lengthOf, minus, stepped, unit } from "../vector.js";
import { fitPlane, inPlane } from "./plane.js";

/** Up to here, the turn of three points is exact. */
const LARGEST_WHOLE = 2 ** 24;
/** How far a repeated corner moves into its face, in those units. */
const NUDGE = 32;

/** Three places in the face for each triangle. Undefined if there is no one way to fill it. */
export function triangulateFace(face: Triple[]): number[] | undefined {
  if (face.length === 4) {
    // Cut along its outer diagonal, a concave quadrilateral gives two triangles that face each other.
    const [a, b, c, d] = face;
    return dot(normalOf([a, b, c]), normalOf([a, c, d])) >= 0 ? [0, 1, 2, 0, 2, 3] : [0, 1, 3, 1, 2, 3];
  }
  const whole = inWholeNumbers(face);
  const places = [...face.keys()].filter((at) => lengthOf(minus(whole[at], whole[(at + 1) % face.length])) > 0);
  if (places.length < 3) return [];
  const loop = places.map((at) => whole[at]);
  const isLine = loop.every((corner) => turnOf(loop[0], loop[1], corner) === 0);
  if (isLine) return places.slice(2).flatMap((place, at) => [places[0], places[at + 1], place]);
  const simple = withSlitsOpened(loop);
  return (findCrossing(simple) ? undefined : triangulate(simple))?.flat().map((at) => places[at]);
}

/** A face in its own plane. With round-off, a cut through a corner that lies in line could leave the face. */
function inWholeNumbers(face: Triple[]): Triple[] {
  const plane = fitPlane(face);
  const flat = face.map((corner) => inPlane(plane, corner));
  const step = Math.max(...flat.flat().map(Math.abs)) / LARGEST_WHOLE || 1;
  return flat.map(([x, y]) => [Math.round(x / step), Math.round(y / step), 0]);
}

/** A face with a hole runs to it and back along one edge. This moves the two sides of that edge apart. */
function withSlitsOpened(loop: Triple[]): Triple[] {
  const visits = new Map<string, number>();
  for (const corner of loop) visits.set(corner.join(), (visits.get(corner.join()) ?? 0) + 1);
  return loop.map((corner, at) => {
    if (visits.get(corner.join()) === 1) return corner;
    const [before, after] = [loop[(at + loop.length - 1) % loop.length], loop[(at + 1) % loop.length]];
    // The face lies to the left of both edges.
    const [x, y] = stepped(unit(minus(corner, before)), 1, unit(minus(after, corner)));
    return [corner[0] - Math.round(NUDGE * y), corner[1] + Math.round(NUDGE * x), 0];
  });
}
