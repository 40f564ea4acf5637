import type { Block } from "../../grid/block.js";
import type { Triple } from "../../grid/domain.js";
import type { Fractions } from "../coupling/fractions/fractions.js";
import type { HeldBodies } from "../coupling/held-bodies.js";
import type { Markers } from "../coupling/markers/markers.js";
import type { Walls } from "../coupling/sharp/walls.js";
import type { BodyRule } from "../dynamics/body-rule.js";
import type { Flow } from "../flow/flow.js";
import type { Stage } from "../flow/stage.js";
import type { Misjudged } from "./misjudged-loads.js";

/** A block's link to the registry. */
export interface RegistryLink {
  /** Sends the sums gathered so far, and then follows. */
  exchange(act?: () => Promise<void> | void): Promise<void>;
  /** Waits for the bodies' new motion, acts with it while they are still aimed as before, and lets them migrate. */
  follow(act?: () => Promise<void> | void): Promise<void>;
}

/** What a method or a model works with on one block. */
export interface StageTools {
  block: Block;
  flow: Flow;
  bodies: HeldBodies;
  markers: Markers;
  fractions: Fractions;
  walls: Walls;
  registry: RegistryLink;
  /** None if there are no particles. */
  method?: Method;
}

/**
 * How bodies meet: `rigid` ones have given motions that are those of one solid, `loose` ones are any others or a body
 * and a wall, and `passing` ones are those of them that move through each other.
 */
export type ContactKind = "rigid" | "loose" | "passing";

/** One way to couple particles and fluid. */
export interface Method extends BodyRule {
  /** Whether the bodies move in each stage, or once after the last. */
  cadence: "stage" | "step";
  /** The largest νΔt/h² that the adaptive step may take with implicit viscosity. */
  diffusionNumber: number;
  /** On a block: changes the initial velocity, before it is made divergence-free. */
  start?(tools: StageTools): void;
  /** On a block: one Runge-Kutta stage of the flow, with the coupling. `balance` is as Flow.predict takes it. */
  stage(tools: StageTools, stage: Stage, balance: Triple): Promise<void>;
  /** Whether the bodies first move without the fluid, and are corrected by the sums that the blocks then find. */
  predicts?: boolean;
  /** Where fluid gets through its bodies, which is warned of. */
  leaksAt?: readonly ContactKind[];
  /** The bodies whose loads it gets wrong, which is warned of too. */
  misjudges?: readonly Misjudged[];
  /** Below this density ratio a free body is unstable. `shell` is its markers' volume over its own. */
  lightest?: { isRefused: boolean; ratio(dimension: 2 | 3, shell: number): number };
}

/** What the methods that force by a solid fraction have in common. */
export const BY_FRACTION = {
  diffusionNumber: 0.2,
  addedMass: { displaced: 0, markers: 0 },
  leaksAt: ["rigid", "loose"],
  misjudges: ["container"],
  lightest: { isRefused: false, ratio: (): number => 0.4 },
} as const;

/** The whole step as one stage, given its last. */
export function wholeStep(last: Stage): Stage {
  return { ...last, index: 0, duration: last.dt, startTime: last.endTime - last.dt };
}
