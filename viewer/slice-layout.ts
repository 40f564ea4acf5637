import { AXIS_NAMES, type Domain } from "../src/grid/domain.js";
import type { Plane } from "../src/output/frames/frame-format.js";
import { type Axis, FOOT_ROOM, overhangOf, type Range, roomOf, TOP_ROOM } from "./axes.js";
import { type PictureLayout, TALLEST } from "./picture.js";

/** A side that would be shorter is stretched to this, or nothing could be seen of it. */
const THINNEST = 24;

export interface SliceSize {
  layout: PictureLayout;
  /** Of the plane alone. */
  height: number;
  /** The scale across over the scale up. */
  distortion: number;
}

/** The largest picture of a plane, with its axes, that a width has room for. */
export function fitSlice({ origin, size }: Domain, axes: Plane["axes"], room: number): SliceSize {
  const ranges = axes.map((axis): Range => [origin[axis], origin[axis] + size[axis]]) as [Range, Range];
  const x: Axis = { title: AXIS_NAMES[axes[0]], side: "bottom" };
  const y: Axis = { title: AXIS_NAMES[axes[1]], side: "left" };
  const [across, up] = axes.map((axis) => size[axis]);
  const end = overhangOf(x, ranges[0]);
  // A shorter axis has fewer ticks, and their labels are no longer.
  const zoom = Math.min((room - Math.max(end, roomOf(y, ranges[1], TALLEST)) - end) / across, TALLEST / up);
  const [width, height] = [across, up].map((side) => Math.max(THINNEST, Math.floor(zoom * side + 1e-6)));
  const side = roomOf(y, ranges[1], height);
  const left = Math.max(0, end - side);
  return {
    layout: {
      width: left + side + width + end,
      height: TOP_ROOM + height + FOOT_ROOM,
      padding: [TOP_ROOM, end, 0, left],
      x,
      y,
      ranges,
    },
    height,
    distortion: Math.max(THINNEST / across, zoom) / Math.max(THINNEST / up, zoom),
  };
}
