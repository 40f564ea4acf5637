// Joins a file's separate triangles along their edges. Nothing here changes the solid, so nothing is reported.

import { perAxis, type Triple } from "../../grid/domain.js";
import { boundsOf } from "../bounds.js";
import { forEachClosePair } from "../neighbours/close-pairs.js";
import type { DomainBox } from "../neighbours/periodic-images.js";
import { dot, lengthOf, minus, stepped } from "../vector.js";
import { edgeKey, endsOf, looseEdges } from "./edges.js";
import { Numbering } from "./numbering.js";
import type { StitchedMesh } from "./repair-types.js";
import { nextCorner } from "./sides.js";
import { filterTriangles, setNormal, type Triangles, tripleAt } from "./triangles.js";
import { TripleList } from "./triple-list.js";

/** Six significant digits are common in ASCII files. */
const ROUND_OFF = 1e-5;
/** Every loose edge is tried against every loose point, up to this many times. */
const MAX_JUNCTION_TESTS = 2e7;

/** Equal corners become one point. */
export function indexed(corners: ArrayLike<number>): Triangles {
  const numbering = new Numbering(Math.ceil(corners.length / 16));
  const triangles = new Int32Array(corners.length / 3).map((_, corner) =>
    numbering.numberOf(corners[3 * corner], corners[3 * corner + 1], corners[3 * corner + 2]),
  );
  return { points: numbering.triples.view(), triangles };
}

export function stitch(corners: ArrayLike<number>): StitchedMesh {
  const { points, triangles } = indexed(corners);
  const { low, high } = boundsOf(points);
  const size = lengthOf(minus(high, low));
  const magnitude = Math.max(size, ...[...low, ...high].map(Math.abs));
  const tolerance = Math.min(ROUND_OFF * magnitude, 1e-3 * size);
  const surface: StitchedMesh = { points, triangles: withoutRepeats(triangles), size, tolerance };

  // Only loose edges are touched, so the fine detail of a sound mesh stays.
  const loose = looseEdges(surface.triangles);
  if (loose.size === 0) return surface;
  const box: DomainBox = { dimension: 3, origin: low, size: minus(high, low), periodic: [false, false, false] };
  const welded = weld(surface, pointsOn(loose), box);
  surface.triangles = withoutRepeats(triangles.map((point) => welded[point]));
  if (looseEdges(surface.triangles).size === 0) return surface;
  surface.triangles = withArea(surface);
  surface.triangles = splitAtJunctions(surface);
  return surface;
}

function pointsOn(edges: Set<number>): number[] {
  return [...new Set([...edges].flatMap(endsOf))];
}

function withArea({ points, triangles, tolerance }: StitchedMesh): Int32Array {
  const normal = new Float64Array(3);
  const lengthFrom = (corner: number): number =>
    lengthOf(minus(tripleAt(points, triangles[nextCorner(corner)]), tripleAt(points, triangles[corner])));
  return filterTriangles(triangles, (index) => {
    const at = 3 * index;
    setNormal(normal, points, triangles[at], triangles[at + 1], triangles[at + 2]);
    const longest = Math.max(lengthFrom(at), lengthFrom(at + 1), lengthFrom(at + 2));
    return lengthOf(tripleAt(normal, 0)) > 0.02 * tolerance * longest;
  });
}

/** Two triangles back to back are a repeat, or the wall between two parts. The reading that closes more edges wins. */
function withoutRepeats(triangles: Int32Array): Int32Array {
  const seen = new Numbering(triangles.length / 3);
  /** By triangle kept: the way that it turns, or 0 once it is seen from both sides. */
  const turns = new Int8Array(triangles.length / 3);
  const once = filterTriangles(triangles, (index) => {
    const [first, second, third] = tripleAt(triangles, index);
    const turn = Math.sign((second - first) * (third - second) * (first - third));
    if (turn === 0) return false;
    const known = seen.count;
    const kept = seen.numberOf(Math.min(first, second, third), Math.max(first, second, third), first + second + third);
    turns[kept] = kept === known || turns[kept] === turn ? turn : 0;
    return kept === known;
  });
  if (!turns.subarray(0, seen.count).includes(0)) return once;
  const withoutWalls = filterTriangles(once, (index) => turns[index] !== 0);
  return looseEdges(withoutWalls).size < looseEdges(once).size ? withoutWalls : once;
}

/** For each point, the one that stands for all of `candidates` within round-off of it. */
function weld({ points, tolerance }: StitchedMesh, candidates: number[], box: DomainBox): Int32Array {
  const leaders = new Int32Array(points.length / 3).map((_, index) => index);
  function leaderOf(point: number): number {
    let leader = point;
    while (leaders[leader] !== leader) leader = leaders[leader];
    leaders[point] = leader;
    return leader;
  }
  const centres = new Float64Array(3 * candidates.length).map(
    (_, at) => points[3 * candidates[Math.floor(at / 3)] + (at % 3)],
  );
  const radii = new Float64Array(candidates.length).fill(tolerance / 2);
  forEachClosePair({ centres, radii }, box, 1, (first, second) => {
    const pair = [leaderOf(candidates[first]), leaderOf(candidates[second])];
    leaders[Math.max(...pair)] = Math.min(...pair);
  });
  return leaders.map((_, index) => leaderOf(index));
}

/** Where the corner of one triangle lies on the edge of another, cuts that other one in two. */
function splitAtJunctions({ points, triangles, tolerance }: StitchedMesh): Int32Array {
  const loose = looseEdges(triangles);
  const candidates = pointsOn(loose);
  if (loose.size * candidates.length > MAX_JUNCTION_TESTS) return triangles;
  const places = candidates.map((index) => tripleAt(points, index));
  function liesOn(point: Triple, start: Triple, edge: Triple): boolean {
    const offset = minus(point, start);
    const share = dot(offset, edge) / dot(edge, edge);
    return share > 0 && share < 1 && lengthOf(stepped(offset, -share, edge)) <= tolerance;
  }
  const list = new TripleList(triangles.length);
  list.values.set(triangles);
  list.length = triangles.length;
  // The second halves join the list, and are searched in their turn.
  for (let at = 0; at < list.length; at += 3) {
    for (let corner = 0; corner < 3; corner++) {
      if (!loose.has(edgeKey(list.values[at + corner], list.values[nextCorner(at + corner)]))) continue;
      const [from, to, apex] = perAxis((offset) => list.values[at + ((corner + offset) % 3)]);
      const start = tripleAt(points, from);
      const edge = minus(tripleAt(points, to), start);
      const junction = candidates.find(
        (each, place) => each !== from && each !== to && each !== apex && liesOn(places[place], start, edge),
      );
      if (junction === undefined) continue;
      loose.delete(edgeKey(from, to));
      loose.add(edgeKey(from, junction)).add(edgeKey(junction, to));
      list.values.set([from, junction, apex], at);
      list.push(junction, to, apex);
      corner = -1;
    }
  }
  return Int32Array.from(list.view());
}
