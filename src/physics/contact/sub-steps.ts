import { Vector } from "../../geometry/vector.js";
import { ContactBody } from "./contact-body.js";
import { CENTRES, Dashpots, NONE } from "./films/dashpots.js";
import { EXPLICIT } from "./films/fast.js";
import { leadingTerm } from "./films/round.js";
import type { FilmRules } from "./films/rules.js";
import type { SubStepSharing, Waits } from "./sharing.js";
import { type ContactLaw, SpherePair, type SubStepSystem } from "./sub-step-system.js";

const normal = new Vector();
const squeezing = new Dashpots();

/** Moves the bodies on at their present velocities. */
function drift({ bodies, bodiesEnd, rotations }: SubStepSystem, dt: number): void {
  for (let at = 0; at < bodiesEnd; at += ContactBody.length) {
    for (let row = 0; row < 6; row++)
      bodies[at + ContactBody.position + row] += dt * bodies[at + ContactBody.velocity + row];
  }
  for (const rotation of rotations) rotation.drift(bodies, dt);
}

/** Leaves a pair's squeezing to be solved for. */
function defer({ pairs, films }: SubStepSystem, at: number, resistance: number): void {
  squeezing.clear().add(resistance, CENTRES, normal.read(pairs, at + SpherePair.normal), NONE);
  films.stiff.copy(squeezing.values, 0, pairs[at + SpherePair.firstBody], pairs[at + SpherePair.secondBody]);
}

/** Hands the impulses of the pairs' squeezing to their bodies. */
function collectSqueezing({ bodies, pairs, pairsEnd }: SubStepSystem): void {
  for (let at = 0; at < pairsEnd; at += SpherePair.length) {
    normal.read(pairs, at + SpherePair.filmImpulse);
    normal.addTo(bodies, (pairs[at + SpherePair.firstBody] | 0) + ContactBody.filmImpulse, 1);
    normal.addTo(bodies, (pairs[at + SpherePair.secondBody] | 0) + ContactBody.filmImpulse, -1);
  }
}

/** Sets each pair's normal, gap and opening, and adds its film's force. Returns the largest overlap over radius. */
function measureSpherePairs(system: SubStepSystem, rules: FilmRules, dt: number): number {
  const { bodies, pairs, pairsEnd } = system;
  const { range } = rules;
  const rate = 1 / dt;
  let overlap = 0;
  for (let at = 0; at < pairsEnd; at += SpherePair.length) {
    const first = pairs[at + SpherePair.firstBody] | 0;
    const second = pairs[at + SpherePair.secondBody] | 0;
    const own = first + ContactBody.position;
    const other = second + ContactBody.position;
    const normalAt = at + SpherePair.normal;
    let x = bodies[own] - bodies[other] + pairs[at + SpherePair.shift];
    let y = bodies[own + 1] - bodies[other + 1] + pairs[at + SpherePair.shift + 1];
    let z = bodies[own + 2] - bodies[other + 2] + pairs[at + SpherePair.shift + 2];
    let distance: number;
    if (pairs[at + SpherePair.second] >= 0) {
      distance = Math.sqrt(x * x + y * y + z * z);
      const inverse = 1 / distance;
      pairs[normalAt] = x *= inverse;
      pairs[normalAt + 1] = y *= inverse;
      pairs[normalAt + 2] = z *= inverse;
    } else {
      distance = x * pairs[normalAt] + y * pairs[normalAt + 1] + z * pairs[normalAt + 2];
      x = pairs[normalAt];
      y = pairs[normalAt + 1];
      z = pairs[normalAt + 2];
    }
    const gap = distance - bodies[first + ContactBody.radius] - bodies[second + ContactBody.radius];
    const opening =
      x * (bodies[first + ContactBody.velocity] - bodies[second + ContactBody.velocity]) +
      y * (bodies[first + ContactBody.velocity + 1] - bodies[second + ContactBody.velocity + 1]) +
      z * (bodies[first + ContactBody.velocity + 2] - bodies[second + ContactBody.velocity + 2]);
    pairs[at + SpherePair.gap] = gap;
    pairs[at + SpherePair.opening] = opening;
    if (gap <= 0) overlap = Math.max(overlap, -gap / pairs[at + SpherePair.smallerRadius]);
    if (gap <= 0 || gap >= range) continue;
    const rule = rules.facing(pairs[at + SpherePair.second] | 0);
    if (!rule || gap >= rule.squeezing.range) continue;
    const term = leadingTerm(rule.dimension, rule.squeezing, Math.max(gap, pairs[at + SpherePair.roughness]));
    const uncapped = pairs[at + SpherePair.leading] * term + pairs[at + SpherePair.weaker];
    const resistance = Math.min(uncapped, pairs[at + SpherePair.cap] * rate);
    const mobility = bodies[first + ContactBody.maxMobility] + bodies[second + ContactBody.maxMobility];
    if (dt * resistance * mobility > EXPLICIT) {
      defer(system, at, resistance);
      continue;
    }
    const force = -resistance * opening;
    bodies[first + ContactBody.force] += force * x;
    bodies[first + ContactBody.force + 1] += force * y;
    bodies[first + ContactBody.force + 2] += force * z;
    bodies[second + ContactBody.force] -= force * x;
    bodies[second + ContactBody.force + 1] -= force * y;
    bodies[second + ContactBody.force + 2] -= force * z;
    pairs[at + SpherePair.filmImpulse] += dt * force * x;
    pairs[at + SpherePair.filmImpulse + 1] += dt * force * y;
    pairs[at + SpherePair.filmImpulse + 2] += dt * force * z;
  }
  return overlap;
}

/** The same for the pairs with a shape, which have drifted for `elapsed`. A constraint watches every point, so none coasts. */
function measureShapePairs(
  { bodies, shapePairs, films, coasting }: SubStepSystem,
  elapsed: number,
  dt: number,
  mayCoast: boolean,
): number {
  let overlap = 0;
  for (let index = 0; index < shapePairs.length; index++) {
    const pair = shapePairs[index];
    if (coasting.advance(index, pair, bodies, dt)) continue;
    pair.follow(bodies, elapsed, dt);
    if (pair.points.length === 0) continue;
    overlap = Math.max(overlap, -pair.gap / pair.width);
    const { film } = pair;
    if (film && pair.gap < film.rule.range) {
      film.addSubStep(squeezing.clear(), dt);
      films.add(squeezing, bodies, pair.firstBody, pair.secondBody, dt);
    }
    if (mayCoast) coasting.enter(index, pair, bodies, dt);
  }
  return overlap;
}

/** Lets the forces act, and clears all but those that are held. The load is read once, which nearly halves the time. */
function kick({ bodies, bodiesEnd }: SubStepSystem, dt: number): void {
  const { force, heldForce, mobility, velocity, acceleration, length } = ContactBody;
  for (let at = 0; at < bodiesEnd; at += length) {
    const forceX = bodies[at + force];
    const forceY = bodies[at + force + 1];
    const forceZ = bodies[at + force + 2];
    const torqueX = bodies[at + force + 3];
    const torqueY = bodies[at + force + 4];
    const torqueZ = bodies[at + force + 5];
    for (let row = 0, from = at + mobility; row < 6; row++, from += 6) {
      const pushed =
        bodies[from] * forceX +
        bodies[from + 1] * forceY +
        bodies[from + 2] * forceZ +
        bodies[from + 3] * torqueX +
        bodies[from + 4] * torqueY +
        bodies[from + 5] * torqueZ;
      bodies[at + velocity + row] += dt * (bodies[at + acceleration + row] + pushed);
      bodies[at + force + row] = bodies[at + heldForce + row];
    }
  }
}

interface SubSteps {
  count: number;
  dt: number;
  stepLength: number;
  frequency: number;
}

/** Leapfrog: drift, kick, drift. It is exact for a constant acceleration. Returns the largest overlap over radius. */
export function* takeSubSteps(
  system: SubStepSystem,
  law: ContactLaw,
  rules: FilmRules,
  steps: SubSteps,
  sharing?: SubStepSharing,
): Waits<number> {
  const { count, dt } = steps;
  const { bodies, bodiesEnd, films } = system;
  let overlap = 0;
  drift(system, dt / 2);
  for (let index = 1; index <= count; index++) {
    overlap = Math.max(overlap, measureSpherePairs(system, rules, dt));
    overlap = Math.max(overlap, measureShapePairs(system, index > 1 ? dt : dt / 2, dt, !law.constrain));
    films.addSteady(bodies, bodiesEnd, index - 1, count, dt);
    law.addForces?.(system, dt, steps.frequency);
    kick(system, dt);
    law.warmStart?.(system, dt, steps.stepLength);
    films.stiff.solve(bodies, dt, sharing?.isGhost);
    law.constrain?.(system, dt);
    if (sharing) yield sharing.settle(dt);
    drift(system, index < count ? dt : dt / 2);
  }
  collectSqueezing(system);
  system.coasting.finish(system.shapePairs, bodies);
  for (const rotation of system.rotations) rotation.finish(system.bodies);
  return overlap;
}
