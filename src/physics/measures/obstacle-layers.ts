// How much of each layer of cells obstacles and overlapping bodies fill. Their volumes do not add up, so they are sampled.

import { boundsOf } from "../../geometry/bounds.js";
import { rotationMatrix } from "../../geometry/rotation.js";
import { type Distance, primitiveShape } from "../../geometry/shapes/primitives.js";
import { solidOf } from "../../geometry/shapes/solid.js";
import { imageShifts, transformed } from "../../geometry/surfaces/body-surface.js";
import { unitTessellation } from "../../geometry/surfaces/tessellation.js";
import { dot, uphill, Vector } from "../../geometry/vector.js";
import { axesAcross, type Domain, perAxis, type Triple } from "../../grid/domain.js";
import { wholePower } from "../../math/arithmetic.js";
import type { Particle } from "../bodies/particle.js";
import type { PlacedBody } from "./placed-bodies.js";
import type { LayerShares } from "./statistics.js";

/** One periodic image of an obstacle, in units of the samples' spacing from the box's low corner. */
interface Image {
  /** Negative within the outline, as it has grown. */
  distance: Distance;
  /** The samples that it may reach. */
  start: Triple;
  end: Triple;
}

const arm = new Vector();

function sampledImages(body: PlacedBody, particle: Particle, time: number, domain: Domain, counts: Triple): Image[] {
  const { dimension, origin } = domain;
  const { inverted, growth = 0, spans } = body.shape;
  const solid = solidOf(particle.shape ?? primitiveShape({ kind: "ball", radius: particle.diameter / 2 }, dimension));
  const step = domain.size[0] / counts[0];
  const cube = unitTessellation("box", 3, 4);
  const points = Array.from(cube.points, (sign, at) => (sign < 0 ? solid.low : solid.high)[at % 3]);
  const bounds = boundsOf(transformed({ ...cube, points }, body).points);
  const margin = step + Math.abs(growth * time);
  const [low, high] = [perAxis((axis) => bounds.low[axis] - margin), perAxis((axis) => bounds.high[axis] + margin)];
  const turn = rotationMatrix(new Float64Array(9), body.orientation).map((entry) => entry * step);
  return imageShifts({ low, high }, domain, spans).map((shift) => {
    const place = (at: number, axis: number): number => (at + shift[axis] - origin[axis]) / step;
    const centre = perAxis((axis) => (axis < dimension ? place(body.position[axis], axis) - 0.5 : 0));
    const distance: Distance = (column, row, level) => {
      const { x, y, z } = arm.set(column - centre[0], row - centre[1], level - centre[2]).transformBack(turn);
      return ((inverted ? -1 : 1) * (solid.distance(x, y, z) - growth * time)) / step;
    };
    const start = perAxis((axis) => Math.max(0, Math.floor(place(low[axis], axis))));
    return { distance, start, end: perAxis((axis) => Math.min(counts[axis], Math.ceil(place(high[axis], axis)))) };
  });
}

/**
 * Raises each sample of one plane to the share of it that lies within the image too, and returns the sum of the rises.
 * Shares behind surfaces that face each other add up, and of those that face alike the larger counts. `owners` has the
 * distance that gave each sample most.
 */
function paint(
  plane: Float32Array,
  owners: Distance[],
  { distance, start, end }: Image,
  counts: Triple,
  axis: number,
  level: number,
): number {
  if (level < start[axis] || level >= end[axis]) return 0;
  const [across, up] = axesAcross(axis);
  const point = perAxis(() => level);
  const normalAt = (of: Distance): Triple => uphill(of, point, 1e-4, 3);
  let rise = 0;
  for (point[up] = start[up]; point[up] < end[up]; point[up]++) {
    for (point[across] = start[across]; point[across] < end[across]; ) {
      const found = distance(point[0], point[1], point[2]);
      const share = Math.fround(Math.max(0, Math.min(1, 0.5 - found)));
      // The surface is no nearer to the samples that follow than the distance allows.
      const run = Math.min(end[across] - point[across], Math.max(1, Math.floor(Math.abs(found) + 0.5)));
      const first = point[up] * counts[across] + point[across];
      for (let at = first; share > 0 && at < first + run; at++) {
        const before = plane[at];
        const larger = Math.max(before, share);
        const isShared = before > 0 && larger < 1;
        const facing = isShared ? (1 - dot(normalAt(distance), normalAt(owners[at]))) / 2 : 0;
        plane[at] = larger + facing * (Math.min(before + share, 1) - larger);
        rise += plane[at] - before;
        if (share > before) owners[at] = distance;
      }
      point[across] += run;
    }
  }
  return rise;
}

/** Raises the samples to the share that lies outside the hollow. */
function paintContainer(plane: Float32Array, hollow: Float32Array): number {
  let rise = 0;
  for (let at = 0; at < plane.length; at++) {
    rise += Math.max(0, 1 - hollow[at] - plane[at]);
    plane[at] = Math.max(plane[at], 1 - hollow[at]);
  }
  return rise;
}

/** By id. What two bodies share goes to the first, or to the one that is no container. */
export function obstacleLayers(
  obstacles: readonly PlacedBody[],
  { domain, particles }: { domain: Domain; particles: readonly Particle[] },
  time: number,
  axis: number,
): Map<number, LayerShares> {
  const { dimension, cells } = domain;
  const refinement = dimension === 2 ? 4 : 2;
  const counts = perAxis((each) => (each < dimension ? refinement * cells[each] : 1));
  const [across, up] = axesAcross(axis);
  const [plane, hollow] = [0, 1].map(() => new Float32Array(counts[across] * counts[up]));
  const owners = new Array<Distance>(plane.length);
  // Containers come last, since their samples have no owners.
  const sampled = obstacles
    .toSorted((first, second) => Number(!!first.shape.inverted) - Number(!!second.shape.inverted))
    .map((body) => ({
      body,
      images: sampledImages(body, particles[body.id], time, domain, counts),
      volumes: new Array<number>(cells[axis]).fill(0),
    }));
  for (let level = 0; level < counts[axis]; level++) {
    plane.fill(0);
    for (const { body, images, volumes } of sampled) {
      const target = body.shape.inverted ? hollow.fill(0) : plane;
      const within = images.reduce((sum, image) => sum + paint(target, owners, image, counts, axis, level), 0);
      const rise = body.shape.inverted ? paintContainer(plane, hollow) : within;
      volumes[Math.floor(level / refinement)] += rise / wholePower(refinement, dimension);
    }
  }
  return new Map(sampled.map(({ body, volumes }) => [body.id, { first: 0, shares: volumes, volume: 1 }]));
}
