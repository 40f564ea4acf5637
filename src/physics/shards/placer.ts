import type { Layout } from "../../grid/layout.js";
import type { Bodies } from "../bodies/bodies.js";
import type { Kind } from "../bodies/kinds.js";
import { Body } from "../bodies/state.js";
import { type Footprint, rangeOf } from "../coupling/footprint.js";
import { Holders } from "../coupling/holders.js";
import { Placement } from "../coupling/records.js";

export const NOBODY: readonly number[] = [];

/** Puts bodies on the grid. */
export class Placer {
  /** That of the last body placed. The giver, the neighbours and the owner are the caller's to set. */
  readonly placement = new Float64Array(Placement.length);
  private readonly holders: Holders;

  constructor(layout: Layout, method: Footprint, kinds: readonly Kind[]) {
    this.holders = new Holders(layout, rangeOf(method), kinds);
  }

  /** Writes the body's Placement, and returns the blocks that hold it. */
  holdersOf(bodies: Bodies, id: number): readonly number[] {
    const { placement } = this;
    const { records, surroundings, kinds } = bodies;
    const { origin, spacing } = surroundings.domain;
    const from = id * Body.length;
    for (let axis = 0; axis < 3; axis++) {
      placement[Placement.position + axis] = (records[from + Body.position + axis] - origin[axis]) / spacing;
      placement[Placement.velocity + axis] = records[from + Body.velocity + axis];
      placement[Placement.spin + axis] = records[from + Body.spin + axis] * spacing;
    }
    for (let index = 0; index < 4; index++)
      placement[Placement.orientation + index] = records[from + Body.orientation + index];
    const { obstacle, motion } = kinds.list[kinds.indices[id]];
    if (obstacle && motion === "fixed") placement.set(obstacle.position, Placement.position);
    placement[Placement.id] = bodies.caseIdOf(id);
    placement[Placement.radius] = records[from + Body.radius] / spacing;
    placement[Placement.reach] = bodies.reachOf(id) / spacing;
    placement[Placement.kind] = kinds.indices[id];
    placement[Placement.densityRatio] = bodies.densityRatioOf(id);
    placement[Placement.present] = records[from + Body.present];
    return bodies.isPresent(id) ? this.holders.of(placement, 0) : NOBODY;
  }

  /** Those that held it at placedAt[3 id]. */
  earlierHoldersOf(bodies: Bodies, id: number, placedAt: Float64Array): readonly number[] {
    if (Number.isNaN(placedAt[3 * id])) return NOBODY;
    const reach = bodies.reachOf(id) / bodies.surroundings.domain.spacing;
    return this.holders.at(placedAt, 3 * id, reach, bodies.kinds.indices[id]);
  }
}
