import { grown } from "../../grid/buffers.js";
import { Member } from "./contact-body.js";
import { FastFilms } from "./films/fast.js";
import { Pair } from "./pairs.js";
import type { Rotor } from "./shapes/rotation-integrator.js";
import type { Encounter } from "./shapes/shape-pair.js";

/** Offsets into the record of a pair that takes sub-steps. It begins as a Pair does. */
export const Link = {
  ...Pair,
  /** The offsets of its two Member records. Each wall contact has a member of its own, with no radius or mobility. */
  firstMember: 13,
  secondMember: 14,
  /** The offset of its Pair record. */
  pair: 15,
  /** The reduced mass, shells included. */
  mass: 16,
  smallerRadius: 17,
  /** The factor of the film's strongTerm, or 0, and the least gap that it sees. */
  strong: 18,
  roughness: 19,
  friction: 20,
  /** The rate at which the gap opens. */
  opening: 21,
  /** At a wall, contact's impulse on the body since the start of the stage. */
  impulse: 22,
  /** Two numbers for the contact law's own use within a sub-step. */
  spare: 25,
  /** The rest of the film's resistance to squeezing. */
  weak: 27,
  /** On the first body since the start of the stage, of squeezing that was not solved for. */
  filmImpulse: 28,
  /** The most that the resistance times the sub-step may be. */
  cap: 31,
  length: 32,
} as const;

/** The bodies that may touch within a stage and the links between them, packed together for the sub-steps. */
export class Assembly {
  members: Float64Array = new Float64Array(0);
  membersEnd = 0;
  links: Float64Array = new Float64Array(0);
  linksEnd = 0;
  /** What links are to spheres, for the pairs with a shape, and the members of those pairs. */
  readonly encounters: Encounter[] = [];
  readonly rotors: Rotor[] = [];
  readonly films = new FastFilms();

  clear(): void {
    this.members.fill(0, 0, this.membersEnd);
    this.links.fill(0, 0, this.linksEnd);
    this.membersEnd = 0;
    this.linksEnd = 0;
    this.encounters.length = 0;
    this.rotors.length = 0;
    this.films.clear();
  }

  /** Returns the offset of a new, zeroed record. */
  addMember(): number {
    this.membersEnd += Member.length;
    this.members = grown(this.members, this.membersEnd);
    return this.membersEnd - Member.length;
  }

  addLink(): number {
    this.linksEnd += Link.length;
    this.links = grown(this.links, this.linksEnd);
    return this.linksEnd - Link.length;
  }

  /** Adds a force on a link's first body, and the opposite force on its second, for a sub-step of length dt. */
  push(link: number, x: number, y: number, z: number, dt: number): void {
    const { members, links } = this;
    const first = (links[link + Link.firstMember] | 0) + Member.force;
    const second = (links[link + Link.secondMember] | 0) + Member.force;
    members[first] += x;
    members[first + 1] += y;
    members[first + 2] += z;
    members[second] -= x;
    members[second + 1] -= y;
    members[second + 2] -= z;
    if (links[link + Link.second] >= 0) return;
    links[link + Link.impulse] += dt * x;
    links[link + Link.impulse + 1] += dt * y;
    links[link + Link.impulse + 2] += dt * z;
  }

  pushAlongNormal(link: number, force: number, dt: number): void {
    const { links } = this;
    const normal = link + Link.normal;
    this.push(link, force * links[normal], force * links[normal + 1], force * links[normal + 2], dt);
  }
}

/** How touching bodies push on each other. */
export interface ContactLaw {
  /** The gap below which it acts. */
  readonly range: number;
  /** The least number of sub-steps per unit time, when the contacts' springs have this frequency. */
  rate(frequency: number): number;
  /** Adds the forces of a sub-step, given the normal, gap and opening of each link and touch. */
  addForces?(assembly: Assembly, dt: number, frequency: number): void;
  /** Sets the constraints, and lets their last forces act, so that stiff films feel them. */
  anticipate?(assembly: Assembly, dt: number, stepLength: number): void;
  /** Corrects the velocities after all forces have acted. */
  constrain?(assembly: Assembly, dt: number): void;
}
