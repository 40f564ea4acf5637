// The reduced system that joins the slabs (see sweeps.ts). For a slab of n levels, with R = r^n and S = Σ r^2(k+1):
//
//   A of the slab above = R·A + Y          B of the slab below = R·B + Z − S·A
//
// With E for the S of all levels above the slab, C = B + E·(A of the slab above) does not depend on any A:
//
//   C of the slab below = R·C + Z − R·E·Y
//
// So A and C are two scans, one up and one down. They leave two unknowns per mode, A at the bottom of the box and
// B = C at its top. Tables and planes come in pairs, one after the other.
import { add, numberAt, pair, setNumber, subtract, times } from "../lanes";
import { NEGLIGIBLE } from "./decay";

/** Writes R and then S, for each of `modes` modes. */
export function interfaceTables(ratios: usize, modes: i32, levels: i32, tables: usize): void {
  for (let mode = 0; mode < modes; mode++) {
    let power = 1.0;
    let squares = 0.0;
    for (let level = 0; level < levels && power > NEGLIGIBLE; level++) {
      power *= numberAt(ratios, mode);
      squares += power * power;
    }
    setNumber(tables, mode, power > NEGLIGIBLE ? power : 0);
    setNumber(tables, modes + mode, squares);
  }
}

/** From Y and Z in `edges`, the slab's own parts of the two scans. `beyond` are the tables of the levels above it. */
export function leaveSlab(modes: i32, own: usize, beyond: usize, edges: usize, leaving: usize): void {
  const second = (<usize>modes) << 3;
  for (let at: usize = 0; at < second; at += 16) {
    const rising = pair(edges + at);
    const echo = times(times(pair(own + at), pair(beyond + second + at)), rising);
    v128.store(leaving + at, rising);
    v128.store(leaving + second + at, subtract(pair(edges + second + at), echo));
  }
}

/** From A and C in `entering`, puts A and B in the place of Y and Z. */
export function enterSlab(modes: i32, own: usize, beyond: usize, edges: usize, entering: usize): void {
  const second = (<usize>modes) << 3;
  for (let at: usize = 0; at < second; at += 16) {
    const below = pair(entering + at);
    const echo = times(pair(beyond + second + at), add(times(pair(own + at), below), pair(edges + at)));
    v128.store(edges + at, below);
    v128.store(edges + second + at, subtract(pair(entering + second + at), echo));
  }
}

/**
 * Takes the whole box as one slab: `planes` holds its Y and Z, and gets A and B in their place.
 * An end's sign is that of its ghost value: 1 for zero gradient, −1 for zero value, 0 if periodic.
 */
export function applyEnds(
  ratios: usize,
  modes: i32,
  tables: usize,
  planes: usize,
  bottomSign: f64,
  topSign: f64,
): void {
  for (let mode = 0; mode < modes; mode++) {
    // y at the top is rising + power·A; x at the bottom is lowest + power·B − squares·A.
    const rising = numberAt(planes, mode);
    const lowest = numberAt(planes, modes + mode);
    const power = numberAt(tables, mode);
    const squares = numberAt(tables, modes + mode);

    // The mode r = 1 is singular unless an end fixes its value; B = 0 then picks one solution.
    const ratio = numberAt(ratios, mode);
    let below = 0.0;
    let above = 0.0;
    if (bottomSign == 0) {
      below = ratio == 1 ? lowest / squares : rising / (1 - power);
      above = ratio == 1 ? 0 : (lowest - squares * below) / (1 - power);
    } else {
      // A = bottom·x[0], and B = top·(B − y at the top).
      const bottom = 1 - bottomSign / ratio;
      const top = topSign * ratio;
      const determinant = (1 + bottom * squares) * (1 - top) + bottom * top * power * power;
      if (determinant != 0) {
        below = (bottom * (lowest * (1 - top) - power * top * rising)) / determinant;
        above = (-top * ((1 + bottom * squares) * rising + power * bottom * lowest)) / determinant;
      }
    }
    setNumber(planes, mode, below);
    setNumber(planes, modes + mode, above);
  }
}
