// A patch holds a body's solid fraction φ at the points of each velocity component, over a box of cells around it.
// The box runs on past a periodic face, and is cut to the block along the other axes.
import { axisAt, dimension } from "../block";
import { Body, isCutAlong } from "../shapes/body";
import { extentAlong } from "../shapes/extent";

/** src/physics/coupling/fractions/patch.ts gives the first three. */
@unmanaged
export class Patch {
  /** A layer of φ for each component, and as many for the velocities that sumPatch saw, or 0. */
  fractions: usize;
  velocities: usize;
  layerBytes: usize;
  /** In cells of the whole grid. Rows have an even length. */
  firstX: i32;
  firstY: i32;
  firstZ: i32;
  sizeX: i32;
  sizeY: i32;
  sizeZ: i32;
}

/** The byte offset of a row within a layer. */
// @inline
export function rowOf(patch: Patch, row: i32, plane: i32): usize {
  return <usize>((plane * patch.sizeY + row) * patch.sizeX) * 8;
}

/** Where a component's point lies in its cell, along an axis. Component 3 stands for the cell's centre. */
// @inline
export function staggerOf(component: i32, axis: i32): f64 {
  return axis == dimension ? 0 : component == axis ? 1 : 0.5;
}

function frameAxis(body: Body, patch: Patch, index: i32, position: f64, band: f64): void {
  const axis = axisAt(index);
  const extent = extentAlong(body, index, position, 0);
  let low = ceil(f64x2.extract_lane(extent, 0) - band - 1);
  let high = floor(f64x2.extract_lane(extent, 1) + band + 0.5);
  if (!axis.periodic || isCutAlong(body, index)) {
    low = max(low, <f64>axis.start);
    high = min(high, <f64>(axis.start + axis.cells));
  }
  const entry = changetype<usize>(patch) + <usize>index * 4;
  store<i32>(entry, index == dimension ? 0 : <i32>low, offsetof<Patch>("firstX"));
  store<i32>(entry, index == dimension ? 1 : <i32>max(0.0, high - low), offsetof<Patch>("sizeX"));
}

/** Lays the box over all points within `band` cells of the solid, as the body is aimed. */
export function framePatch(body: Body, patch: Patch, band: f64): void {
  frameAxis(body, patch, 0, body.aimX, band);
  frameAxis(body, patch, 1, body.aimY, band);
  frameAxis(body, patch, 2, body.aimZ, band);
  patch.sizeX += patch.sizeX & 1;
}
