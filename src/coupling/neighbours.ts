import type { Bodies } from "../bodies/bodies.js";
import { Pair, type Pairs } from "../contact/pairs.js";
import { NEIGHBOUR_LENGTH } from "./records.js";
import { RETRACTION } from "./shell.js";

/** Markers of two bodies closer than this many cells would ask the same grid points for different velocities. */
const CLEARANCE = 1.25;

/** For each body, the spheres in which its markers are switched off: x, y and z from its centre, and a radius, in cells. */
export class Neighbours {
  values: Float64Array = new Float64Array(0);
  /** Those of a body run from starts[id] to starts[id + 1], counted in spheres. */
  readonly starts: Int32Array;

  constructor(private readonly bodies: Bodies) {
    this.starts = new Int32Array(bodies.count + 2);
  }

  update(pairs: Pairs): void {
    const { starts, bodies } = this;
    const { records } = pairs;
    const { spacing, dimension } = bodies.surroundings.domain;
    const margin = CLEARANCE - RETRACTION[dimension];
    const widestGap = (margin - RETRACTION[dimension]) * spacing;
    const clashes = (at: number): boolean => records[at + Pair.second] >= 0 && records[at + Pair.gap] < widestGap;
    starts.fill(0);
    for (let at = 0; at < pairs.end; at += Pair.length) {
      if (!clashes(at)) continue;
      starts[records[at + Pair.first] + 2]++;
      starts[records[at + Pair.second] + 2]++;
    }
    for (let id = 2; id < starts.length; id++) starts[id] += starts[id - 1];
    const length = NEIGHBOUR_LENGTH * starts[starts.length - 1];
    if (length > this.values.length) this.values = new Float64Array(2 * length);
    for (let at = 0; at < pairs.end; at += Pair.length) {
      if (!clashes(at)) continue;
      for (let side = 0; side < 2; side++) {
        const own = records[at + Pair.first + side] | 0;
        const otherRadius = bodies.radiusOf(records[at + Pair.second - side] | 0);
        const distance = ((2 * side - 1) * (bodies.radiusOf(own) + otherRadius + records[at + Pair.gap])) / spacing;
        const to = NEIGHBOUR_LENGTH * starts[own + 1]++;
        for (let axis = 0; axis < 3; axis++) this.values[to + axis] = distance * records[at + Pair.normal + axis];
        this.values[to + 3] = otherRadius / spacing + margin;
      }
    }
  }
}
