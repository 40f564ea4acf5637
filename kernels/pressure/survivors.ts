// The modes that survive a number of levels, for the messages that join the slabs. They are taken in pairs, and a list
// holds each pair's offset in a plane, in bytes.
import { add, both, numberAt, pair, setNumber, times } from "../lanes";
import { NEGLIGIBLE } from "./decay";

/** Lists the pairs in which a mode has r ≥ least, and returns how many there are. With no list it only counts. */
export function listSurvivors(ratios: usize, modes: i32, least: f64, list: usize): i32 {
  let pairs = 0;
  for (let offset: usize = 0; offset < (<usize>modes) << 3; offset += 16) {
    if (!v128.any_true(f64x2.ge(pair(ratios + offset), both(least)))) continue;
    if (list) store<usize>(list + 4 * <usize>pairs, offset);
    pairs++;
  }
  return pairs;
}

export function packSurvivors(list: usize, pairs: i32, plane: usize, packed: usize): void {
  for (const end = list + 4 * <usize>pairs; list < end; list += 4, packed += 16) {
    v128.store(packed, pair(plane + load<usize>(list)));
  }
}

/** plane += weights · packed, where the weights are packed too. */
export function addSurvivors(list: usize, pairs: i32, weights: usize, packed: usize, plane: usize): void {
  for (const end = list + 4 * <usize>pairs; list < end; list += 4, weights += 16, packed += 16) {
    const at = plane + load<usize>(list);
    v128.store(at, add(pair(at), times(pair(weights), pair(packed))));
  }
}

/** Turns each r into r^levels. */
export function raiseRatios(ratios: usize, modes: i32, levels: i32): void {
  for (let mode = 0; mode < modes; mode++) {
    let power = 1.0;
    for (let level = 0; level < levels && power > NEGLIGIBLE; level++) power *= numberAt(ratios, mode);
    setNumber(ratios, mode, power > NEGLIGIBLE ? power : 0);
  }
}
