// The share of each cell that a sphere or disc fills. A row of cells is cut into strips, in each of which the chord is
// exact: the limit of counting sub-cells along it.
import { dimension } from "../block";
import { add, both, bothAt, setNumber, subtract, times } from "../lanes";
import { Body } from "../shapes/body";
import { Patch, rowOf, staggerOf } from "./patch";

/** In a row: 4 by 4 in 3D, and all side by side in 2D. */
const STRIPS = 16;
const HALF_CHORDS = memory.data(STRIPS * 8, 16);

/** Lists the half chords of the strips that meet the body, and returns their number. */
function listChords(radius: f64, y: f64, z: f64): i32 {
  let count = 0;
  for (let strip = 0; strip < STRIPS; strip++) {
    const across = y + (dimension == 3 ? (<f64>(strip & 3) + 0.5) / 4 : (<f64>strip + 0.5) / STRIPS) - 0.5;
    const above = dimension == 3 ? z + (<f64>(strip >> 2) + 0.5) / 4 - 0.5 : 0;
    const square = radius * radius - across * across - above * above;
    if (square > 0) setNumber(HALF_CHORDS, count++, sqrt(square));
  }
  return count;
}

/** Fills one layer of a framed patch. */
export function countSubCells(body: Body, patch: Patch, component: i32): void {
  const layer = patch.fractions + <usize>component * patch.layerBytes;
  for (let plane = 0; plane < patch.sizeZ; plane++) {
    const z = <f64>(patch.firstZ + plane) + staggerOf(component, 2) - body.aimZ;
    for (let row = 0; row < patch.sizeY; row++) {
      const y = <f64>(patch.firstY + row) + staggerOf(component, 1) - body.aimY;
      const chordsEnd = HALF_CHORDS + <usize>listChords(body.radius, y, z) * 8;
      let places = add(both(<f64>patch.firstX + staggerOf(component, 0)), f64x2(0, 1));
      for (let at = layer + rowOf(patch, row, plane), end = at + <usize>patch.sizeX * 8; at < end; at += 16) {
        const distance = f64x2.abs(subtract(places, both(body.aimX)));
        const near = subtract(distance, both(0.5));
        let sum = both(0);
        for (let chord = HALF_CHORDS; chord < chordsEnd; chord += 8) {
          const half = bothAt(chord);
          const length = f64x2.pmin(subtract(half, near), f64x2.pmin(add(half, half), both(1)));
          sum = add(sum, f64x2.pmax(length, both(0)));
        }
        v128.store(at, times(sum, both(1.0 / STRIPS)));
        places = add(places, both(2));
      }
    }
  }
}
