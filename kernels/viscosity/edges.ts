// All lines share r, so what a block adds to A and B is one linear map of its Y, Z and given values.
import { add, bothAt, pair, times } from "../lanes";
import { Lines } from "./lines";

// @inline
function weighted(weights: usize, top: v128, bottom: v128, low: v128, high: v128): v128 {
  const own = add(times(bothAt(weights), top), times(bothAt(weights + 8), bottom));
  return add(own, add(times(bothAt(weights + 16), low), times(bothAt(weights + 24), high)));
}

/** Writes two arrays to `target`, which may be the edges themselves. There are four weights for A, then four for B. */
export function mixEdges(lines: Lines, weights: usize, firstLine: i32, count: i32, target: usize): void {
  const bytes = lines.bytes;
  for (let at = <usize>firstLine * 8, end = at + <usize>count * 8; at < end; at += 16) {
    const top = pair(lines.edges + at);
    const bottom = pair(lines.edges + bytes + at);
    const low = pair(lines.given + at);
    const high = pair(lines.given + bytes + at);
    const below = weighted(weights, top, bottom, low, high);
    const above = weighted(weights + 32, top, bottom, low, high);
    if (at + 8 < end) {
      v128.store(target + at, below);
      v128.store(target + bytes + at, above);
    } else {
      v128.store64_lane(target + at, below, 0);
      v128.store64_lane(target + bytes + at, above, 0);
    }
  }
}
