import type { Bodies } from "../../bodies/bodies.js";
import type { FlowSettings } from "../../flow/settings.js";
import { type GapLaws, GridGap, type GridGaps } from "./grid-gaps.js";

/** Surfaces closer than this share of a cell touch exactly. */
const TOUCHING = 1e-6;

/** What all films between bodies have in common, or all films at one kind of face. */
export class FilmRule {
  readonly squeezing: GridGap;
  readonly flat: GridGap;
  readonly sliding: GridGap;
  /** No wider gap has a film. */
  readonly range: number;
  /** Nor has one this narrow, unless contact acts across it. */
  readonly touching: number;
  /** The viscosity that resists the flow along the film, and its shear. A slip face is a mirror. */
  readonly drainage: number;
  readonly shear: number;

  constructor(
    readonly dimension: number,
    spacing: number,
    kinematicViscosity: number,
    laws: GapLaws,
    readonly isSlip = false,
  ) {
    this.squeezing = new GridGap(laws.squeezing, spacing);
    this.flat = new GridGap(laws.flat, spacing);
    this.sliding = new GridGap(laws.sliding, spacing);
    this.range = Math.max(this.squeezing.range, this.flat.range, this.sliding.range);
    this.touching = TOUCHING * spacing;
    this.drainage = isSlip ? kinematicViscosity / 4 : kinematicViscosity;
    this.shear = isSlip ? 0 : kinematicViscosity;
  }
}

/** Which pairs have a film, and of what kind. */
export class FilmRules {
  /** The widest of all. */
  readonly range: number;
  /** That of pairs, then those of the faces. An inflow lets the film through. */
  readonly list: (FilmRule | undefined)[];

  /** Without `gaps` there are no films. */
  constructor(
    private readonly bodies: Bodies,
    flow: FlowSettings,
    gaps: GridGaps | undefined,
  ) {
    const { dimension, spacing } = bodies.surroundings.domain;
    this.list = ["pair" as const, ...flow.boundaries.map(({ type }) => type)].map((kind) =>
      gaps && (kind === "pair" || kind === "wall" || kind === "slip")
        ? new FilmRule(dimension, spacing, flow.kinematicViscosity, gaps[kind], kind === "slip")
        : undefined,
    );
    this.range = Math.max(...this.list.map((rule) => rule?.range ?? 0));
  }

  /** A face is −1 − face. */
  facing(second: number): FilmRule | undefined {
    return this.list[second < 0 ? -second : 0];
  }

  between(first: number, second: number): FilmRule | undefined {
    const rule = this.facing(second);
    if (!rule || second < 0) return rule;
    const one = this.bodies.particles[first];
    const other = this.bodies.particles[second];
    if (one.motion === "fixed" && other.motion === "fixed") return undefined;
    return one.shape?.growth || other.shape?.growth || (one.obstacle && other.obstacle) ? undefined : rule;
  }
}
