import { formatVector } from "../../brief.js";
import { middleOf } from "../shapes/facets.js";
import type { Edges } from "./edges.js";
import { IF_A_SHEET, type RepairLog, type StitchedMesh } from "./repair-types.js";
import { nextCorner } from "./sides.js";
import { tripleAt } from "./triangles.js";

/** Triangles that hang together and face the same way, which is the way that most of them faced in the file. */
export interface ConnectedPart {
  triangles: Int32Array;
  /** How many came from the file, and how many of those were turned over. */
  givenCount: number;
  turnedCount: number;
}

/** Parts end at open edges, and where two shells touch along an edge. */
export function partsOf(
  { points, triangles }: StitchedMesh,
  { counts, partners }: Edges,
  log: RepairLog,
): ConnectedPart[] {
  const near = (corner: number): string =>
    formatVector(middleOf([corner, nextCorner(corner)].map((end) => tripleAt(points, triangles[end]))), 3);
  const fork = counts.findIndex((count) => count > 1 && count % 2 === 1);
  if (fork >= 0) {
    const cause = `${counts[fork]} triangles meet at the edge near ${near(fork)}, so the surface has no clear inside`;
    throw log.refusal(`${cause}. Remove the inner wall or the stray sheet there. ${IF_A_SHEET}`);
  }
  /** 1 or −1 by whether a triangle agrees with the first of its part, and 0 until it is reached. */
  const sides = new Int8Array(triangles.length / 3);
  const queue = new Int32Array(sides.length);
  const parts: ConnectedPart[] = [];
  for (let seed = 0; seed < sides.length; seed++) {
    if (sides[seed]) continue;
    sides[seed] = 1;
    queue[0] = seed;
    let count = 1;
    for (let place = 0; place < count; place++) {
      const index = queue[place];
      for (let corner = 3 * index; corner < 3 * index + 3; corner++) {
        if (counts[corner] !== 2) continue;
        const other = Math.floor(partners[corner] / 3);
        // Neighbours that agree run along their edge in opposite directions.
        const side = triangles[partners[corner]] === triangles[corner] ? -sides[index] : sides[index];
        if (sides[other] === -side) {
          const cause = `the surface is one-sided, like a Möbius strip, near ${near(corner)}`;
          throw log.refusal(`${cause}, so it has no inside. Export it from a solid model. ${IF_A_SHEET}`);
        }
        if (!sides[other]) queue[count++] = other;
        sides[other] = side;
      }
    }
    parts.push(partOf(queue.subarray(0, count), sides, triangles));
  }
  return parts;
}

function partOf(members: Int32Array, sides: Int8Array, all: Int32Array): ConnectedPart {
  const majority = members.reduce((sum, index) => sum + sides[index], 0) >= 0 ? 1 : -1;
  const triangles = new Int32Array(3 * members.length);
  let turnedCount = 0;
  members.forEach((index, place) => {
    const turn = sides[index] === majority ? 0 : 1;
    triangles[3 * place] = all[3 * index];
    triangles[3 * place + 1] = all[3 * index + 1 + turn];
    triangles[3 * place + 2] = all[3 * index + 2 - turn];
    turnedCount += turn;
  });
  return { triangles, givenCount: members.length, turnedCount };
}
