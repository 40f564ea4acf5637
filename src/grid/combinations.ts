import { perAxis, type Triple } from "./domain.js";

/** Every choice of one value along each axis, z fastest. */
export function combinations(along: (axis: number) => number[]): Triple[] {
  const [xs, ys, zs] = perAxis(along);
  const triples: Triple[] = [];
  for (const x of xs) for (const y of ys) for (const z of zs) triples.push([x, y, z]);
  return triples;
}
