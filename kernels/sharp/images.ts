// Lists the images of the bodies on this block. They are the first records in the arena.
import { axisAt, dimension } from "../block";
import { add, numberAt, setNumber } from "../lanes";
import { Body, isCutAlong } from "../shapes/body";
import { extentAlong } from "../shapes/extent";
import { hasFlatFaces, KernelShape } from "../shapes/kernel-shape";
import { resetArena, roomFor, take } from "./arena";
import { centripetalOf, ENDLESS, IMAGE_BYTES, Image, isRound, motionOf, rigidOf } from "./image";
import { setCentripetal, setRigid } from "./linear";
import { describeRound } from "./round";
import { FLAT_RANGE, ROUND_RANGE, speedOf } from "./wall";

/** How far a rounded edge stands out from its shape, at most. */
const BULGE = 0.5;

export let firstImage: usize = 0;
export let endOfImages: usize = 0;

// By axis: the lowest and highest point that the body reaches.
const EXTENTS = memory.data(6 * 8, 16);

export function openArena(address: usize, bytes: usize): void {
  resetArena(address, bytes);
  firstImage = endOfImages = address;
}

function measureExtent(body: Body, index: i32, position: f64, range: f64): void {
  v128.store(EXTENTS + 16 * <usize>index, add(extentAlong(body, index, position, BULGE), f64x2(-range, range)));
}

/** The first or last image, in periods, whose extent can reach the block. */
function imageAt(body: Body, index: i32, isLast: bool): i32 {
  const axis = axisAt(index);
  if (index == dimension || !axis.periodic || isCutAlong(body, index)) return 0;
  if (isLast) return <i32>floor((<f64>(axis.start + axis.cells) - numberAt(EXTENTS, 2 * index)) / axis.boxCells);
  return <i32>ceil((<f64>axis.start - numberAt(EXTENTS, 2 * index + 1)) / axis.boxCells);
}

/** Sets the image's position and cells along an axis. Returns whether it has any. A cell's nodes lie at i + ½ and i + 1. */
function placeAlong(image: Image, index: i32, position: f64, periods: i32): bool {
  const axis = axisAt(index);
  const shift = <f64>(periods * axis.boxCells);
  let low = max(ceil(numberAt(EXTENTS, 2 * index) + shift - 1), <f64>axis.start);
  let end = min(floor(numberAt(EXTENTS, 2 * index + 1) + shift + 0.5), <f64>(axis.start + axis.cells));
  if (index == dimension) {
    low = 0;
    end = 1;
  }
  if (end <= low) return false;
  setNumber(changetype<usize>(image), index, index == dimension ? 0 : position + shift);
  store<i32>(changetype<usize>(image) + <usize>index * 4, <i32>low, offsetof<Image>("lowX"));
  store<i32>(changetype<usize>(image) + <usize>index * 4, <i32>end, offsetof<Image>("endX"));
  return true;
}

/** The bits of ENDLESS. */
function endlessAxes(body: Body, range: f64): i32 {
  let bits = 0;
  for (let index = 0; index < dimension; index++) {
    const beyond = max(-numberAt(EXTENTS, 2 * index), numberAt(EXTENTS, 2 * index + 1) - axisAt(index).boxCells);
    if (isCutAlong(body, index) && (axisAt(index).periodic || beyond > range + BULGE)) bits |= ENDLESS << index;
  }
  return bits;
}

/** Adds the images of a body as it is aimed. `sums` is its record for the registry. */
export function addImages(body: Body, sums: usize, traits: i32): void {
  const isFlat = body.shape != 0 && hasFlatFaces(changetype<KernelShape>(body.shape));
  const range = isFlat ? FLAT_RANGE : ROUND_RANGE;
  measureExtent(body, 0, body.aimX, range);
  measureExtent(body, 1, body.aimY, range);
  measureExtent(body, 2, body.aimZ, range);
  for (let z = imageAt(body, 2, false), lastZ = imageAt(body, 2, true); z <= lastZ; z++) {
    for (let y = imageAt(body, 1, false), lastY = imageAt(body, 1, true); y <= lastY; y++) {
      for (let x = imageAt(body, 0, false), lastX = imageAt(body, 0, true); x <= lastX; x++) {
        const address = roomFor(IMAGE_BYTES);
        if (!address) return;
        const image = changetype<Image>(address);
        if (!placeAlong(image, 0, body.aimX, x) || !placeAlong(image, 1, body.aimY, y)) continue;
        if (!placeAlong(image, 2, body.aimZ, z)) continue;
        memory.copy(motionOf(image), changetype<usize>(body) + offsetof<Body>("velocityX"), 48);
        image.isFlat = isFlat;
        image.radius = body.radius;
        image.shape = body.shape;
        image.range = range;
        image.body = body;
        image.sums = sums;
        image.traits = traits | endlessAxes(body, range);
        image.speed = speedOf(image);
        setRigid(rigidOf(image), motionOf(image));
        setCentripetal(centripetalOf(image), motionOf(image));
        if (isRound(image)) describeRound(image);
        endOfImages = take(IMAGE_BYTES) + IMAGE_BYTES;
      }
    }
  }
}
