// The pressure inside a body is arbitrary, and would stay on the grid as the body found it. Each node that the body
// uncovers would then start with a stale gradient, and jolt it. So it is smoothed as the body moves:
//
//   p ← p + s Σ_axes |U τ/h| (p_before − 2p + p_next)            s rises from 0 on the surface to 1 a cell deep
//
// That leaves a hydrostatic pressure as it is, which moving p with the body would not. Spin does not count, nor does
// motion along an endless body, since the flow may then be steady on the grid.
import { axisAt, dimension, potential, pressure } from "../block";
import { both, numberAt, setNumber } from "../lanes";
import { lengthOf } from "../shapes/kernel-shape";
import { distanceFrom, ENDLESS, IMAGE_BYTES, Image, MAY_OVERLAP, motionOf, TRUST } from "./image";
import { endOfImages, firstImage } from "./images";

// |U τ/h|, by axis.
const RATES = memory.data(24, 8);

/** From a sum of ½ on, the shortest waves would not decay. */
const MOST_RATE = 0.4;

/** Returns whether there is any. Free round bodies are many, and gain too little for the cost. */
function findRates(image: Image, cellsPerSpeed: f64): bool {
  if (!image.isFlat && !(image.traits & MAY_OVERLAP)) return false;
  let sum = 0.0;
  for (let index = 0; index < dimension; index++) {
    const speed = image.traits & (ENDLESS << index) ? 0 : abs(numberAt(motionOf(image), index));
    setNumber(RATES, index, cellsPerSpeed * speed);
    sum += cellsPerSpeed * speed;
  }
  for (let index = 0; index < dimension && sum > MOST_RATE; index++)
    setNumber(RATES, index, (numberAt(RATES, index) * MOST_RATE) / sum);
  return sum > 0;
}

/** A face's ghosts do not continue a hydrostatic pressure, so a cell beside one has no change across it. */
function changeAlong(index: i32, cell: i32, at: usize): f64 {
  const axis = axisAt(index);
  if (index == dimension || (!axis.periodic && (cell == 0 || cell == axis.boxCells - 1))) return 0;
  return numberAt(RATES, index) * (load<f64>(at - axis.stride) + load<f64>(at + axis.stride) - 2 * load<f64>(at));
}

function smoothRow(image: Image, row: i32, plane: i32, isFound: bool): void {
  const y = both(row + 0.5 - image.y);
  const z = both(dimension == 3 ? plane + 0.5 - image.z : 0);
  const start = <usize>(row - axisAt(1).start) * axisAt(1).stride + <usize>(plane - axisAt(2).start) * axisAt(2).stride;
  for (let column = image.lowX; column < image.endX; column += 2) {
    const x = f64x2(column + 0.5 - image.x, column + 1.5 - image.x);
    const depths = image.body.shape
      ? f64x2.neg(distanceFrom(image.body, x, y, z))
      : f64x2.sub(both(image.body.radius), lengthOf(x, y, z));
    for (let lane = 0; lane < min(2, image.endX - column); lane++) {
      const depth = lane == 0 ? f64x2.extract_lane(depths, 0) : f64x2.extract_lane(depths, 1);
      if (depth <= 0) continue;
      const offset = start + <usize>(column + lane - axisAt(0).start) * 8;
      const at = pressure + offset;
      if (isFound) {
        store<f64>(at, load<f64>(potential + offset));
        continue;
      }
      const change = changeAlong(0, column + lane, at) + changeAlong(1, row, at) + changeAlong(2, plane, at);
      store<f64>(potential + offset, load<f64>(at) + min(depth, 1.0) * change);
    }
    column += <i32>max(0.0, min(-TRUST * f64x2.extract_lane(depths, 1), 1e6)) & ~1;
  }
}

/** Between the walls' change and the projection, while the potential is free to hold the new values. */
export function smoothPressure(cellsPerSpeed: f64): void {
  for (let pass = 0; pass < 2; pass++) {
    for (let at = firstImage; at < endOfImages; at += IMAGE_BYTES) {
      const image = changetype<Image>(at);
      if (!findRates(image, cellsPerSpeed)) continue;
      for (let plane = image.lowZ; plane < image.endZ; plane++) {
        for (let row = image.lowY; row < image.endY; row++) smoothRow(image, row, plane, pass == 1);
      }
    }
  }
}
