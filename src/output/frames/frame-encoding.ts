import { deflateSync } from "node:zlib";
import { bytesOf } from "../folder/files.js";
import { runsOf } from "../run-lengths.js";
import {
  type FieldRange,
  FRAME_VERSION,
  type FrameHeader,
  type FrameParticle,
  PARTICLE_COLUMNS,
  PARTICLE_UNIT,
  type Plane,
  SHAPE_COLUMNS,
  TOP_LEVEL,
} from "./frame-format.js";

export interface FrameContent {
  step: number;
  time: number;
  box: { origin: number[]; size: number[] };
  slice?: { plane: Plane; fields: Record<string, Float64Array> };
  particles: FrameParticle[];
  /** How many particles the run has, of which a frame may hold only some. */
  present: number;
}

export interface Frame {
  header: FrameHeader;
  body: Buffer;
}

/** The share of the pixels at each end that the bulk of a range leaves out. */
const RARE_SHARE = 0.002;

/** Stores each level as its difference from the one before, which is small and so deflates well. */
function quantise(values: Float64Array, target: Int16Array): FieldRange {
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (!Number.isFinite(values[pixel])) continue;
    least = Math.min(least, values[pixel]);
    greatest = Math.max(greatest, values[pixel]);
  }
  if (least > greatest) least = greatest = 0;
  const quantum = (greatest - least) / TOP_LEVEL;
  const counts = new Int32Array(TOP_LEVEL + 1);
  for (let pixel = 0, before = 0; pixel < values.length; pixel++) {
    const level = ((values[pixel] - least) / quantum + 0.5) | 0;
    target[pixel] = level - before;
    counts[level]++;
    before = level;
  }
  const endOfBulk = (start: number, direction: number): number => {
    let level = start;
    for (let seen = counts[level]; seen <= RARE_SHARE * values.length; seen += counts[level]) level += direction;
    return least + level * quantum;
  };
  return { least, greatest, bulk: [endOfBulk(0, 1), endOfBulk(TOP_LEVEL, -1)] };
}

export function encodeFrame({ step, time, box, slice, particles, present }: FrameContent): Frame {
  const pixels = slice ? slice.plane.width * slice.plane.height : 0;
  const fields = Object.entries(slice?.fields ?? {});
  const stored = particles.length;
  const shapes: FrameHeader["shapes"] = particles.some(({ shaped }) => shaped) ? { distant: [] } : undefined;
  const words = new Int16Array(fields.length * pixels + (PARTICLE_COLUMNS + (shapes ? SHAPE_COLUMNS : 0)) * stored);
  const ranges = fields.map(([name, values], index) => [name, quantise(values, words.subarray(index * pixels))]);
  const largestRadius = particles.reduce((most, particle) => Math.max(most, particle.radius), 0);
  const largestSpeed = particles.reduce((most, particle) => Math.max(most, particle.speed), 0);
  const columns = words.subarray(fields.length * pixels);
  const store = (column: number, row: number, share: number): void => {
    columns[column * stored + row] = Math.round(PARTICLE_UNIT * Math.max(-1, Math.min(share, 1.99)));
  };
  for (const [row, particle] of particles.entries()) {
    for (let axis = 0; axis < 3; axis++)
      store(axis, row, (particle.position[axis] - box.origin[axis]) / box.size[axis]);
    store(3, row, particle.radius / largestRadius);
    // A colour needs no more than 256 speeds, and the rest would not deflate.
    store(4, row, Math.round((256 * particle.speed) / largestSpeed) / 256);
    if (!particle.shaped) continue;
    const { index, orientation } = particle.shaped;
    const digits = [(index + 1) % PARTICLE_UNIT, Math.floor((index + 1) / PARTICLE_UNIT)];
    for (const [column, share] of [...orientation, ...digits.map((digit) => digit / PARTICLE_UNIT)].entries())
      store(PARTICLE_COLUMNS + column, row, share);
    const isDistant = particle.position.some(
      (at, axis) => at < box.origin[axis] - box.size[axis] || at > box.origin[axis] + 1.99 * box.size[axis],
    );
    if (isDistant) shapes?.distant.push([row, ...particle.position]);
  }
  const header: FrameHeader = {
    formatVersion: FRAME_VERSION,
    step,
    time,
    slice: slice && { plane: slice.plane, ranges: Object.fromEntries(ranges) },
    particles: { stored, present, largestRadius, largestSpeed, fixed: runsOf(particles.map(({ isFixed }) => isFixed)) },
    shapes,
  };
  return { header, body: deflateSync(bytesOf(words), { level: 1 }) };
}

export function frameFile({ header, body }: Frame): Buffer {
  return Buffer.concat([Buffer.from(`${JSON.stringify({ ...header, bytes: body.length })}\n`), body]);
}

/** undefined for a file that a power cut has left short, or that a later Silt wrote. */
export function parseFrame(file: Buffer): Frame | undefined {
  const bodyStart = file.indexOf("\n") + 1;
  try {
    const { bytes, ...header }: FrameHeader & { bytes: number } = JSON.parse(file.toString("utf8", 0, bodyStart));
    const isSound = header.formatVersion === FRAME_VERSION && bytes === file.length - bodyStart;
    return isSound ? { header, body: file.subarray(bodyStart) } : undefined;
  } catch {
    return undefined;
  }
}
