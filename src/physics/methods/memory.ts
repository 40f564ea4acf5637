import { type Domain, product } from "../../grid/domain.js";
import { kindsOf, responds } from "../bodies/kinds.js";
import { type Particle, reachOf } from "../bodies/particle.js";
import { layerBytes } from "../coupling/fractions/patch.js";
import { bandOf, RAMP } from "../coupling/fractions/profile.js";
import { heldBytes } from "../coupling/held-body.js";
import { NO_MARKERS } from "../coupling/markers/marker-set.js";
import { wallBytes } from "../coupling/sharp/walls.js";
import { methodOf } from "./index.js";
import type { CouplingSettings } from "./settings.js";

/** About what the markers, patches and walls of all bodies take, if each is held once. */
export function couplingBytes(particles: readonly Particle[], domain: Domain, settings: CouplingSettings): number {
  const { markers, profile, isSharp } = methodOf(settings);
  const { list, indices } = kindsOf(particles, domain);
  let bytes = 0;
  for (const [id, particle] of particles.entries()) {
    const kind = list[indices[id]];
    const radius = particle.diameter / (2 * domain.spacing);
    bytes += heldBytes(markers?.layOut(kind, radius, domain) ?? NO_MARKERS);
    if (isSharp) bytes += wallBytes(kind, radius, product(domain.cells), domain.dimension);
    if (isSharp || (!profile && !kind.shape)) continue;
    const layer = layerBytes(kind, reachOf(particle) / domain.spacing, bandOf(profile ?? RAMP), domain, domain.cells);
    bytes += (responds(kind) ? 2 : 1) * domain.dimension * layer;
  }
  return bytes;
}
