// Where an obstacle covers a face of the box, that face is dry. With s for the share of a point that is covered:
//
//   VELOCITY  value ← value + s (B − value), so that the face neither rubs on the solid nor stops it
//   PRESSURE  takes the pressure on the dry part out of the body's load
import { axisAt, dimension, potential, pressure } from "../block";
import { staggerOf } from "../fractions/patch";
import { addTo, both } from "../lanes";
import { Body, isCutAlong } from "../shapes/body";
import { distanceFrom, rigidAt, TRUST } from "./image";

/** A layer of one component's points along a face, and a packed number for each. Filled in by src/physics/coupling/sharp/cover.ts. */
@unmanaged
export class Layer {
  component: i32;
  startX: i32;
  startY: i32;
  startZ: i32;
  sizeX: i32;
  sizeY: i32;
  sizeZ: i32;
  values: usize;
}

/** From the nearest image. A ghost point lies on the face that it is beyond. */
function armOf(body: Body, component: i32, index: i32, cell: i32, position: f64): f64 {
  if (index == dimension) return 0;
  const length = <f64>axisAt(index).boxCells;
  const place = <f64>cell + staggerOf(component, index);
  if (!axisAt(index).periodic) return max(0.0, min(place, length)) - position;
  if (isCutAlong(body, index)) return place - length * floor((place - 0.25) / length) - position;
  return place - position - length * nearest((place - position) / length);
}

// @inline
function coverLayer(body: Body, layer: Layer, sums: usize, factor: f64, lateFactor: f64): void {
  const component = layer.component;
  const motion = changetype<usize>(body) + offsetof<Body>("velocityX");
  const strides = isCutAlong(body, 0) && !axisAt(0).periodic;
  for (let plane = 0; plane < layer.sizeZ; plane++) {
    const z = armOf(body, component, 2, layer.startZ + plane, body.aimZ);
    for (let row = 0; row < layer.sizeY; row++) {
      const y = armOf(body, component, 1, layer.startY + row, body.aimY);
      for (let column = 0; column < layer.sizeX; column++) {
        const x = armOf(body, component, 0, layer.startX + column, body.aimX);
        const distance = f64x2.extract_lane(distanceFrom(body, both(x), both(y), both(z)), 0);
        if (distance >= 0.5) {
          if (strides) column += <i32>min(TRUST * (distance - 0.5), 1e6);
          continue;
        }
        const share = min(0.5 - distance, 1.0);
        const at = layer.values + <usize>((plane * layer.sizeY + row) * layer.sizeX + column) * 8;
        const value = load<f64>(at);
        const next = component == 0 ? y : component == 1 ? z : x;
        const last = component == 0 ? z : component == 1 ? x : y;
        if (!sums) {
          const rigid = f64x2.extract_lane(rigidAt(motion, component, both(next), both(last)), 0);
          store<f64>(at, (1 - share) * value + share * rigid);
          continue;
        }
        if (share <= value) continue;
        store<f64>(at, share);
        const cell = cellAt(0, layer.startX + column) + cellAt(1, layer.startY + row) + cellAt(2, layer.startZ + plane);
        const late = lateFactor == 0 ? 0 : lateFactor * load<f64>(potential + cell);
        const force = (share - value) * (factor * load<f64>(pressure + cell) + late);
        addTo(sums, component, force);
        addTo(sums, 3 + ((component + 1) % 3), force * last);
        addTo(sums, 3 + ((component + 2) % 3), -force * next);
      }
    }
  }
}

/** The offset of the cell inside a point of a face. */
// @inline
function cellAt(index: i32, cell: i32): usize {
  return <usize>max(cell - axisAt(index).start, 0) * axisAt(index).stride;
}

/** The layer's values are the velocities given on the face. */
export function coverVelocities(body: Body, layer: Layer): void {
  coverLayer(body, layer, 0, 0, 0);
}

/** Adds s (factor · p + lateFactor · φ) to six `sums`. The layer's values are the shares that other bodies have covered so far. */
export function sumDryPressure(body: Body, layer: Layer, sums: usize, factor: f64, lateFactor: f64): void {
  coverLayer(body, layer, sums, factor, lateFactor);
}
