// The reduced system that joins the slabs (see sweeps.ts). For a slab of n levels, with R = r^n and S = Σ r^2(k+1):
//
//   A of the slab above = Y + R·A          B of the slab below = R·B − Z − S·A
//
// Chaining these leaves two unknowns per mode, A at the bottom of the box and B at its top.
import { numberAt, setNumber } from "../lanes";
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

/**
 * `planes` holds Y and Z of each slab in turn and gets A and B in their place; `tables` holds R and S alike.
 * An end's sign is that of its ghost value: 1 for zero gradient, −1 for zero value, 0 if periodic.
 */
export function solveInterfaces(
  ratios: usize,
  modes: i32,
  slabs: i32,
  tables: usize,
  planes: usize,
  bottomSign: f64,
  topSign: f64,
): void {
  for (let mode = 0; mode < modes; mode++) {
    const last = mode + 2 * modes * (slabs - 1);
    // The whole column as one slab: y at the top is rising + power·A; x at the bottom is lowest + power·B − squares·A.
    let rising = 0.0;
    let lowest = 0.0;
    let power = 1.0;
    let squares = 0.0;
    for (let at = mode; at <= last; at += 2 * modes) {
      lowest -= power * (numberAt(planes, at + modes) + rising * numberAt(tables, at + modes));
      squares += power * power * numberAt(tables, at + modes);
      rising = numberAt(planes, at) + rising * numberAt(tables, at);
      power *= numberAt(tables, at);
      if (power < NEGLIGIBLE) power = 0;
    }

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

    for (let at = mode; at <= last; at += 2 * modes) {
      const leaving = numberAt(planes, at) + below * numberAt(tables, at);
      setNumber(planes, at, below);
      below = leaving;
    }
    for (let at = last; at >= mode; at -= 2 * modes) {
      const own = numberAt(planes, at + modes) + numberAt(planes, at) * numberAt(tables, at + modes);
      setNumber(planes, at + modes, above);
      above = above * numberAt(tables, at) - own;
    }
  }
}
