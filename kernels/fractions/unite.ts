// Where bodies with given motions meet, each point belongs to the one that it lies deepest in, which takes the union's
// solid fraction:
//
//   φ ← φ + (1 − φ) · the share of the room around the point, outside that body, that the others fill
//
// So coincident bodies are one, and two that lie face to face leave no seam. The others' φ is 0 there.
import { axisAt, dimension } from "../block";
import { both, subtract } from "../lanes";
import { Body, isCutAlong } from "../shapes/body";
import { TIE } from "../shapes/kernel-shape";
import { COLOUR, distanceOf, pointDistance, SINE, STEP, TANH } from "./paint";
import { Patch, rowOf, staggerOf } from "./patch";

/** A body, or an image of it. Filled in by src/physics/coupling/fractions/fractions.ts, in this order. */
@unmanaged
class Solid {
  body: f64;
  /** Whole periods, in cells. */
  shiftX: f64;
  shiftY: f64;
  shiftZ: f64;
  /** As paintPatch takes them. */
  grown: f64;
  deepest: f64;
  /** 1 if it takes the points that lie as deep in the patch's own body. */
  winsTies: f64;
  /** Set here: 1 if its profile reaches the present point. */
  isNear: f64;
}

const SOLID_BYTES: usize = 64;

/** In each quadrant or octant about a point, on a lattice that no two share a coordinate of. */
const SAMPLES = 16;
/** Half the edge of the room around a point of a step. */
const STEP_ROOM = 1e-3;

// @inline
function bodyOf(solid: Solid): Body {
  return changetype<Body>(<usize>solid.body);
}

/** At x − spread and x + spread. */
function distancesFrom(solid: Solid, x: f64, spread: f64, y: f64, z: f64): v128 {
  const body = bodyOf(solid);
  const arm = x - solid.shiftX - body.aimX;
  const arms = f64x2(arm - spread, arm + spread);
  return subtract(
    distanceOf(body, arms, y - solid.shiftY - body.aimY, z - solid.shiftZ - body.aimZ),
    both(solid.grown),
  );
}

function distanceFrom(solid: Solid, component: i32, profile: i32, x: f64, y: f64, z: f64): f64 {
  const body = bodyOf(solid);
  const arms = both(x - solid.shiftX - body.aimX);
  const armY = y - solid.shiftY - body.aimY;
  const armZ = z - solid.shiftZ - body.aimZ;
  return f64x2.extract_lane(pointDistance(body, component, profile, solid.grown, arms, armY, armZ), 0);
}

/** Whether a cell lies past the faces at which a solid is cut off. */
// @inline
function isPastCut(solid: Solid, index: i32, cell: f64): bool {
  return isCutAlong(bodyOf(solid), index) && (cell < 0 || cell >= <f64>axisAt(index).boxCells);
}

/** Of a box of half edge `half` about a point, less the first solid: the share that the near ones fill. */
function filledShare(solids: usize, end: usize, x: f64, y: f64, z: f64, half: f64): f64 {
  const step = half / SAMPLES;
  let outside = 0;
  let filled = 0;
  for (let index = 0; index < SAMPLES << (dimension - 1); index++) {
    const spread = step * (<f64>(index % SAMPLES) + 0.5);
    const atY = y + (index & SAMPLES ? -step : step) * (<f64>((7 * index + 4) % SAMPLES) + 0.5);
    const atZ =
      dimension == 3 ? z + (index & (2 * SAMPLES) ? -step : step) * (<f64>((5 * index + 10) % SAMPLES) + 0.5) : z;
    const open = i64x2.bitmask(f64x2.ge(distancesFrom(changetype<Solid>(solids), x, spread, atY, atZ), both(0)));
    let covered = 0;
    for (let at = solids + SOLID_BYTES; at < end && open & ~covered; at += SOLID_BYTES) {
      const solid = changetype<Solid>(at);
      if (solid.isNear) covered |= i64x2.bitmask(f64x2.lt(distancesFrom(solid, x, spread, atY, atZ), both(0)));
    }
    outside += popcnt(open);
    filled += popcnt(open & covered);
  }
  return outside > 0 ? <f64>filled / <f64>outside : 0;
}

/** Whether a point on the surface of a step lies on a seam, with solid all around. */
function isOnSeam(solids: usize, end: usize, component: i32, profile: i32, x: f64, y: f64, z: f64): bool {
  if (profile == STEP) return filledShare(solids, end, x, y, z, STEP_ROOM) == 1;
  const halfX = component == 0 ? 0.5 : 0;
  const halfY = component == 1 ? 0.5 : 0;
  const halfZ = component == 2 ? 0.5 : 0;
  return (
    filledShare(solids, end, x - halfX, y - halfY, z - halfZ, STEP_ROOM) == 1 ||
    filledShare(solids, end, x + halfX, y + halfY, z + halfZ, STEP_ROOM) == 1
  );
}

function unitedAt(
  solids: usize,
  end: usize,
  component: i32,
  profile: i32,
  width: f64,
  band: f64,
  fraction: f64,
  cellX: f64,
  cellY: f64,
  cellZ: f64,
): f64 {
  const x = cellX + staggerOf(component, 0);
  const y = cellY + staggerOf(component, 1);
  const z = cellZ + staggerOf(component, 2);
  const own = distanceFrom(changetype<Solid>(solids), component, profile, x, y, z);
  if (fraction == 0 && abs(own) > TIE) return 0;
  let isShared = false;
  for (let at = solids + SOLID_BYTES; at < end; at += SOLID_BYTES) {
    const solid = changetype<Solid>(at);
    solid.isNear = 0;
    if (isPastCut(solid, 0, cellX - solid.shiftX) || isPastCut(solid, 1, cellY - solid.shiftY)) continue;
    if (isPastCut(solid, 2, cellZ - solid.shiftZ)) continue;
    const distance = distanceFrom(solid, component, profile, x, y, z);
    if (distance > band + TIE || distance < -solid.deepest) continue;
    if (distance - own < (solid.winsTies ? TIE : -TIE)) return 0;
    solid.isNear = 1;
    isShared = true;
  }
  if (!isShared || fraction == 1) return fraction;
  if (profile == STEP || profile == COLOUR) return isOnSeam(solids, end, component, profile, x, y, z) ? 1 : 0;
  // That of the ramp that is as steep as the profile. The box must also reach out of the body.
  const half = profile == SINE ? width / Math.PI : profile == TANH ? width : width / 2;
  return fraction + (1 - fraction) * filledShare(solids, end, x, y, z, max(half, half / 2 - own));
}

/** Changes one painted layer. `solids` lists the patch's own body and then those that it may meet, all of them aimed. */
export function unitePatch(
  patch: Patch,
  component: i32,
  profile: i32,
  width: f64,
  band: f64,
  solids: usize,
  count: i32,
): void {
  const layer = patch.fractions + <usize>(component % 3) * patch.layerBytes;
  const end = solids + <usize>count * SOLID_BYTES;
  const hasSeams = (profile == STEP || profile == COLOUR) && width == 0;
  for (let plane = 0; plane < patch.sizeZ; plane++) {
    const z = <f64>(patch.firstZ + plane);
    for (let row = 0; row < patch.sizeY; row++) {
      const y = <f64>(patch.firstY + row);
      for (let column = 0, at = layer + rowOf(patch, row, plane); column < patch.sizeX; column++, at += 8) {
        const fraction = load<f64>(at);
        if (fraction == 0 && !hasSeams) continue;
        const x = <f64>(patch.firstX + column);
        store<f64>(at, unitedAt(solids, end, component, profile, width, band, fraction, x, y, z));
      }
    }
  }
}
