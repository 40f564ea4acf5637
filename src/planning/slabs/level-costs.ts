// What each level of cells across the slab axis costs in a step.

import type { Case } from "../../case/case.js";
import { wrapped } from "../../geometry/neighbours/periodic-images.js";
import { type Domain, product } from "../../grid/domain.js";
import { cube } from "../../math/arithmetic.js";
import { reachOf } from "../../physics/bodies/particle.js";
import { Body, bodyVolume, presentIn } from "../../physics/bodies/state.js";
import { cellSeconds, contactsAt, couplingCost, motionSeconds, NEAR, PACKED } from "../unit-costs.js";

/** The level at a height in cells: its image in a periodic box, and otherwise the nearest. */
function levelAt({ cells, periodic, dimension }: Domain, height: number): number {
  const [level, levels] = [Math.floor(height), cells[dimension - 1]];
  return periodic[dimension - 1] ? wrapped(level, 0, levels) : Math.max(0, Math.min(level, levels - 1));
}

/** Visits the levels that a ball cuts, with its share in each. What lies beyond a wall counts for those inside. */
function spread(domain: Domain, centre: number, radius: number, visit: (level: number, share: number) => void): void {
  const axis = domain.dimension - 1;
  const within = (height: number): number =>
    domain.periodic[axis] ? height : Math.max(0, Math.min(height, domain.cells[axis]));
  const [low, high] = [within(centre - radius), within(centre + radius)];
  // ∫ (1 − s²) ds, with s in radii from the centre. That is near enough for a disc too.
  const below = (height: number): number => (height - centre) / radius - cube((height - centre) / radius) / 3;
  const whole = below(high) - below(low);
  for (let level = Math.floor(low); level < high && whole > 0; level++)
    visit(levelAt(domain, level), (below(Math.min(level + 1, high)) - below(Math.max(level, low))) / whole);
}

/** In seconds. A body's coupling falls on the levels that it covers, and its motion on the level of its centre. */
export function levelCosts(definition: Case, records: Float64Array, isImplicit: boolean): Float64Array {
  const { domain, particles } = definition;
  const { dimension, spacing } = domain;
  const axis = dimension - 1;
  const levels = domain.cells[axis];
  const area = product(domain.cells) / levels;
  const present = presentIn(records);
  const centreOf = (id: number): number =>
    (records[id * Body.length + Body.position + axis] - domain.origin[axis]) / spacing;

  const [coupling, shared, solid] = [0, 1, 2].map(() => new Float64Array(levels));
  for (const id of present) {
    const { seconds, sharedCells } = couplingCost(definition, id);
    const { obstacle, diameter } = particles[id];
    const volume = obstacle ? 0 : bodyVolume(dimension, diameter / (2 * spacing));
    const add = (level: number, share: number): void => {
      coupling[level] += share * seconds;
      shared[level] += (share * sharedCells) / area;
      solid[level] += (share * volume) / area;
    };
    // An obstacle's reach says little of where it lies along one axis.
    if (obstacle) for (let level = 0; level < levels; level++) add(level, 1 / levels);
    else spread(domain, centreOf(id), reachOf(particles[id]) / spacing + NEAR, add);
  }

  const flow = area * cellSeconds(domain, isImplicit);
  const costs = coupling.map((seconds, level) => flow + seconds * (1 + shared[level]));
  const obstacles = particles.filter(({ obstacle }) => obstacle).length;
  for (const id of present) {
    const level = levelAt(domain, centreOf(id));
    const contacts = contactsAt(domain, particles[id].diameter, Math.min(solid[level], PACKED[dimension]));
    costs[level] += motionSeconds(definition, particles[id], contacts, obstacles);
  }
  return costs;
}
