import type { Triple } from "../../grid/domain.js";
import { middleOf } from "../../shapes/facets.js";
import { formatVector } from "../origin.js";
import { edgeKey, edgesOf, endsOf, type RepairLog, reversed, type Surface, trianglesByEdge } from "./surface.js";

/** Triangles that hang together and face the same way, which is the way that most of them faced in the file. */
export interface Patch {
  triangles: Triple[];
  /** How many came from the file, and how many of those were turned over. */
  givenCount: number;
  turnedCount: number;
}

/** Patches end at open edges, and where two shells touch along an edge. */
export function patchesOf({ points, triangles }: Surface, log: RepairLog): Patch[] {
  const byEdge = trianglesByEdge(triangles);
  const near = (key: number): string => formatVector(middleOf(endsOf(key).map((index) => points[index])), 3);
  for (const [key, { length }] of byEdge) {
    if (length === 1 || length % 2 === 0) continue;
    const cause = `${length} triangles meet at the edge near ${near(key)}, so the surface has no clear inside`;
    throw log.refusal(`${cause}. Remove the inner wall or the stray sheet there.`);
  }
  /** 1 or −1 by whether a triangle agrees with the first of its patch, and 0 until it is reached. */
  const sides = new Int8Array(triangles.length);
  const patches: Patch[] = [];
  for (let seed = 0; seed < triangles.length; seed++) {
    if (sides[seed]) continue;
    sides[seed] = 1;
    const members = [seed];
    for (const index of members) {
      for (const [from, to] of edgesOf(triangles[index])) {
        const pair = byEdge.get(edgeKey(from, to)) ?? [];
        if (pair.length !== 2) continue;
        const other = pair[0] + pair[1] - index;
        // Neighbours that agree run along their edge in opposite directions.
        const agrees = triangles[other][(triangles[other].indexOf(to) + 1) % 3] === from;
        const side = agrees ? sides[index] : -sides[index];
        if (sides[other] === -side) {
          const cause = `the surface is one-sided, like a Möbius strip, near ${near(edgeKey(from, to))}`;
          throw log.refusal(`${cause}, so it has no inside. Export it from a solid model.`);
        }
        if (!sides[other]) members.push(other);
        sides[other] = side;
      }
    }
    const majority = members.reduce((sum, index) => sum + sides[index], 0) >= 0 ? 1 : -1;
    patches.push({
      triangles: members.map((index) => (sides[index] === majority ? triangles[index] : reversed(triangles[index]))),
      givenCount: members.length,
      turnedCount: members.filter((index) => sides[index] !== majority).length,
    });
  }
  return patches;
}
