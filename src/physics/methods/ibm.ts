// Direct forcing at surface markers that carry their force λ from stage to stage. With L for the
// inertia of the markers' shell and ΔP for the change of the momentum of the fluid inside the body,
//
//   (M + L) ΔW = Σ (Ũ − τλ) ΔV − L W + ΔP + …
//
// Taking the shell implicitly is what keeps light bodies stable.

import { cached } from "../../cached.js";
import { type GridGaps, levelBelow, MARKER_GAPS } from "../contact/films/grid-gaps.js";
import { shapedSet } from "../coupling/markers/marker-set.js";
import { RETRACTION, shellOf, unitPoints } from "../coupling/shell.js";
import type { Method } from "./method.js";
import { placeSurfaceMarkers } from "./surface-markers.js";

/**
 * A light body's inertia is that of the fluid that its markers move. With many of them yielding, in a corner or an
 * outflow, too little is left to be stable. So its density ratio counts, for inertia alone, as at least this many
 * times the share of the shell that yields. Steady motion is not affected.
 */
const INERTIA_FLOOR = 2;

/**
 * The permeability, in cells², of the markers at a contact. At 0 their forces would wind up as the bodies slide or
 * part. In 3D a touching face-centred pack then passes 2% more than one whose markers do not yield. In 2D contacts shut
 * the pores, and a bed drains through these markers alone.
 */
const SOFTNESS = { 2: 0.01, 3: 0.002 };

/** From the resistance of discs, spheres and plates 12 cells across, without lubrication. */
const GRID_GAPS: GridGaps = {
  pair: { ...levelBelow(0.5), squeezing: { least: 0.15, range: 0.2, bend: 0 }, flat: levelBelow(0.65).flat },
  wall: {
    ...levelBelow(0.5),
    squeezing: { least: 0.22, range: 0.8, bend: 0.7 },
    flat: { least: 0.45, range: 1.2, bend: 0.3 },
  },
  slip: {
    ...levelBelow(0.5),
    squeezing: { least: 0.14, range: 0.2, bend: 0 },
    flat: { least: 0.29, range: 0.5, bend: 1 },
  },
};

/**
 * ΔP arrives a stage late, and stages differ in length. These multiples of the first stage's ΔP, (τ − τ_before)/τ₃,
 * give each stage its due under steady acceleration. They add up to zero, so momentum is kept.
 */
const LEADS = [0.6, -1.2, 0.6];

const pointsByResolution = { 2: new Map<number, number[]>(), 3: new Map<number, number[]>() };

export const ibm: Method = {
  cadence: "stage",
  diffusionNumber: 2.5,
  addedMass: { displaced: 0, markers: 1 },
  leaksAt: ["passing"],
  misjudges: ["container", "piston", "box on grid planes"],
  gridGaps: GRID_GAPS,

  markers: {
    stencil: "three-point",
    carriesForce: true,
    softness: SOFTNESS,
    retraction: (dimension) => RETRACTION[dimension],
    layOut(kind, bodyRadius, domain) {
      const { dimension } = domain;
      if (kind.shape) return shapedSet(kind, domain, { spacing: 1, retraction: RETRACTION[dimension], fills: false });
      const { radius, volume, count, resolution } = shellOf(dimension, bodyRadius);
      const points = cached(pointsByResolution[dimension], resolution, () => unitPoints(dimension, resolution));
      return { points, count, radius, volume, isRound: true, turns: false };
    },
  },

  async stage(tools, stage, balance) {
    const { flow, markers, fractions, registry } = tools;
    const { duration } = stage;
    fractions.sumInteriors();
    flow.predict(stage, balance);
    await placeSurfaceMarkers(tools, stage, duration);
    markers.interpolate(duration);
    await registry.exchange(() => markers.force(duration));
    await flow.project(stage);
  },

  assemble(equation) {
    equation.addSlip();
    equation.addShell();
    equation.addInteriorChange(0, LEADS[equation.stage.index]);
    equation.leastRatio = INERTIA_FLOOR * (1 - equation.shareFirm);
  },
};

/** With `coupling.seal: false`. */
export const unsealedIbm: Method = {
  ...ibm,
  markers: ibm.markers && { ...ibm.markers, softness: undefined },
  leaksAt: ["loose"],
  gridGaps: MARKER_GAPS,
};
