// Joins an STL file's separate triangles along their edges. Nothing here changes the solid, so nothing is reported.
import { perAxis, type Triple } from "../../grid/domain.js";
import { boundsOf, normalOf } from "../../shapes/facets.js";
import { dot, lengthOf, minus, stepped } from "../../shapes/vector.js";
import { forEachClosePair, type Space } from "../placement/pairs.js";
import { edgeKey, edgesOf, endsOf, looseEdges, type Surface } from "./surface.js";

/** Six significant digits are common in ASCII files. */
const ROUND_OFF = 1e-5;
/** Every loose edge is tried against every loose point, up to this many times. */
const MAX_JUNCTION_TESTS = 2e7;

export function stitch(corners: number[]): Surface {
  const { low, high } = boundsOf(corners, 3);
  const size = lengthOf(minus(high, low));
  const magnitude = Math.max(size, ...[...low, ...high].map(Math.abs));
  const surface: Surface = { points: [], triangles: [], size, tolerance: Math.min(ROUND_OFF * magnitude, 1e-3 * size) };
  const indices = new Map<string, number>();
  function indexOf(at: number): number {
    const point = perAxis((axis) => corners[at + axis] + 0);
    const key = point.join();
    const index = indices.get(key) ?? surface.points.push(point) - 1;
    indices.set(key, index);
    return index;
  }
  const triangles = Array.from({ length: corners.length / 9 }, (_, index) =>
    perAxis((corner) => indexOf(9 * index + 3 * corner)),
  );
  surface.triangles = withoutRepeats(triangles);

  // Only loose edges are touched, so the fine detail of a sound mesh stays.
  const loose = looseEdges(surface.triangles);
  if (loose.size === 0) return surface;
  const space: Space = { dimension: 3, origin: low, size: minus(high, low), periodic: [false, false, false] };
  const welded = weld(surface, pointsOn(loose), space);
  surface.triangles = withoutRepeats(triangles.map((triangle) => perAxis((corner) => welded[triangle[corner]])));
  if (looseEdges(surface.triangles).size === 0) return surface;
  surface.triangles = surface.triangles.filter((triangle) => hasArea(triangle, surface));
  splitAtJunctions(surface);
  return surface;
}

function pointsOn(edges: Set<number>): number[] {
  return [...new Set([...edges].flatMap(endsOf))];
}

function hasArea(triangle: Triple, { points, tolerance }: Surface): boolean {
  const longest = Math.max(...edgesOf(triangle).map(([from, to]) => lengthOf(minus(points[to], points[from]))));
  return lengthOf(normalOf(triangle.map((index) => points[index]))) > 0.02 * tolerance * longest;
}

/** Two triangles back to back are a repeat, or the wall between two parts. The reading that closes more edges wins. */
function withoutRepeats(triangles: Triple[]): Triple[] {
  const seen = new Map<string, { triangle: Triple; isWall: boolean }>();
  const turnOf = ([first, second, third]: Triple): number =>
    Math.sign((second - first) * (third - second) * (first - third));
  for (const triangle of triangles.filter(turnOf)) {
    const key = triangle.toSorted((first, second) => first - second).join();
    const earlier = seen.get(key);
    if (earlier) earlier.isWall ||= turnOf(earlier.triangle) !== turnOf(triangle);
    else seen.set(key, { triangle, isWall: false });
  }
  const once = [...seen.values()].map(({ triangle }) => triangle);
  const withoutWalls = [...seen.values()].filter(({ isWall }) => !isWall).map(({ triangle }) => triangle);
  if (withoutWalls.length === once.length) return once;
  return looseEdges(withoutWalls).size < looseEdges(once).size ? withoutWalls : once;
}

/** For each point, the one that stands for all of `candidates` within round-off of it. */
function weld({ points, tolerance }: Surface, candidates: number[], space: Space): number[] {
  const leaders = points.map((_, index) => index);
  function leaderOf(point: number): number {
    let leader = point;
    while (leaders[leader] !== leader) leader = leaders[leader];
    leaders[point] = leader;
    return leader;
  }
  const centres = Float64Array.from(candidates.flatMap((index) => points[index]));
  const radii = new Float64Array(candidates.length).fill(tolerance / 2);
  forEachClosePair({ centres, radii }, space, 1, (first, second) => {
    const pair = [leaderOf(candidates[first]), leaderOf(candidates[second])];
    leaders[Math.max(...pair)] = Math.min(...pair);
  });
  return points.map((_, index) => leaderOf(index));
}

/** Where the corner of one triangle lies on the edge of another, cuts that other one in two. */
function splitAtJunctions(surface: Surface): void {
  const { points, triangles, tolerance } = surface;
  const loose = looseEdges(triangles);
  const candidates = pointsOn(loose);
  if (loose.size * candidates.length > MAX_JUNCTION_TESTS) return;
  function liesOn(point: Triple, start: Triple, edge: Triple): boolean {
    const offset = minus(point, start);
    const share = dot(offset, edge) / dot(edge, edge);
    return share > 0 && share < 1 && lengthOf(stepped(offset, -share, edge)) <= tolerance;
  }
  // The second halves join the list, and are searched in their turn.
  for (let index = 0; index < triangles.length; index++) {
    for (let corner = 0; corner < 3; corner++) {
      const [from, to, apex] = perAxis((offset) => triangles[index][(corner + offset) % 3]);
      if (!loose.has(edgeKey(from, to))) continue;
      const edge = minus(points[to], points[from]);
      const junction = candidates.find(
        (each) => !triangles[index].includes(each) && liesOn(points[each], points[from], edge),
      );
      if (junction === undefined) continue;
      loose.delete(edgeKey(from, to));
      loose.add(edgeKey(from, junction)).add(edgeKey(junction, to));
      triangles[index] = [from, junction, apex];
      triangles.push([junction, to, apex]);
      corner = -1;
    }
  }
}
