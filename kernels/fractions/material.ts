// Solid fractions from material points: small cubes that move with the body. Each gives its volume to the cells that
// it overlaps, taken as if it had not turned.
import { dimension } from "../block";
import { add, both, numberAt, pair, times } from "../lanes";
import { Body, rotationOf } from "../shapes/body";
import { Patch, rowOf, staggerOf } from "./patch";

/** Adds to the two cells of a row. Either may lie outside the patch. */
// @inline
function addToRow(patch: Patch, layer: usize, column: i32, row: i32, plane: i32, amounts: v128): void {
  if (<u32>row >= <u32>patch.sizeY || <u32>plane >= <u32>patch.sizeZ) return;
  const at = layer + rowOf(patch, row, plane) + <usize>(column * 8);
  v128.store(at, f64x2.pmin(add(pair(at), amounts), both(1)));
}

/** The share, in the next cell, of a cube whose low edge is at `low`. */
// @inline
function spillOf(low: f64, perEdge: f64): f64 {
  return max(0.0, 1 - (floor(low) + 1 - low) * perEdge);
}

// @inline
function deposit(patch: Patch, layer: usize, x: f64, y: f64, z: f64, perEdge: f64, volume: f64): void {
  const column = <i32>floor(x);
  if (column < -1 || column >= patch.sizeX) return;
  const spillX = spillOf(x, perEdge);
  const spillY = spillOf(y, perEdge);
  const spillZ = dimension == 3 ? spillOf(z, perEdge) : 0;
  const amounts = times(both(volume), f64x2(column < 0 ? 0 : 1 - spillX, column + 1 < patch.sizeX ? spillX : 0));
  const row = <i32>floor(y);
  const plane = dimension == 3 ? <i32>floor(z) : 0;
  addToRow(patch, layer, column, row, plane, times(amounts, both((1 - spillY) * (1 - spillZ))));
  if (spillY > 0) addToRow(patch, layer, column, row + 1, plane, times(amounts, both(spillY * (1 - spillZ))));
  if (spillZ == 0) return;
  addToRow(patch, layer, column, row, plane + 1, times(amounts, both((1 - spillY) * spillZ)));
  if (spillY > 0) addToRow(patch, layer, column, row + 1, plane + 1, times(amounts, both(spillY * spillZ)));
}

// @inline
function turned(body: Body, axis: i32, point: usize): f64 {
  const row = rotationOf(body) + <usize>axis * 24;
  return (
    load<f64>(row) * load<f64>(point) +
    load<f64>(row, 8) * load<f64>(point, 8) +
    load<f64>(row, 16) * load<f64>(point, 16)
  );
}

/** Adds to one layer, up to 1. `points` holds x, y and z of each cube in the body's axes, then its share. */
export function depositMaterial(body: Body, patch: Patch, component: i32, points: usize, count: i32, edge: f64): void {
  const layer = patch.fractions + <usize>component * patch.layerBytes;
  const volume = edge * edge * (dimension == 3 ? edge : 1);
  // From the low corner of the patch's first cell to that of a cube at the body's position.
  const x = body.aimX - staggerOf(component, 0) + 0.5 - 0.5 * edge - <f64>patch.firstX;
  const y = body.aimY - staggerOf(component, 1) + 0.5 - 0.5 * edge - <f64>patch.firstY;
  const z = body.aimZ - staggerOf(component, 2) + 0.5 - 0.5 * edge - <f64>patch.firstZ;
  const perEdge = 1 / edge;
  for (let point = points, end = points + <usize>count * 32; point < end; point += 32) {
    const height = z + turned(body, 2, point);
    deposit(
      patch,
      layer,
      x + turned(body, 0, point),
      y + turned(body, 1, point),
      height,
      perEdge,
      volume * numberAt(point, 3),
    );
  }
}
