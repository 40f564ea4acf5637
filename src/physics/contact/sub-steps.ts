import { Vector } from "../../geometry/vector.js";
import { rowTimes } from "../bodies/inertia.js";
import { Member } from "./contact-body.js";
import { CENTRES, Dashpots, NONE } from "./films/dashpots.js";
import { EXPLICIT } from "./films/fast.js";
import { strongTerm } from "./films/round.js";
import type { FilmRules } from "./films/rules.js";
import { type Assembly, type ContactLaw, Link } from "./sub-step-system.js";

const normal = new Vector();
const squeezing = new Dashpots();

/** Moves the members on at their present velocities. */
function drift({ members, membersEnd, rotors }: Assembly, dt: number): void {
  for (let at = 0; at < membersEnd; at += Member.length) {
    for (let row = 0; row < 6; row++) members[at + Member.position + row] += dt * members[at + Member.velocity + row];
  }
  for (const rotor of rotors) rotor.drift(members, dt);
}

/** Leaves a link's squeezing to be solved for. */
function defer({ links, films }: Assembly, at: number, resistance: number): void {
  squeezing.clear().add(resistance, CENTRES, normal.read(links, at + Link.normal), NONE);
  films.stiff.copy(squeezing.values, 0, links[at + Link.firstMember], links[at + Link.secondMember]);
}

/** Hands the impulses of the links' squeezing to their members. */
function collectSqueezing({ members, links, linksEnd }: Assembly): void {
  for (let at = 0; at < linksEnd; at += Link.length) {
    normal.read(links, at + Link.filmImpulse);
    normal.addTo(members, (links[at + Link.firstMember] | 0) + Member.filmImpulse, 1);
    normal.addTo(members, (links[at + Link.secondMember] | 0) + Member.filmImpulse, -1);
  }
}

/** Sets each link's normal, gap and opening, and adds its film's force. Returns the largest overlap over radius. */
function measureLinks(assembly: Assembly, rules: FilmRules, dt: number): number {
  const { members, links, linksEnd } = assembly;
  const { range } = rules;
  const rate = 1 / dt;
  let overlap = 0;
  for (let at = 0; at < linksEnd; at += Link.length) {
    const first = links[at + Link.firstMember] | 0;
    const second = links[at + Link.secondMember] | 0;
    let x = members[first + Member.position] - members[second + Member.position] + links[at + Link.shift];
    let y = members[first + Member.position + 1] - members[second + Member.position + 1] + links[at + Link.shift + 1];
    let z = members[first + Member.position + 2] - members[second + Member.position + 2] + links[at + Link.shift + 2];
    let distance: number;
    if (links[at + Link.second] >= 0) {
      distance = Math.sqrt(x * x + y * y + z * z);
      const inverse = 1 / distance;
      links[at + Link.normal] = x *= inverse;
      links[at + Link.normal + 1] = y *= inverse;
      links[at + Link.normal + 2] = z *= inverse;
    } else {
      distance = x * links[at + Link.normal] + y * links[at + Link.normal + 1] + z * links[at + Link.normal + 2];
      x = links[at + Link.normal];
      y = links[at + Link.normal + 1];
      z = links[at + Link.normal + 2];
    }
    const gap = distance - members[first + Member.radius] - members[second + Member.radius];
    const opening =
      x * (members[first + Member.velocity] - members[second + Member.velocity]) +
      y * (members[first + Member.velocity + 1] - members[second + Member.velocity + 1]) +
      z * (members[first + Member.velocity + 2] - members[second + Member.velocity + 2]);
    links[at + Link.gap] = gap;
    links[at + Link.opening] = opening;
    if (gap <= 0) overlap = Math.max(overlap, -gap / links[at + Link.smallerRadius]);
    if (gap <= 0 || gap >= range) continue;
    const rule = rules.facing(links[at + Link.second] | 0);
    if (!rule || gap >= rule.squeezing.range) continue;
    const term = strongTerm(rule.dimension, rule.squeezing, Math.max(gap, links[at + Link.roughness]));
    const resistance = Math.min(links[at + Link.strong] * term + links[at + Link.weak], links[at + Link.cap] * rate);
    if (dt * resistance * (members[first + Member.ease] + members[second + Member.ease]) > EXPLICIT) {
      defer(assembly, at, resistance);
      continue;
    }
    const force = -resistance * opening;
    members[first + Member.force] += force * x;
    members[first + Member.force + 1] += force * y;
    members[first + Member.force + 2] += force * z;
    members[second + Member.force] -= force * x;
    members[second + Member.force + 1] -= force * y;
    members[second + Member.force + 2] -= force * z;
    links[at + Link.filmImpulse] += dt * force * x;
    links[at + Link.filmImpulse + 1] += dt * force * y;
    links[at + Link.filmImpulse + 2] += dt * force * z;
  }
  return overlap;
}

/** The same for the pairs with a shape, which have drifted for `elapsed`. */
function measureEncounters({ members, encounters, films }: Assembly, elapsed: number, dt: number): number {
  let overlap = 0;
  for (const encounter of encounters) {
    encounter.follow(members, elapsed, dt);
    if (encounter.touches.length === 0) continue;
    overlap = Math.max(overlap, -encounter.gap / encounter.width);
    const { film } = encounter;
    if (!film || encounter.gap >= film.rule.range) continue;
    film.addSubStep(squeezing.clear(), dt);
    films.add(squeezing, members, encounter.firstMember, encounter.secondMember, dt);
  }
  return overlap;
}

/** Lets the forces act, and clears all but those that are held. */
function kick({ members, membersEnd }: Assembly, dt: number): void {
  for (let at = 0; at < membersEnd; at += Member.length) {
    for (let row = 0; row < 6; row++) {
      const pushed = rowTimes(members, at + Member.mobility + 6 * row, members, at + Member.force);
      members[at + Member.velocity + row] += dt * (members[at + Member.acceleration + row] + pushed);
    }
    for (let row = 0; row < 6; row++) members[at + Member.force + row] = members[at + Member.heldForce + row];
  }
}

export interface SubSteps {
  count: number;
  dt: number;
  stepLength: number;
  frequency: number;
}

/** Leapfrog: drift, kick, drift. It is exact for a constant acceleration. Returns the largest overlap over radius. */
export function takeSubSteps(assembly: Assembly, law: ContactLaw, rules: FilmRules, steps: SubSteps): number {
  const { count, dt } = steps;
  const { members, membersEnd, films } = assembly;
  let overlap = 0;
  films.begin(members, dt);
  drift(assembly, dt / 2);
  for (let index = 1; index <= count; index++) {
    overlap = Math.max(overlap, measureLinks(assembly, rules, dt));
    overlap = Math.max(overlap, measureEncounters(assembly, index > 1 ? dt : dt / 2, dt));
    films.addSteady(members, membersEnd, index - 1, count, dt);
    law.addForces?.(assembly, dt, steps.frequency);
    kick(assembly, dt);
    law.anticipate?.(assembly, dt, steps.stepLength);
    films.stiff.solve(members, dt);
    law.constrain?.(assembly, dt);
    drift(assembly, index < count ? dt : dt / 2);
  }
  collectSqueezing(assembly);
  for (const rotor of assembly.rotors) rotor.finish(assembly.members);
  return overlap;
}
