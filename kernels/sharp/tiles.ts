// Sorts the images by the planes of tiles that they may reach. Within each they keep their order.
import { axisAt } from "../block";
import { take, takeLines } from "./arena";
import { endOf, IMAGE_BYTES, Image, lowOf } from "./image";
import { endOfImages, firstImage } from "./images";
import { COLUMNS, ROWS } from "./section";

/** One plane of a tile. */
@unmanaged
export class Layer {
  /** Its Members. */
  members: usize;
  endOfMembers: usize;
  /** No component has more pairs in it, counted once for each image. */
  mostPairs: u64;
}

/** An image in a Layer, and what has been traced of it for the present component. */
@unmanaged
export class Member {
  image: Image;
  runs: usize;
  endOfRuns: usize;
  distances: usize;
  /** How many of its pairs are in no Slice yet. */
  unlisted: usize;
}

export const MEMBER_BYTES: usize = offsetof<Member>();

let layers: usize = 0;

/** The largest `mostPairs`. */
export let mostPairsOfLayers: u64 = 0;

// @inline
function widthOf(axis: i32): i32 {
  return axis == 0 ? COLUMNS : ROWS;
}

// @inline
export function tilesAlong(axis: i32): i32 {
  return (axisAt(axis).cells + widthOf(axis) - 1) / widthOf(axis);
}

// @inline
export function layerAt(tileX: i32, tileY: i32, plane: i32): Layer {
  const index = (tileY * tilesAlong(0) + tileX) * axisAt(2).cells + plane;
  return changetype<Layer>(layers + <usize>index * offsetof<Layer>());
}

/** How many of the image's cells lie in a tile, along an axis. */
// @inline
function spanOf(image: Image, axis: i32, tile: i32): i32 {
  const start = axisAt(axis).start + tile * widthOf(axis);
  return min(endOf(image, axis), start + widthOf(axis)) - max(lowOf(image, axis), start);
}

/** Until the Layers have room for their Members, this only counts them. */
function joinLayers(image: Image, hasRoom: bool): void {
  for (let tileY = (image.lowY - axisAt(1).start) / ROWS; spanOf(image, 1, tileY) > 0; tileY++) {
    for (let tileX = (image.lowX - axisAt(0).start) / COLUMNS; spanOf(image, 0, tileX) > 0; tileX++) {
      const pairs = spanOf(image, 1, tileY) * (spanOf(image, 0, tileX) / 2 + 1);
      for (let plane = image.lowZ; plane < image.endZ; plane++) {
        const layer = layerAt(tileX, tileY, plane - axisAt(2).start);
        if (hasRoom) changetype<Member>(layer.endOfMembers).image = image;
        else layer.mostPairs += pairs;
        layer.endOfMembers += MEMBER_BYTES;
      }
    }
  }
}

/** Returns whether the arena had room. */
export function sortIntoLayers(): bool {
  const bytes = <usize>(tilesAlong(0) * tilesAlong(1) * axisAt(2).cells) * offsetof<Layer>();
  layers = takeLines(bytes);
  if (!layers) return false;
  memory.fill(layers, 0, bytes);
  for (let at = firstImage; at < endOfImages; at += IMAGE_BYTES) joinLayers(changetype<Image>(at), false);
  mostPairsOfLayers = 0;
  for (let at = layers; at < layers + bytes; at += offsetof<Layer>()) {
    const layer = changetype<Layer>(at);
    layer.members = layer.endOfMembers = take(layer.endOfMembers);
    if (!layer.members) return false;
    mostPairsOfLayers = max(mostPairsOfLayers, layer.mostPairs);
  }
  for (let at = firstImage; at < endOfImages; at += IMAGE_BYTES) joinLayers(changetype<Image>(at), true);
  return true;
}
