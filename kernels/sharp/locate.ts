// Starts the Nodes of a Slice with their arms r, their distance from the surface, and
//
//   B = U + ω × r          push = τ ω × (ω × r) − τ g
//
// That is all of DB/Dt that is known: the rest is the change of the motion that is still to come. `drag` starts as the
// image's pinning, for wall.ts.
import { add, both, pair, subtract, times } from "../lanes";
import { isSlender, KernelShape } from "../shapes/kernel-shape";
import { armX, armY } from "./arms";
import { NODE_BYTES, Nodes } from "./batch";
import { centripetalOf, distanceFrom, quadricOf, rigidOf, scaledOf } from "./image";
import { inPlane, levelOf, linearAt } from "./linear";
import { Quadric } from "./round";
import { PLACE_BYTES, Slice } from "./section";
import { kickOf, terms } from "./terms";
import { pinningOf } from "./wall";

/** Returns where the Nodes end. */
// @inline
function placeNodes(slice: Slice, component: i32, isSphere: bool): usize {
  let at = slice.nodes;
  const image = slice.image;
  const centreX = both(image.x);
  const centreY = both(image.y);
  const squareZ = both(slice.z * slice.z);
  const radius = both(image.radius);
  const pinning = both(pinningOf(image));
  const rigid = linearAt(rigidOf(image), component);
  const rigidLevel = levelOf(rigid, slice.z);
  const rigidX = both(rigid.alongX);
  const rigidY = both(rigid.alongY);
  const turn = linearAt(centripetalOf(image), component);
  const pushLevel = both(terms().gradient * turn.alongZ * slice.z - kickOf(component));
  const pushX = both(terms().gradient * turn.alongX);
  const pushY = both(terms().gradient * turn.alongY);
  for (let place = slice.places, end = slice.endOfPlaces; place < end; place += PLACE_BYTES, at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const x = armX(place, centreX);
    const y = armY(place, centreY);
    if (isSphere) own.distance = subtract(f64x2.sqrt(add(add(times(y, y), squareZ), times(x, x))), radius);
    own.drag = pinning;
    own.x = x;
    own.y = y;
    own.rigid = inPlane(rigidLevel, rigidX, rigidY, x, y);
    own.push = inPlane(pushLevel, pushX, pushY, x, y);
  }
  return at;
}

/** fromEllipsoid of kernels/shapes/kernel-shape.ts, with all that a plane has in common taken out of the loop. */
function measureEllipsoid(slice: Slice, end: usize): void {
  const form = changetype<Quadric>(quadricOf(slice.image));
  const alongU = linearAt(scaledOf(slice.image), 0);
  const alongV = linearAt(scaledOf(slice.image), 1);
  const alongW = linearAt(scaledOf(slice.image), 2);
  const levelU = levelOf(alongU, slice.z);
  const levelV = levelOf(alongV, slice.z);
  const levelW = levelOf(alongW, slice.z);
  const uX = both(alongU.alongX);
  const uY = both(alongU.alongY);
  const vX = both(alongV.alongX);
  const vY = both(alongV.alongY);
  const wX = both(alongW.alongX);
  const wY = both(alongW.alongY);
  const curvatureU = both(form.curvatureX);
  const curvatureV = both(form.curvatureY);
  const curvatureW = both(form.curvatureZ);
  for (let at = slice.nodes; at < end; at += NODE_BYTES) {
    const own = changetype<Nodes>(at);
    const x = own.x;
    const y = own.y;
    const u = inPlane(levelU, uX, uY, x, y);
    const v = inPlane(levelV, vX, vY, x, y);
    const w = inPlane(levelW, wX, wY, x, y);
    // The offset keeps the centre from giving 0/0.
    const uu = add(times(u, u), both(1e-60));
    const vv = times(v, v);
    const ww = times(w, w);
    const square = add(add(uu, vv), ww);
    const slope = f64x2.sqrt(add(add(times(curvatureU, uu), times(curvatureV, vv)), times(curvatureW, ww)));
    own.distance = f64x2.div(subtract(square, f64x2.sqrt(square)), slope);
  }
}

function measureShape(slice: Slice, end: usize): void {
  for (let at = slice.nodes, from = slice.distances; at < end; at += NODE_BYTES, from += 16) {
    const own = changetype<Nodes>(at);
    own.distance = slice.distances ? pair(from) : distanceFrom(slice.image.body, own.x, own.y, both(slice.z));
  }
}

/** For a Slice of the Section that was last tabulated. */
export function locate(slice: Slice, component: i32): void {
  const shape = changetype<KernelShape>(slice.image.shape);
  if (!shape) placeNodes(slice, component, true);
  else if (slice.distances || isSlender(shape)) measureShape(slice, placeNodes(slice, component, false));
  else measureEllipsoid(slice, placeNodes(slice, component, false));
}
