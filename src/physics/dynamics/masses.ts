import { wholePower } from "../../math/arithmetic.js";
import type { Bodies } from "../bodies/bodies.js";
import type { BodyRule } from "./body-rule.js";

/** By id: the volume of all of the body's markers, in cells, and the mass of FluidResponse. */
export function massesOf(bodies: Bodies, method: BodyRule): Record<"markerVolumes" | "masses", Float64Array> {
  const { domain } = bodies.surroundings;
  const { spacing, dimension } = domain;
  const { list, indices } = bodies.kinds;
  const { displaced, markers } = method.addedMass;
  const markerVolumes = new Float64Array(bodies.count);
  const masses = new Float64Array(bodies.count).fill(Number.POSITIVE_INFINITY);
  for (let id = 0; id < bodies.count; id++) {
    markerVolumes[id] = method.markers?.layOut(list[indices[id]], bodies.radiusOf(id) / spacing, domain).volume ?? 0;
    if (bodies.particles[id].motion !== "free") continue;
    masses[id] =
      (bodies.densityRatioOf(id) + displaced) * bodies.volumeOf(id) +
      markers * markerVolumes[id] * wholePower(spacing, dimension);
  }
  return { markerVolumes, masses };
}
