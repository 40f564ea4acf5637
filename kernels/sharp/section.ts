// The walls are worked on in the order of the grid, not body by body. A Section is one component's nodes in one plane
// of a tile of the block. All that its bodies read, and all that they share, then stays in cache until it is done.
//
// Nodes come in pairs, the first in an even column. A Section lists its pairs by their places, in 16 bits: the column
// within the tile, and then the row. So the later passes have no branch to mispredict, which rows as short as a
// particle's would cost. Each place has two values: h²∇²u until the walls have acted, and then the weight w.
import { Image } from "./image";

/** The size of a tile. */
export const COLUMNS = 256;
export const ROWS = 64;

export const PLACE_BYTES: usize = 2;

@unmanaged
export class Section {
  next: Section;
  component: i32;
  /** Within the block: its first node, and the end of those that the coupling may change. */
  column: i32;
  row: i32;
  plane: i32;
  endColumn: i32;
  endRow: i32;
  /** Of the first node, within a field. */
  offset: usize;
  /** The places of the pairs that are shared, once each. Those of the Slices follow, lone before shared. */
  places: usize;
  lonePlaces: usize;
  sharedPlaces: usize;
  endOfPlaces: usize;
  values: usize;
  /** The Slices whose pairs no other image reaches, and then the others. */
  slices: usize;
  sharedSlices: usize;
  endOfSlices: usize;
  /** Whether any of its images may overlap others. */
  hasOverlaps: bool;
}

export const SECTION_BYTES: usize = 80;

/** Some of one image's pairs in a Section, either all lone or all shared. */
@unmanaged
export class Slice {
  /** The arm from the image to the plane. */
  z: f64;
  image: Image;
  places: usize;
  endOfPlaces: usize;
  /** From the surface, for an image that is not round. */
  distances: usize;
  /** Its Nodes, while the walls act. */
  nodes: usize;
}

export const SLICE_BYTES: usize = 32;

/** The most pairs of a Slice or a batch, so that their Nodes stay in the nearest cache. */
export const MOST_PAIRS: usize = 96;

// @inline
export function pairsOf(slice: Slice): usize {
  return (slice.endOfPlaces - slice.places) / PLACE_BYTES;
}

/** The address of the values that go with the place at this address. */
// @inline
export function valuesOf(section: Section, place: usize): usize {
  return section.values + (place - section.places) * (16 / PLACE_BYTES);
}

// @inline
export function columnAt(place: usize): usize {
  return <usize>load<u8>(place);
}

// @inline
export function rowAt(place: usize): usize {
  return <usize>load<u8>(place, 1);
}

/** In a field, from the Section's first node. */
// @inline
export function offsetAt(place: usize, rowStride: usize): usize {
  return rowAt(place) * rowStride + (columnAt(place) << 3);
}
