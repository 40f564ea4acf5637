// Finds bodies that meet in a way that the coupling method cannot hold.

import { boxFaces, facePosition, inwardOf } from "../../grid/box-faces.js";
import { FACE_NAMES, perAxis } from "../../grid/domain.js";
import type { Bodies } from "../bodies/bodies.js";
import { moveAsOne, translateAlike } from "../bodies/common-motion.js";
import { areWithin, type BodyPair, closePairsAmong, posedShapeOf } from "../bodies/proximity.js";
import { Body, presentIn } from "../bodies/state.js";
import { Pair, type Pairs } from "../contact/pairs.js";
import { yieldingGapOf } from "../coupling/neighbours.js";
import { type FlowSettings, isShut } from "../flow/settings.js";
import { methodOf } from "./index.js";
import type { ContactKind } from "./method.js";
import type { CouplingSettings } from "./settings.js";

/** To the grid, surfaces within this many cells touch, and those that overlap by more are in each other. */
const NEAR = 0.5;

const FAULTS: Record<ContactKind, string> = {
  rigid: "lets fluid through bodies that touch or overlap",
  loose: "lets fluid through bodies that touch or overlap",
  passing: "lets fluid through bodies that move through each other",
};

/** Its findings are the text of a warning. */
export class Leaks {
  private readonly touches: readonly ContactKind[];
  /** The gaps below which bodies touch: if they move as one, and if not, so that markers may be switched off. */
  private readonly near: number;
  private readonly looseGap: number;
  private readonly walls: number[];

  constructor(
    private readonly bodies: Bodies,
    flow: FlowSettings,
    private readonly coupling: CouplingSettings,
  ) {
    const { domain } = bodies.surroundings;
    const { leaksAt = [], markers } = methodOf(coupling);
    const hasPrescribed = bodies.particles.some(({ motion }) => motion === "prescribed");
    this.touches = leaksAt.filter((touch) => touch !== "passing" || hasPrescribed);
    this.near = NEAR * domain.spacing;
    this.looseGap = Math.max(NEAR, markers ? yieldingGapOf(markers, domain.dimension) : 0) * domain.spacing;
    this.walls = boxFaces(domain).filter((face) => isShut(flow.boundaries[face]));
  }

  /** Among all bodies as they stand. */
  find(): string | undefined {
    const { bodies, touches } = this;
    if (touches.length === 0) return undefined;
    const takesFree = touches.includes("loose");
    const ids = presentIn(bodies.records).filter((id) => takesFree || bodies.particles[id].motion !== "free");
    for (const pair of closePairsAmong(bodies, ids, this.looseGap)) {
      const leak = this.between(pair, (gap) => areWithin(bodies, pair, gap));
      if (leak) return leak;
    }
    for (const id of ids) {
      for (const face of this.walls) {
        const leak = this.atWall(id, face, this.gapToWall(id, face));
        if (leak) return leak;
      }
    }
    return undefined;
  }

  /** Among the pairs that contact has listed, but for those that never move. */
  findAmong({ records, end }: Pairs): string | undefined {
    const { particles } = this.bodies;
    const takesFree = this.touches.includes("loose");
    for (let at = 0; at < end && this.touches.length > 0; at += Pair.length) {
      const found = records[at + Pair.gap];
      if (!(found < this.looseGap)) continue;
      const first = records[at + Pair.first];
      const second = records[at + Pair.second];
      let leak: string | undefined;
      if (second < 0) leak = this.atWall(first, -1 - second, found);
      else {
        const motions = [particles[first].motion, particles[second].motion];
        const isMeasured = motions.includes("free");
        if (isMeasured ? !takesFree : motions.every((motion) => motion === "fixed")) continue;
        const pair = { first, second, shift: perAxis((axis) => -records[at + Pair.shift + axis]) };
        leak = this.between(pair, (gap) => found < gap && (isMeasured || areWithin(this.bodies, pair, gap)));
      }
      if (leak) return leak;
    }
    return undefined;
  }

  private between({ first, second, shift }: BodyPair, isWithin: (gap: number) => boolean): string | undefined {
    const { bodies, touches } = this;
    const [one, other] = [bodies.caseIdOf(first), bodies.caseIdOf(second)];
    const who = first === second ? `particle ${one} and its periodic image` : `particles ${one} and ${other}`;
    if (first === second || moveAsOne(bodies, first, second, shift))
      return touches.includes("rigid") && isWithin(this.near) ? this.describe("rigid", who) : undefined;
    if (touches.includes("loose")) return isWithin(this.looseGap) ? this.describe("loose", who) : undefined;
    const isGiven = [first, second].every((id) => bodies.particles[id].motion !== "free");
    const passes = isGiven && !translateAlike(bodies, first, second) && isWithin(-this.near);
    return passes ? this.describe("passing", who) : undefined;
  }

  private atWall(id: number, face: number, gap: number): string | undefined {
    if (!(gap < this.looseGap) || !this.touches.includes("loose") || !this.walls.includes(face)) return undefined;
    return this.describe("loose", `particle ${this.bodies.caseIdOf(id)} and the face ${FACE_NAMES[face]}`);
  }

  /** An obstacle is made to seal against the faces. */
  private gapToWall(id: number, face: number): number {
    const { bodies } = this;
    if (bodies.particles[id].obstacle) return Number.POSITIVE_INFINITY;
    const extent = posedShapeOf(bodies, id)?.extentTowards(face) ?? bodies.radiusOf(id);
    const position = bodies.records[id * Body.length + Body.position + (face >> 1)];
    return inwardOf(face) * (position - facePosition(bodies.surroundings.domain, face)) - extent;
  }

  private describe(touch: ContactKind, who: string): string {
    const meeting = touch === "passing" ? "do" : "do, or nearly";
    const remedy = touch === "passing" ? "Let them touch at most." : "Use coupling.method: sharp.";
    return `${this.coupling.method} ${FAULTS[touch]}, as ${who} ${meeting}. The flow there and the loads may be far off. ${remedy}`;
  }
}
