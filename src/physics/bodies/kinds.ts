import { cached } from "../../cached.js";
import { wrapped } from "../../geometry/neighbours/periodic-images.js";
import { type Quaternion, UPRIGHT } from "../../geometry/rotation.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { type Domain, perAxis, type Triple } from "../../grid/domain.js";
import type { Motion, Particle } from "./particle.js";

/** What the blocks need to know of a body besides its Placement. Plain data, shared by all bodies that are alike. */
export interface Kind {
  shape?: Shape;
  motion: Motion;
  obstacle?: {
    /** The axes along which it ends at the faces of the box. */
    cuts: Triple<boolean>;
    /** Whether every block holds it. */
    isEverywhere: boolean;
    /** At the start, in cells from the corner of the box. */
    position: Triple;
    orientation: Quaternion;
  };
}

export interface Kinds {
  list: Kind[];
  /** By id, the index in the list. */
  indices: Int32Array;
}

const found = new WeakMap<readonly Particle[], Kinds>();

function obstacleOf({ obstacle, shape, position, orientation = UPRIGHT }: Particle, domain: Domain): Kind["obstacle"] {
  if (!obstacle || !shape) return undefined;
  const cuts = perAxis((axis) => axis < domain.dimension && (!domain.periodic[axis] || obstacle.spans[axis]));
  const inCells = perAxis((axis) => {
    const place = (position[axis] - domain.origin[axis]) / domain.spacing;
    return domain.periodic[axis] && !cuts[axis] ? wrapped(place, 0, domain.cells[axis]) : place;
  });
  const isEverywhere = shape.inverted || shape.growth > 0 || obstacle.spans.includes(true);
  return { cuts, isEverywhere, position: inCells, orientation };
}

export function kindsOf(particles: readonly Particle[], domain: Domain): Kinds {
  return cached(found, particles, () => {
    const list: Kind[] = [];
    const byShape = new Map<Shape | undefined, Partial<Record<Motion, number>>>();
    const indices = Int32Array.from(particles, (particle) => {
      const { shape, motion } = particle;
      if (particle.obstacle) return list.push({ shape, motion, obstacle: obstacleOf(particle, domain) }) - 1;
      const byMotion = cached(byShape, shape, () => ({}));
      byMotion[motion] ??= list.push(shape ? { shape, motion } : { motion }) - 1;
      return byMotion[motion];
    });
    return { list, indices };
  });
}

/** Whether the fluid's load changes the body's motion. */
export function responds({ motion }: Pick<Kind, "motion">): boolean {
  return motion === "free" || motion === "pinned";
}

/** Keeps what is costly to make for as long as its owner, a kind or a shape, lives. */
export function perOwner<Result>(): (owner: Kind | Shape, key: string, make: () => Result) => Result {
  const made = new WeakMap<Kind | Shape, Map<string, Result>>();
  return (owner, key, make) => {
    const byKey = cached(made, owner, () => new Map());
    return cached(byKey, key, make);
  };
}
