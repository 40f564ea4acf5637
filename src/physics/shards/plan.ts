// How a run's bodies are shared out. Each block has a shard, which owns the bodies whose centres it holds as a step
// begins. One more shard, the registry's, owns the obstacles; or all bodies, where neighbours cannot settle their contacts.

import { cached } from "../../cached.js";
import { BlockFinder } from "../../grid/block-finder.js";
import type { Layout } from "../../grid/layout.js";
import { type Bodies, createBodies, type SurroundingsSettings } from "../bodies/bodies.js";
import type { Kind } from "../bodies/kinds.js";
import type { Particle } from "../bodies/particle.js";
import { type ContactScales, createContext, scalesOf } from "../contact/scales.js";
import type { ContactSettings } from "../contact/settings.js";
import { rangeOf } from "../coupling/footprint.js";
import { AIMING } from "../coupling/holders.js";
import { massesOf } from "../dynamics/masses.js";
import { methodOf } from "../methods/index.js";
import { Leaks } from "../methods/leaks.js";
import type { CouplingSettings } from "../methods/settings.js";

/** The cells that a body may move along an axis before the last stage, and half of those in the step. No stable step comes near. */
export const TRAVEL = 3;

/** Two shards save half of the work, and with fewer bodies than this their messages in each sub-step cost more. */
const LEAST_FOR_TWO = 1000;

export interface BodySettings extends SurroundingsSettings {
  coupling: CouplingSettings;
  contact: ContactSettings;
}

/** What a Particle has besides its Kind and its record. */
export interface BodyType extends Pick<Particle, "obstacle" | "prescribed" | "position"> {
  kind: number;
}

/** What every shard knows of all bodies. Plain data. */
export interface Census {
  count: number;
  types: BodyType[];
  scales: ContactScales;
  /** Of any body but an obstacle, in cells. */
  largestReach: number;
  hasObstacles: boolean;
  /** Whether shards can settle all contacts with their neighbours. */
  isDivisible: boolean;
  /** False if the case starts with a leak, of which its loading has warned. */
  findsLeaks: boolean;
}

export interface ShardSettings extends BodySettings {
  kinds: Kind[];
  census: Census;
}

type Counted = { census: Census; typeIndices: Int32Array };

const counted = new WeakMap<BodySettings, Counted>();

/** The census, and each body's index among its types. */
export function countBodies(settings: BodySettings & { particles: readonly Particle[] }): Counted {
  return cached(counted, settings, () => {
    const { flow, coupling, contact, domain, particles } = settings;
    const bodies = createBodies(settings);
    const method = methodOf(coupling);
    const types: BodyType[] = [];
    const byKind = bodies.kinds.list.map(() => new Map<Particle["prescribed"], number>());
    const typeIndices = bodies.kinds.indices.map((kind, id) => {
      const { obstacle, prescribed, position } = particles[id];
      const type = { kind, position, ...(obstacle && { obstacle }), ...(prescribed && { prescribed }) };
      return cached(byKind[kind], prescribed, () => types.push(type) - 1);
    });
    const reach = particles.reduce(
      (most, _, id) => (bodies.isObstacle(id) ? most : Math.max(most, bodies.reachOf(id))),
      0,
    );
    const census = {
      count: bodies.count,
      types,
      scales: scalesOf(createContext(bodies, massesOf(bodies, method).masses, flow, contact, method.gridGaps)),
      largestReach: reach / domain.spacing,
      hasObstacles: particles.some((_, id) => bodies.isObstacle(id)),
      isDivisible: isDivisible(bodies, settings),
      findsLeaks: !new Leaks(bodies, flow, coupling).find(),
    };
    return { census, typeIndices };
  });
}

function isDivisible({ particles }: Bodies, { contact, coupling }: BodySettings): boolean {
  const { markers, meetFixed } = methodOf(coupling);
  const obstacles = particles.filter(({ obstacle }) => obstacle);
  // The constraint sweeps all pairs in turn, and a diffuse wall is met by a rule that looks at every fixed body.
  if (contact.model === "constraint" || meetFixed || obstacles.length === particles.length) return false;
  // An obstacle with markers must know of the given bodies in it.
  return !markers || obstacles.length === 0 || particles.every(({ obstacle, motion }) => obstacle || motion === "free");
}

/** Who talks to whom. Every actor works this out alike. */
export class ShardPlan {
  readonly finder: BlockFinder;
  /** The index of the registry's shard, after those of the blocks. */
  readonly registry: number;
  /** Whether the blocks' shards own any bodies, and whether the registry's takes part. */
  readonly isShared: boolean;
  readonly usesRegistry: boolean;
  /** A body is a ghost on the shards within this many cells of its surface: any of theirs may come to be near it. */
  readonly ghostRange: number;
  private readonly largestReach: number;
  private readonly holdingRange: number;

  constructor(
    readonly layout: Layout,
    { census, coupling }: ShardSettings,
  ) {
    this.finder = new BlockFinder(layout);
    this.registry = layout.blockCount;
    this.isShared = census.isDivisible && layout.blockCount > (census.count < LEAST_FOR_TWO ? 2 : 1);
    this.usesRegistry = !this.isShared || census.hasObstacles;
    this.largestReach = census.largestReach;
    this.ghostRange = census.largestReach + census.scales.reach / layout.domain.spacing + 2 * TRAVEL;
    this.holdingRange = census.largestReach + rangeOf(methodOf(coupling)) + AIMING + 2 * TRAVEL;
  }

  /** The shards that a block's shard trades bodies with after a step, itself included. */
  neighboursOf(shard: number): readonly number[] {
    return this.finder.aroundBlock(shard, this.largestReach + this.ghostRange + 2 * TRAVEL);
  }

  /** The blocks that a shard's bodies may reach. */
  blocksOf(shard: number): readonly number[] {
    return shard === this.registry ? this.layout.blocks() : this.finder.aroundBlock(shard, this.holdingRange);
  }

  /** The inverse. */
  shardsOf(block: number): readonly number[] {
    return [...(this.isShared ? this.blocksOf(block) : []), ...(this.usesRegistry ? [this.registry] : [])];
  }
}
