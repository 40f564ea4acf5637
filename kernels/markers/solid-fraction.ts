// The smooth solid fraction of a sphere or disc: α = ½ + (R² − r²)/2R, clamped to [0, 1], with lengths in cells.
import { axisAt, dimension } from "../block";
import { add, both, pair, subtract, times, within } from "../lanes";
import { Body } from "../shapes/body";

/** α at two neighbouring points of a row. `peak` is the unclamped α where the row passes the centre. */
// @inline
export function fractionAt(arms: v128, peak: v128, slope: v128): v128 {
  return f64x2.pmin(f64x2.pmax(subtract(peak, times(slope, times(arms, arms))), both(0)), both(1));
}

/** The radius outside which α is 0. */
export function outerRadius(body: Body): f64 {
  return sqrt(body.radius * (body.radius + 1));
}

/** Periodic images are numbered −1, 0 and 1; other axes have only image 0. */
export function lastImage(index: i32): i32 {
  return index < dimension ? axisAt(index).periodic : 0;
}

/** The index, in this block, of the point at the centre of an image. Point i lies at i + stagger. */
export function centreIndex(index: i32, position: f64, image: i32, stagger: f64): f64 {
  if (index == dimension) return 0;
  return position + <f64>(image * axisAt(index).boxCells - axisAt(index).start) - stagger;
}

export function firstWithin(centre: f64, reach: f64): i32 {
  return <i32>max(0.0, ceil(centre - reach));
}

export function endWithin(index: i32, centre: f64, reach: f64): i32 {
  return <i32>min(<f64>axisAt(index).cells, floor(centre + reach) + 1);
}

function addImage(body: Body, field: usize, x: f64, y: f64, z: f64): void {
  const outer = outerRadius(body);
  const slope = 0.5 / body.radius;
  const first = firstWithin(x, outer);
  const last = endWithin(0, x, outer);
  if (last <= first) return;
  for (let plane = firstWithin(z, outer); plane < endWithin(2, z, outer); plane++) {
    for (let row = firstWithin(y, outer); row < endWithin(1, y, outer); row++) {
      const peak = both(slope * (outer * outer - (row - y) * (row - y) - (plane - z) * (plane - z)));
      const start = field + <usize>plane * axisAt(2).stride + <usize>row * axisAt(1).stride;
      let arms = f64x2(first - x, first + 1 - x);
      for (let at = start + <usize>first * 8, end = start + <usize>last * 8; at < end; at += 16) {
        v128.store(at, f64x2.pmin(add(pair(at), within(fractionAt(arms, peak, both(slope)), at, end)), both(1)));
        arms = add(arms, both(2));
      }
    }
  }
}

/** Adds the body's α at cell centres to a field, up to 1. */
export function addSolidFraction(body: Body, field: usize): void {
  for (let imageZ = -lastImage(2); imageZ <= lastImage(2); imageZ++) {
    for (let imageY = -lastImage(1); imageY <= lastImage(1); imageY++) {
      for (let imageX = -lastImage(0); imageX <= lastImage(0); imageX++) {
        const x = centreIndex(0, body.x, imageX, 0.5);
        addImage(body, field, x, centreIndex(1, body.y, imageY, 0.5), centreIndex(2, body.z, imageZ, 0.5));
      }
    }
  }
}
