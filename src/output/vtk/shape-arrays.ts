// What a snapshot has besides, in a run with shapes.

import { Numbering } from "../../geometry/meshes/numbering.js";
import type { Outline } from "../../geometry/shapes/shape.js";
import { bodySurface } from "../../geometry/surfaces/body-surface.js";
import { type ConvexFace, polygonsInBox } from "../../geometry/surfaces/clipping.js";
import { outlineSize } from "../../geometry/surfaces/drawn-shapes.js";
import { segmentsFor } from "../../geometry/surfaces/tessellation.js";
import { type Domain, perAxis } from "../../grid/domain.js";
import type { PlacedBody } from "../../physics/measures/placed-bodies.js";
import type { ParticleArray, PolygonData } from "./vtk-format.js";

const SHAPE_CODES: Record<Outline["kind"], number> = {
  ball: 1,
  ellipsoid: 2,
  box: 3,
  cylinder: 4,
  polygon: 5,
  mesh: 6,
};

export function shapeArrays(bodies: readonly PlacedBody[], dimension: number): ParticleArray[] {
  const codes = Int32Array.from(bodies, ({ shape, isPlain }) => (isPlain ? 0 : SHAPE_CODES[shape.outline.kind]));
  const sizes = Float64Array.from(bodies.flatMap(({ shape }) => outlineSize(shape.outline, dimension)));
  return [
    { name: "shape", components: 1, values: codes },
    { name: "size", components: 3, values: sizes },
  ];
}

interface Piece {
  points: ArrayLike<number>;
  corners: ArrayLike<number>;
  /** The number of corners of each polygon. */
  counts: number[];
}

/** Corners at one place become one point, so that ParaView can shade the surface smoothly. */
function welded(polygons: readonly ConvexFace[]): Piece {
  const known = new Numbering();
  const points: number[] = [];
  const corners = polygons.flat().map((point) => {
    const index = known.numberOf(...perAxis((axis) => Math.fround(point[axis])));
    if (3 * index === points.length) points.push(...point);
    return index;
  });
  return { points, corners, counts: polygons.map(({ length }) => length) };
}

function pieceOf(body: PlacedBody, time: number, domain: Domain, segments: number): Piece {
  const { shape } = body;
  const surface = bodySurface(shape, body, time, domain, segments);
  const { points, facets } = surface;
  // VTK draws only convex polygons rightly, so any other is split.
  if (shape.spans || shape.outline.kind === "polygon") return welded(polygonsInBox(surface, shape, domain));
  if (domain.dimension === 3) return { points, corners: facets, counts: new Array(facets.length / 3).fill(3) };
  const corners = Array.from({ length: points.length / 3 }, (_, corner) => corner);
  return { points, corners, counts: [corners.length] };
}

/** The surfaces of all bodies, plain ones too. */
export function surfaceData(bodies: readonly PlacedBody[], time: number, domain: Domain): PolygonData {
  const pieces = bodies.map((body) => pieceOf(body, time, domain, segmentsFor(bodies.length)));
  const total = (part: keyof Piece): number => pieces.reduce((sum, piece) => sum + piece[part].length, 0);
  const [positions, velocities] = [0, 1].map(() => new Float64Array(total("points")));
  const connectivity = new Int32Array(total("corners"));
  const [offsets, ids, containers] = perAxis(() => new Int32Array(total("counts")));
  let [point, corner, polygon] = [0, 0, 0];
  for (const [index, { points, corners, counts }] of pieces.entries()) {
    const { id, shape, position, velocity, spin } = bodies[index];
    for (let at = 0; at < corners.length; at++) connectivity[corner + at] = point + corners[at];
    for (const count of counts) {
      corner += count;
      offsets[polygon] = corner;
      containers[polygon] = shape.inverted ? 1 : 0;
      ids[polygon++] = id;
    }
    positions.set(points, 3 * point);
    for (let at = 0; at < points.length; at += 3, point++) {
      for (let axis = 0; axis < 3; axis++) {
        const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
        velocities[3 * point + axis] =
          velocity[axis] +
          spin[next] * (points[at + last] - position[last]) -
          spin[last] * (points[at + next] - position[next]);
      }
    }
  }
  return {
    positions,
    connectivity,
    offsets,
    pointArrays: [{ name: "velocity", components: 3, values: velocities }],
    cellArrays: [
      { name: "id", components: 1, values: ids },
      { name: "container", components: 1, values: containers },
    ],
  };
}
