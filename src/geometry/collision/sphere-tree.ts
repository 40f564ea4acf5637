// A tree of spheres, which stay as they are when a body turns. It is not built on the box tree, which is made whole at
// once and cuts elsewhere: the order of the leaves here is that of the flat faces, and so of the sums over their films.

import { square } from "../../math/arithmetic.js";
import { Vector } from "../vector.js";
import type { Feature } from "./feature.js";

/** A surface's features, each of which is made only when it is asked for. */
export interface Features {
  /** Four numbers for each: its centre and its radius. */
  spheres: Float64Array;
  at(index: number): Feature;
}

export function featuresOf(features: Feature[]): Features {
  const spheres = Float64Array.from(features.flatMap(({ centre, radius }) => [centre.x, centre.y, centre.z, radius]));
  return { spheres, at: (index) => features[index] };
}

/** Up to this many features are halved by count. More are cut in the middle of their box, which needs no sorting. */
const MOST_SORTED = 40_000;

const scratch = new Vector();

/**
 * A sphere around some features. A leaf has one feature, and any other node two children. Those are made when they are
 * first visited, so a large mesh costs little where nothing comes near it.
 */
export class SphereNode {
  readonly centre: Vector;
  readonly radius: number;
  readonly feature: Feature | undefined;
  /** A leaf's place among its surface's features. */
  readonly index: number;
  private halves: SphereNode[] | undefined;
  private readonly widest: number;

  /** `indices` are those of its features. Its children reorder them. */
  constructor(
    private readonly features: Features,
    private readonly indices: Int32Array,
  ) {
    const { spheres } = features;
    this.index = indices.length === 1 ? indices[0] : -1;
    this.feature = this.index < 0 ? undefined : features.at(this.index);
    this.halves = this.feature && [];
    this.centre = this.feature?.centre ?? new Vector();
    this.radius = this.feature?.radius ?? 0;
    this.widest = 0;
    if (this.feature) return;
    const ranges = [0, 1, 2].map((axis) => rangeOf(spheres, indices, axis));
    const widths = ranges.map(([least, most]) => most - least);
    this.centre = Vector.of(widths.map((width, axis) => ranges[axis][1] - width / 2));
    this.widest = widths.indexOf(Math.max(...widths));
    this.radius = radiusAbout(this.centre, spheres, indices);
  }

  get children(): SphereNode[] {
    this.halves ??= this.split();
    return this.halves;
  }

  private split(): SphereNode[] {
    const { features, indices, widest } = this;
    const { spheres } = features;
    let cut = indices.length > MOST_SORTED ? partition(spheres, indices, widest, this.centre.along(widest)) : 0;
    if (cut === 0 || cut === indices.length) {
      indices.sort((first, second) => spheres[4 * first + widest] - spheres[4 * second + widest]);
      cut = indices.length >> 1;
    }
    return [new SphereNode(features, indices.subarray(0, cut)), new SphereNode(features, indices.subarray(cut))];
  }
}

function rangeOf(spheres: Float64Array, indices: Int32Array, axis: number): [number, number] {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let at = 0; at < indices.length; at++) {
    least = Math.min(least, spheres[4 * indices[at] + axis]);
    most = Math.max(most, spheres[4 * indices[at] + axis]);
  }
  return [least, most];
}

function radiusAbout(centre: Vector, spheres: Float64Array, indices: Int32Array): number {
  let radius = 0;
  for (let at = 0; at < indices.length; at++)
    radius = Math.max(radius, scratch.read(spheres, 4 * indices[at]).distanceTo(centre) + spheres[4 * indices[at] + 3]);
  return radius;
}

/** Moves to the front the features whose centres are below a level, and counts them. */
function partition(spheres: Float64Array, indices: Int32Array, axis: number, level: number): number {
  let count = 0;
  for (let at = 0; at < indices.length; at++) {
    const index = indices[at];
    if (spheres[4 * index + axis] >= level) continue;
    indices[at] = indices[count];
    indices[count++] = index;
  }
  return count;
}

export function buildSphereTree(features: Features): SphereNode {
  const indices = new Int32Array(features.spheres.length / 4).map((_, index) => index);
  return new SphereNode(features, indices);
}

/** A lower bound on the distance from a leaf's plane or hollow to a point in its axes. It says nothing of others. */
export function clearance({ feature }: SphereNode, point: Vector): number {
  if (feature?.form === "plane") return feature.direction.dot(point) - feature.direction.dot(feature.centre);
  if (!feature?.squares || !feature.isHollow) return Number.NEGATIVE_INFINITY;
  let level = 0;
  let least = Number.POSITIVE_INFINITY;
  for (let axis = 0; axis < 3; axis++) {
    const squared = feature.squares.along(axis);
    if (squared === 0) continue;
    level += square(point.along(axis) - feature.centre.along(axis)) / squared;
    least = Math.min(least, squared);
  }
  return (1 - Math.sqrt(level)) * Math.sqrt(least);
}
