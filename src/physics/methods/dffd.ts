// Yu and Shao (2007), the direct-forcing fictitious domain method. Markers fill the body and carry a force λ, which
// acts throughout the flow's step. After it, with Ũ from the linear hat and L ≈ D for the markers' inertia,
//
//   (M − D + L) ΔW = Σ (Ũ − Δt λ) ΔV − L W + …          λ ← λ + (U + ω × r − Ũ)/Δt
//
// and the change of λ is spread.

import type { Domain } from "../../grid/domain.js";
import { square } from "../../math/arithmetic.js";
import { type Kind, responds } from "../bodies/kinds.js";
import { bodyVolume } from "../bodies/state.js";
import { type MarkerSet, nestedCounts, roundSet, shapedSet } from "../coupling/markers/marker-set.js";
import type { Method } from "./method.js";

const RETRACTION = 1 / 3;
/** Markers that each stand for more cells than this overshoot. */
const LARGEST_MARKER = 1.75;
const SHAPE_SPACING = 1.15;

/** A body with a given motion needs markers on its surface only, each of one cell's volume. */
function outline(kind: Kind, radius: number, domain: Domain): MarkerSet {
  const spacing = domain.dimension === 2 ? 1.45 : 1.2;
  const retraction = 1 / 5;
  if (kind.shape) {
    const set = shapedSet(kind, domain, { spacing, retraction, fills: false });
    return { ...set, volume: set.count };
  }
  const size = domain.dimension === 2 ? 2 * Math.PI * radius : (4 * Math.PI * square(radius)) / spacing;
  const count = Math.max(4, Math.floor(size / spacing));
  return roundSet(domain.dimension, [count], Math.max(radius - retraction, radius / 2), count);
}

function filling(kind: Kind, radius: number, domain: Domain): MarkerSet {
  const { dimension } = domain;
  const volume = bodyVolume(dimension, radius);
  if (kind.shape)
    return { ...shapedSet(kind, domain, { spacing: SHAPE_SPACING, retraction: RETRACTION, fills: true }), volume };
  const layers = Math.max(1, dimension === 2 ? Math.round(0.75 * radius) : Math.floor(radius - 0.5));
  const squares = (layers * (layers + 1) * (2 * layers + 1)) / 6;
  const density = Math.max(8, Math.ceil(volume / LARGEST_MARKER / squares));
  return roundSet(
    dimension,
    nestedCounts(dimension, layers, density),
    Math.max(radius - RETRACTION, radius / 2),
    volume,
  );
}

export const dffd: Method = {
  cadence: "step",
  diffusionNumber: 2.5,
  addedMass: { displaced: 0, markers: 0 },
  leaksAt: ["loose"],
  misjudges: ["container", "piston"],
  lightest: { isRefused: false, ratio: () => 0.7 },

  markers: {
    stencil: "hat",
    carriesForce: true,
    retraction: () => RETRACTION,
    layOut: (kind, radius, domain) => (responds(kind) ? filling : outline)(kind, radius, domain),
  },

  async stage({ flow, markers, fractions, registry }, stage, balance) {
    if (stage.index === 0) {
      fractions.sumCovered();
      markers.place(stage.dt);
    }
    flow.predict(stage, balance);
    fractions.holdObstacles();
    markers.spreadCarried(stage.duration);
    fractions.holdJoined(stage.dt);
    await flow.project(stage, { isOpen: true });
    if (!stage.isLast) return;
    markers.interpolate(stage.dt);
    await registry.exchange(() => markers.force(stage.dt));
    await flow.close(stage.dt);
  },

  assemble(equation) {
    equation.addSlip();
    equation.addShell();
    equation.removeDisplaced(equation.responds ? equation.shareOn : 1);
  },
};
