// In a dense suspension most pairs, in most sub-steps, have one point that is clear of contact and has hardly moved, and
// at most a round film. Such a pair coasts: its gap is extrapolated and its film squeezed here, in one packed record.
// That is what ShapePair.follow and the film would do, but their objects are spread over too much memory to stay cached.

import { grown } from "../../../grid/buffers.js";
import { ContactBody } from "../contact-body.js";
import { EXPLICIT } from "../films/fast.js";
import { leadingTerm } from "../films/round.js";
import type { FilmRule } from "../films/rules.js";
import { type ShapePair, surfaceSpeed } from "./shape-pair.js";

/** Offsets into a pair's record. Most are copies of the like-named parts of the ShapePair and its ContactPoint. */
const Coast = {
  firstBody: 0,
  secondBody: 1,
  normal: 2,
  firstLever: 5,
  /** The second arm, less the difference of the positions. */
  arm: 8,
  gap: 11,
  /** The gap at which contact would act, or a film that has yet to be measured. */
  leastGap: 12,
  travel: 13,
  allowance: 14,
  extrapolatesUntil: 15,
  leading: 16,
  weaker: 17,
  roughness: 18,
  /** The share of its rate that a unit resistance stops in unit time, but for the turning of the second body. */
  mobility: 19,
  /** The film's impulse along the normal since the pair began to coast, and its moment about the second body. */
  impulse: 20,
  secondMoment: 21,
  length: 24,
} as const;

/** The pairs of a stage's sub-steps, by their place in its list. */
export class CoastingPairs {
  private records: Float64Array = new Float64Array(0);
  private readonly rules: (FilmRule | undefined)[] = [];

  /** Lets a pair coast from the next sub-step on, if it can. It must be up to date. */
  enter(index: number, pair: ShapePair, bodies: Float64Array, dt: number): void {
    if (pair.points.length !== 1) return;
    const { film, firstBody, secondBody } = pair;
    // It would not pay for less than two sub-steps.
    if (pair.travel + 2 * dt * surfaceSpeed(bodies, firstBody, secondBody) >= pair.extrapolatesUntil) return;
    const point = pair.points[0];
    const roughness = film?.steadyRoughness?.();
    const leastGap = film && roughness === undefined ? Math.max(pair.range, film.rule.range) : pair.range;
    if (point.gap - Math.max(0, dt * point.opening) <= leastGap) return;
    const at = index * Coast.length;
    this.records = grown(this.records, at + Coast.length);
    while (this.rules.length < index) this.rules.push(undefined);
    this.rules[index] = roughness !== undefined && point.leading > 0 ? film?.rule : undefined;
    const { records } = this;
    records[at + Coast.firstBody] = firstBody;
    records[at + Coast.secondBody] = secondBody;
    point.normal.write(records, at + Coast.normal);
    point.firstLever.write(records, at + Coast.firstLever);
    point.firstArm.write(records, at + Coast.arm);
    point.shift.addTo(records, at + Coast.arm, 1);
    records[at + Coast.gap] = point.gap;
    records[at + Coast.leastGap] = leastGap;
    records[at + Coast.travel] = pair.travel;
    records[at + Coast.allowance] = pair.allowance;
    records[at + Coast.extrapolatesUntil] = pair.extrapolatesUntil;
    records[at + Coast.leading] = point.leading;
    records[at + Coast.weaker] = point.weaker;
    records[at + Coast.roughness] = roughness ?? 0;
    records[at + Coast.mobility] =
      bodies[firstBody + ContactBody.maxMobility] +
      bodies[secondBody + ContactBody.maxMobility] +
      bodies[firstBody + ContactBody.maxMobility + 1] * point.firstLever.dot(point.firstLever);
    for (let offset: number = Coast.impulse; offset < Coast.length; offset++) records[at + offset] = 0;
    // The contact law, which now passes the pair by, would clear these.
    point.force = 0;
    point.stretch.set(0, 0, 0);
    pair.isCoasting = true;
  }

  /** Takes a pair through a sub-step of length dt, after a drift as long. If it cannot, the pair leaves as it was. */
  advance(index: number, pair: ShapePair, bodies: Float64Array, dt: number): boolean {
    if (!pair.isCoasting) return false;
    const { records } = this;
    const at = index * Coast.length;
    const first = records[at + Coast.firstBody] | 0;
    const second = records[at + Coast.secondBody] | 0;
    const speed = surfaceSpeed(bodies, first, second);
    const travel = records[at + Coast.travel] + dt * speed;
    const x = records[at + Coast.normal];
    const y = records[at + Coast.normal + 1];
    const z = records[at + Coast.normal + 2];
    const firstX = records[at + Coast.firstLever];
    const firstY = records[at + Coast.firstLever + 1];
    const firstZ = records[at + Coast.firstLever + 2];
    const own = first + ContactBody.position;
    const other = second + ContactBody.position;
    const armX = bodies[own] - bodies[other] + records[at + Coast.arm];
    const armY = bodies[own + 1] - bodies[other + 1] + records[at + Coast.arm + 1];
    const armZ = bodies[own + 2] - bodies[other + 2] + records[at + Coast.arm + 2];
    const secondX = armY * z - armZ * y;
    const secondY = armZ * x - armX * z;
    const secondZ = armX * y - armY * x;
    const opening =
      x * (bodies[first + ContactBody.velocity] - bodies[second + ContactBody.velocity]) +
      y * (bodies[first + ContactBody.velocity + 1] - bodies[second + ContactBody.velocity + 1]) +
      z * (bodies[first + ContactBody.velocity + 2] - bodies[second + ContactBody.velocity + 2]) +
      (firstX * bodies[first + ContactBody.spin] - secondX * bodies[second + ContactBody.spin]) +
      (firstY * bodies[first + ContactBody.spin + 1] - secondY * bodies[second + ContactBody.spin + 1]) +
      (firstZ * bodies[first + ContactBody.spin + 2] - secondZ * bodies[second + ContactBody.spin + 2]);
    const gap = records[at + Coast.gap] + dt * opening;
    const rule = this.rules[index];
    let resistance = 0;
    if (rule && gap < rule.squeezing.range) {
      const term = leadingTerm(rule.dimension, rule.squeezing, Math.max(gap, records[at + Coast.roughness]));
      resistance = records[at + Coast.leading] * term + records[at + Coast.weaker];
    }
    const turning =
      (secondX * secondX + secondY * secondY + secondZ * secondZ) * bodies[second + ContactBody.maxMobility + 1];
    if (
      travel >= records[at + Coast.extrapolatesUntil] ||
      travel + dt * speed > records[at + Coast.allowance] ||
      Math.min(gap, gap - dt * opening) <= records[at + Coast.leastGap] ||
      dt * resistance * (records[at + Coast.mobility] + turning) > EXPLICIT
    ) {
      this.leave(index, pair, bodies);
      return false;
    }
    records[at + Coast.travel] = travel;
    records[at + Coast.gap] = gap;
    if (resistance <= 0) return true;
    const force = -resistance * opening;
    bodies[first + ContactBody.force] += force * x;
    bodies[first + ContactBody.force + 1] += force * y;
    bodies[first + ContactBody.force + 2] += force * z;
    bodies[first + ContactBody.force + 3] += force * firstX;
    bodies[first + ContactBody.force + 4] += force * firstY;
    bodies[first + ContactBody.force + 5] += force * firstZ;
    bodies[second + ContactBody.force] -= force * x;
    bodies[second + ContactBody.force + 1] -= force * y;
    bodies[second + ContactBody.force + 2] -= force * z;
    bodies[second + ContactBody.force + 3] -= force * secondX;
    bodies[second + ContactBody.force + 4] -= force * secondY;
    bodies[second + ContactBody.force + 5] -= force * secondZ;
    records[at + Coast.impulse] += dt * force;
    records[at + Coast.secondMoment] += dt * force * secondX;
    records[at + Coast.secondMoment + 1] += dt * force * secondY;
    records[at + Coast.secondMoment + 2] += dt * force * secondZ;
    return true;
  }

  /** Ends the stage's sub-steps. */
  finish(pairs: readonly ShapePair[], bodies: Float64Array): void {
    for (let index = 0; index < pairs.length; index++)
      if (pairs[index].isCoasting) this.leave(index, pairs[index], bodies);
  }

  /** Hands the gap and the travel back to the pair, and the film's impulse to its bodies. */
  private leave(index: number, pair: ShapePair, bodies: Float64Array): void {
    const { records } = this;
    const at = index * Coast.length;
    const point = pair.points[0];
    const first = pair.firstBody + ContactBody.filmImpulse;
    const second = pair.secondBody + ContactBody.filmImpulse;
    const impulse = records[at + Coast.impulse];
    point.normal.addTo(bodies, first, impulse);
    point.firstLever.addTo(bodies, first + 3, impulse);
    point.normal.addTo(bodies, second, -impulse);
    for (let axis = 0; axis < 3; axis++) bodies[second + 3 + axis] -= records[at + Coast.secondMoment + axis];
    pair.gap = point.gap = records[at + Coast.gap];
    pair.travel = records[at + Coast.travel];
    pair.isCoasting = false;
  }
}
