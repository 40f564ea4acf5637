import { DivergedError } from "../../errors.js";
import { nearestImage, periodsOf } from "../../geometry/neighbours/periodic-images.js";
import type { Peers } from "../../grid/block.js";
import type { Bodies, Portion } from "../bodies/bodies.js";
import { Body } from "../bodies/state.js";
import { ContactBody } from "../contact/contact-body.js";
import { Dashpot } from "../contact/films/dashpots.js";
import type { FluidResponse } from "../contact/fluid-response.js";
import { Pair, type Pairs } from "../contact/pairs.js";
import type { Sharing, SubStepSharing } from "../contact/sharing.js";
import { SpherePair, type SubStepSystem } from "../contact/sub-step-system.js";
import { Borders } from "./borders.js";
import { solveAcrossShards } from "./crossing-films.js";
import type { Dealer } from "./dealing.js";
import type { ShardPlan } from "./plan.js";

/** In each round of `takeLargest` a shard hears from one fewer than this many others. */
const RADIX = 4;

/** From the position to the orientation. */
const MOTION_LENGTH = Body.orientation + 4;

/** Keeps one portion's ghosts equal to their originals through a step. */
export class Ghosts implements Sharing {
  private readonly shard: number;
  private borders!: Borders;
  /** The positions as the step began. */
  private readonly starts: Float64Array;

  constructor(
    private readonly bodies: Bodies,
    private readonly plan: ShardPlan,
    private readonly peers: Peers,
  ) {
    this.shard = (bodies.portion as Portion).shard;
    this.starts = new Float64Array(3 * bodies.count);
  }

  /** Once the bodies have been dealt. */
  begin(dealer: Dealer): void {
    const { bodies, starts } = this;
    const borders = new Borders(bodies);
    for (let id = 0; id < bodies.count; id++) {
      for (let axis = 0; axis < 3; axis++)
        starts[3 * id + axis] = bodies.records[id * Body.length + Body.position + axis];
      if (bodies.isObstacle(id)) continue;
      if (!bodies.isOwn(id)) borders.addGhost(id);
      else for (const shard of dealer.sharersOf(bodies, id)) if (shard !== this.shard) borders.addOwn(id, shard);
    }
    this.borders = borders;
  }

  /** A body that went further than this many cells in the step could meet one that this shard knows nothing of. */
  checkTravel(cells: number): void {
    const { bodies, starts } = this;
    const { domain } = bodies.surroundings;
    const periods = periodsOf(domain);
    for (let id = 0; id < bodies.count; id++) {
      for (let axis = 0; axis < 3 && bodies.isOwn(id); axis++) {
        const moved = bodies.records[id * Body.length + Body.position + axis] - starts[3 * id + axis];
        if (Math.abs(nearestImage(moved, periods[axis])) > cells * domain.spacing)
          throw new DivergedError(`particle ${bodies.caseIdOf(id)} has moved more than ${cells} cells within the step`);
      }
    }
  }

  shareMotion(): Promise<void> {
    const motion = { values: this.bodies.records, start: 0, stride: Body.length, length: MOTION_LENGTH };
    return this.borders.exchange(this.peers, "motion", [motion]);
  }

  /** A dissemination: after each round a shard has heard, at first or second hand, of RADIX times as many. */
  async takeLargest(values: number[]): Promise<void> {
    const { shard, peers } = this;
    const count = this.plan.layout.blockCount;
    for (let stride = 1; stride < count; stride *= RADIX) {
      const end = Math.min(RADIX * stride, count);
      for (let step = stride; step < end; step += stride)
        peers.send((shard + step) % count, "largest", Float64Array.from(values));
      for (let step = stride; step < end; step += stride) {
        const others = await peers.receive((shard + count - step) % count, "largest");
        for (const [index, value] of others.entries()) values[index] = Math.max(values[index], value);
      }
    }
  }

  shareResponses({ records, end }: Pairs, fluid: FluidResponse, counts: Int32Array): Promise<void> {
    const borders = new Borders(this.bodies);
    for (let at = 0; at < end; at += Pair.length)
      borders.addPair(records[at + Pair.first] | 0, records[at + Pair.second] | 0);
    return borders.close().exchange(this.peers, "responses", [
      { values: fluid.mobilities, start: 0, stride: 36, length: 36 },
      { values: fluid.accelerations, start: 0, stride: 6, length: 6 },
      { values: counts, start: 0, stride: 1, length: 1 },
    ]);
  }

  link(system: SubStepSystem, offsetOf: Int32Array): SubStepSharing | undefined {
    const { bodies, peers } = this;
    const { bodies: states, pairs, pairsEnd, shapePairs, films } = system;
    const idAt = (body: number): number => states[body + ContactBody.id] | 0;
    const borders = new Borders(bodies);
    for (let at = 0; at < pairsEnd; at += SpherePair.length)
      borders.addPair(pairs[at + SpherePair.first] | 0, pairs[at + SpherePair.second] | 0);
    for (const { firstId, secondId } of shapePairs) borders.addPair(firstId, secondId);
    for (const { values, end } of [films.steady, films.steadyStiff]) {
      for (let at = 0; at < end; at += Dashpot.length)
        borders.addPair(idAt(values[at + Dashpot.firstBody]), idAt(values[at + Dashpot.secondBody]));
    }
    if (borders.isEmpty) return undefined;
    borders.close((id) => offsetOf[id]);
    const velocities = [{ values: states, start: ContactBody.velocity, stride: 1, length: 6 }];
    const shareVelocities = (): Promise<void> => borders.exchange(peers, "velocities", velocities);
    const { crossing } = films.stiff;
    return {
      isGhost: (body) => states[body + ContactBody.isAnchor] === 0 && !bodies.isOwn(idAt(body)),
      settle: (dt) =>
        crossing.end === 0
          ? shareVelocities()
          : solveAcrossShards(crossing, states, bodies, dt, peers, this.plan.registry).then(shareVelocities),
    };
  }
}
