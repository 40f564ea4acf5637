import { rowTimes } from "../bodies/inertia.js";
import { type Assembly, type ContactLaw, Link, Member } from "./assembly.js";
import { FILM_LIMIT, filmResistance } from "./lubrication.js";
import { addFilm } from "./shapes/films.js";

/** Moves the members on at their present velocities. */
function drift({ members, membersEnd, rotors }: Assembly, dt: number): void {
  for (let at = 0; at < membersEnd; at += Member.length) {
    for (let row = 0; row < 6; row++) members[at + Member.position + row] += dt * members[at + Member.velocity + row];
  }
  for (const rotor of rotors) rotor.drift(members, dt);
}

/** Sets each link's normal, gap and opening, and adds its film's force. Returns the largest overlap over radius. */
function measureLinks(assembly: Assembly, dimension: number, dt: number): number {
  const { members, links, linksEnd } = assembly;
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
    if (gap <= 0) {
      overlap = Math.max(overlap, -gap / links[at + Link.smallerRadius]);
    } else if (gap < links[at + Link.filmRange]) {
      const resistance = filmResistance(
        dimension,
        links[at + Link.film],
        gap,
        links[at + Link.filmRange],
        links[at + Link.roughness],
      );
      const force = -opening * Math.min(resistance, (FILM_LIMIT * links[at + Link.mass]) / dt);
      assembly.push(at, force * x, force * y, force * z, dt);
    }
  }
  return overlap;
}

/** The same for the pairs with a shape, which have drifted for `elapsed`. */
function measureEncounters({ members, encounters }: Assembly, dimension: number, elapsed: number, dt: number): number {
  let overlap = 0;
  for (const encounter of encounters) {
    encounter.follow(members, elapsed, dt);
    if (encounter.touches.length === 0) continue;
    overlap = Math.max(overlap, -encounter.gap / encounter.width);
    if (encounter.gap < encounter.filmRange) addFilm(encounter, members, dimension, dt);
  }
  return overlap;
}

/** Lets the forces act, and clears them. */
function kick({ members, membersEnd }: Assembly, dt: number): void {
  for (let at = 0; at < membersEnd; at += Member.length) {
    for (let row = 0; row < 6; row++) {
      const pushed = rowTimes(members, at + Member.mobility + 6 * row, members, at + Member.force);
      members[at + Member.velocity + row] += dt * (members[at + Member.acceleration + row] + pushed);
    }
    for (let row = 0; row < 6; row++) members[at + Member.force + row] = 0;
  }
}

export interface SubSteps {
  count: number;
  dt: number;
  stepLength: number;
  frequency: number;
}

/** Leapfrog: drift, kick, drift. It is exact for a constant acceleration. Returns the largest overlap over radius. */
export function takeSubSteps(assembly: Assembly, law: ContactLaw, dimension: number, steps: SubSteps): number {
  const { count, dt } = steps;
  let overlap = 0;
  drift(assembly, dt / 2);
  for (let index = 1; index <= count; index++) {
    overlap = Math.max(overlap, measureLinks(assembly, dimension, dt));
    overlap = Math.max(overlap, measureEncounters(assembly, dimension, index > 1 ? dt : dt / 2, dt));
    law.addForces?.(assembly, dt, steps.frequency);
    kick(assembly, dt);
    law.constrain?.(assembly, dt, steps.stepLength);
    drift(assembly, index < count ? dt : dt / 2);
  }
  for (const rotor of assembly.rotors) rotor.finish(assembly.members);
  return overlap;
}
