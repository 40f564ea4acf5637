// The layout of a frame. The page in the browser reads it too, so nothing here may need Node.js.
import { flagsOf, type RunLengths } from "../run-lengths.js";

export const FRAME_VERSION = 1;

/** A field's least value is stored as 0 and its greatest as this. */
export const TOP_LEVEL = 2047;
/** The stored value of a whole side of the box, of the largest radius and of the largest speed. */
export const PARTICLE_UNIT = 16384;
/** x, y, z, radius and speed. */
export const PARTICLE_COLUMNS = 5;
/** In a run with shapes these follow: the quaternion, and the two digits, to the base PARTICLE_UNIT, of 1 + the shape's index. */
export const SHAPE_COLUMNS = 6;

/** One layer of cells, as pixels. */
export interface Plane {
  /** The axes along a row of pixels and from row to row. */
  axes: [number, number];
  normal: number;
  /** The index of the cells along the normal. */
  layer: number;
  /** A pixel is the mean of this many cells each way, or of those that are left at the far edge. */
  stride: number;
  width: number;
  height: number;
}

export interface FieldRange {
  least: number;
  greatest: number;
  /** The range without its rarest values, for a colour scale. */
  bulk: [number, number];
}

export interface FrameHeader {
  formatVersion: number;
  step: number;
  time: number;
  /** The body has the fields in the order of their ranges. */
  slice?: { plane: Plane; ranges: Record<string, FieldRange> };
  /** `fixed` has the rows of the fixed bodies. Frames of the first release lack it. */
  particles: { stored: number; present: number; largestRadius: number; largestSpeed: number; fixed?: RunLengths };
  /** Present if the frame has the SHAPE_COLUMNS. `distant` has the row, x, y and z of obstacles too far out for a column. */
  shapes?: { distant: number[][] };
}

export interface FrameParticle {
  position: number[];
  radius: number;
  speed: number;
  isFixed?: boolean;
  /** Absent for a plain sphere or disc. The index is into the shapes of setup.json. */
  shaped?: { index: number; orientation: number[] };
}

export interface FrameValues {
  /** Row by row from the low corner. Empty if the frame has no slice. */
  fields: Record<string, Float32Array>;
  particles: FrameParticle[];
}

/** Takes the inflated body of a frame. */
export function decodeFrame(
  { slice, particles, shapes }: FrameHeader,
  words: Int16Array,
  box: { origin: number[]; size: number[] },
): FrameValues {
  const pixels = slice ? slice.plane.width * slice.plane.height : 0;
  const fields = Object.entries(slice?.ranges ?? {}).map(([name, { least, greatest }], index) => {
    const values = new Float32Array(pixels);
    for (let pixel = 0, level = 0; pixel < pixels; pixel++) {
      level += words[index * pixels + pixel];
      values[pixel] = least + (level / TOP_LEVEL) * (greatest - least);
    }
    return [name, values];
  });
  const share = (column: number, row: number): number =>
    words[fields.length * pixels + column * particles.stored + row] / PARTICLE_UNIT;
  const distant = new Map(shapes?.distant.map(([row, ...position]) => [row, position]));
  const fixed = flagsOf(particles.fixed ?? []);
  const shapedAt = (row: number): Pick<FrameParticle, "shaped"> => {
    const [w, x, y, z, low, high] = Array.from({ length: SHAPE_COLUMNS }, (_, column) =>
      share(PARTICLE_COLUMNS + column, row),
    );
    const index = PARTICLE_UNIT * (low + PARTICLE_UNIT * high) - 1;
    const length = Math.hypot(w, x, y, z);
    return index < 0 ? {} : { shaped: { index, orientation: [w, x, y, z].map((part) => part / length) } };
  };
  return {
    fields: Object.fromEntries(fields),
    particles: Array.from({ length: particles.stored }, (_, row) => ({
      position: distant.get(row) ?? [0, 1, 2].map((axis) => box.origin[axis] + share(axis, row) * box.size[axis]),
      radius: share(3, row) * particles.largestRadius,
      speed: share(4, row) * particles.largestSpeed,
      ...(fixed[row] && { isFixed: true }),
      ...(shapes && shapedAt(row)),
    })),
  };
}
