// What meshes and polygons take once they are loaded, and what the surfaces in a snapshot take.

import type { Case } from "../../case/case.js";
import { areaOf, facetCount } from "../../geometry/shapes/facets.js";
import { isPrimitive } from "../../geometry/shapes/primitives.js";
import { segmentsFor } from "../../geometry/surfaces/tessellation.js";
import { tableWork } from "../../physics/coupling/kernel-shapes.js";
import { MOST_SNAPSHOT_TRIANGLES } from "../../physics/measures/placed-bodies.js";
import { methodOf } from "../../physics/methods/index.js";
import type { Plan } from "../plan.js";

export interface Cost {
  seconds: number;
  bytes: number;
}

/** For each facet: a thread's copy with its tree of boxes, contact's lists, and the features that contact visits. */
const TREE: Cost = { seconds: 1.5e-6, bytes: 350 };
const LISTS: Cost = { seconds: 2e-6, bytes: 350 };
const FEATURES: Cost = { seconds: 25e-6, bytes: 3000 };
/** An exact distance, and its growth with the root of the facets. Then each point of the table, as it is rounded. */
const [QUERY, QUERY_GROWTH, TABLE_POINT] = [1e-6, 3e-8, 1e-7];
/** For each triangle of a snapshot. Those of an obstacle are cut off at the faces of the box. */
const DRAWN: Cost = { seconds: 3e-7, bytes: 130 };
const CLIPPED: Cost = { seconds: 8e-6, bytes: 900 };

/** Each thread makes its own trees and tables, at the same time as the others, and each block keeps the tables. */
export function facetedCost({ domain, particles, coupling }: Case, { threads, layout }: Plan): Cost {
  const cost = { seconds: 0, bytes: 0 };
  // A free body comes near a patch about half as wide as it is with the reach of contact.
  const patches = particles.reduce(
    (sum, { motion, diameter }) =>
      sum + (motion === "free" ? (diameter / 2 + domain.spacing) ** (domain.dimension - 1) : 0),
    0,
  );
  for (const shape of new Set(particles.map((particle) => particle.shape))) {
    if (!shape || isPrimitive(shape.outline)) continue;
    const facets = facetCount(shape.outline);
    const visited = Math.min(1, patches / areaOf(shape.outline));
    const { points, queries } = tableWork(shape, shape.outline, domain.spacing, methodOf(coupling));
    cost.seconds += facets * (TREE.seconds + LISTS.seconds + visited * FEATURES.seconds);
    cost.seconds += queries * (QUERY + QUERY_GROWTH * Math.sqrt(facets)) + points * TABLE_POINT;
    cost.bytes += facets * (threads * TREE.bytes + LISTS.bytes + visited * FEATURES.bytes);
    cost.bytes += Float32Array.BYTES_PER_ELEMENT * points * (2 * threads + layout.blockCount);
  }
  return cost;
}

export function surfacesCost({ domain, particles }: Case): Cost {
  if (!particles.some(({ shape }) => shape)) return { seconds: 0, bytes: 0 };
  const segments = segmentsFor(particles.length);
  let [round, drawn, clipped] = [0, 0, 0];
  for (const { shape, obstacle } of particles) {
    if (shape && !isPrimitive(shape.outline)) {
      if (obstacle) clipped += facetCount(shape.outline);
      else drawn += facetCount(shape.outline);
    } else if (shape?.outline.kind === "box") round += 16;
    else round += segments * (domain.dimension === 2 ? 1 : shape?.outline.kind === "cylinder" ? 4 : segments);
  }
  drawn = round + Math.min(drawn, MOST_SNAPSHOT_TRIANGLES);
  return {
    seconds: drawn * DRAWN.seconds + clipped * CLIPPED.seconds,
    bytes: drawn * DRAWN.bytes + clipped * CLIPPED.bytes,
  };
}
