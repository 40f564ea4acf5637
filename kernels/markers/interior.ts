// The momentum of the fluid inside a body, less that of the body's own rigid motion: Σ α (u − U − ω × r).
// Summing the small remainder keeps the grid's error in Σ α out of the force.
import { axisAt, dimension } from "../block";
import { add, addTo, both, pair, subtract, times, total, within } from "../lanes";
import { Body } from "../shapes/body";
import { centreIndex, endWithin, firstWithin, fractionAt, lastImage, outerRadius } from "./solid-fraction";

// @inline
function sumImage(body: Body, component: i32, x: f64, y: f64, z: f64, sums: usize): void {
  const outer = outerRadius(body);
  const slope = both(0.5 / body.radius);
  const first = firstWithin(x, outer);
  const columnEnd = endWithin(0, x, outer);
  if (columnEnd <= first) return;
  const firstArms = f64x2(first - x, first + 1 - x);
  const rigidSlope = both(component == 0 ? 0 : component == 1 ? body.spinZ : -body.spinY);
  const firstRow = firstWithin(y, outer);
  const rowEnd = endWithin(1, y, outer);
  let sum = both(0);
  let momentX = both(0);
  let momentY = both(0);
  let momentZ = both(0);
  for (let plane = firstWithin(z, outer), planeEnd = endWithin(2, z, outer); plane < planeEnd; plane++) {
    const armZ = plane - z;
    for (let row = firstRow; row < rowEnd; row++) {
      const armY = row - y;
      const chord = outer * outer - armY * armY - armZ * armZ;
      if (chord <= 0) continue;
      const peak = times(slope, both(chord));
      let rigid = body.velocityX + (body.spinY * armZ - body.spinZ * armY);
      if (component == 1) rigid = body.velocityY - body.spinX * armZ;
      if (component == 2) rigid = body.velocityZ + body.spinX * armY;
      const start = axisAt(component).velocity + <usize>plane * axisAt(2).stride + <usize>row * axisAt(1).stride;
      let rowSum = both(0);
      let arms = firstArms;
      for (let at = start + <usize>first * 8, end = start + <usize>columnEnd * 8; at < end; at += 16) {
        const remainder = subtract(pair(at), add(both(rigid), times(rigidSlope, arms)));
        const weighted = within(times(fractionAt(arms, peak, slope), remainder), at, end);
        rowSum = add(rowSum, weighted);
        if (component != 0) momentX = add(momentX, times(arms, weighted));
        arms = add(arms, both(2));
      }
      sum = add(sum, rowSum);
      momentY = add(momentY, times(both(armY), rowSum));
      momentZ = add(momentZ, times(both(armZ), rowSum));
    }
  }
  // The moment r × e about the two other axes, taken in cyclic order.
  const next = component == 0 ? momentY : component == 1 ? momentZ : momentX;
  const last = component == 0 ? momentZ : component == 1 ? momentX : momentY;
  addTo(sums, component, total(sum));
  addTo(sums, 3 + ((component + 1) % 3), total(last));
  addTo(sums, 3 + ((component + 2) % 3), -total(next));
}

/** Adds this block's part of the sum and of its moment to six `sums`. */
export function sumInterior(body: Body, sums: usize): void {
  for (let imageZ = -lastImage(2); imageZ <= lastImage(2); imageZ++) {
    const z = centreIndex(2, body.z, imageZ, 0.5);
    if (missesBlock(body, 2, z)) continue;
    for (let imageY = -lastImage(1); imageY <= lastImage(1); imageY++) {
      const y = centreIndex(1, body.y, imageY, 0.5);
      if (missesBlock(body, 1, y)) continue;
      for (let imageX = -lastImage(0); imageX <= lastImage(0); imageX++) {
        const x = centreIndex(0, body.x, imageX, 0.5);
        if (missesBlock(body, 0, x)) continue;
        sumImage(body, 0, x - 0.5, y, z, sums);
        sumImage(body, 1, x, y - 0.5, z, sums);
        if (dimension == 3) sumImage(body, 2, x, y, z - 0.5, sums);
      }
    }
  }
}

function missesBlock(body: Body, index: i32, centre: f64): bool {
  return centre + body.radius < -1 || centre - body.radius > <f64>axisAt(index).cells + 1;
}
