// Glowinski, Pan, Hesla and Joseph (1999), the distributed Lagrange multiplier. The body's excess mass M − D first moves
// under gravity and contact alone. Then conjugate gradients find the impulses μ at collocation points throughout it that
// make the fluid there, and the body, move as one:
//
//   u ← u + Jᵀμ          (M − D) ΔW = −Rᵀμ          J u = R W

import { wholePower } from "../../math/arithmetic.js";
import { excessMobility } from "../bodies/inertia.js";
import { NO_MARKERS, nestedCounts, roundSet, shapedSet } from "../coupling/markers/marker-set.js";
import { Sums } from "../coupling/records.js";
import type { Method, StageTools } from "./method.js";

/** Of the collocation points, in cells. Below 1 the system is singular, and above 2 the body leaks. */
const SPACING = 1.4;

const mobility = new Float64Array(36);

function projectRigid({ block, bodies }: StageTools): void {
  const { heap, kernels, domain } = block;
  for (const body of bodies.byPlace) {
    const { count, radius } = body.markers;
    if (count === 0) continue;
    const edge = 2 * Math.ceil(radius) + 8;
    // Every holder solves, but only the first adds to the sums.
    const scratch = heap.scratch(
      8 * (6 + mobility.length + 6 * count + domain.dimension * wholePower(edge, domain.dimension) + 2),
    );
    const sums = bodies.isFirstHolderOf(body) ? bodies.sumsOf(body, Sums.forcing) : scratch;
    heap.numbers.set(excessMobility(mobility, body, domain), scratch / 8 + 6);
    kernels.solveMultiplier(body.address, scratch + 48, scratch + 48 + mobility.byteLength, edge, sums);
  }
}

export const dlm: Method = {
  cadence: "step",
  diffusionNumber: 0.2,
  addedMass: { displaced: -1, markers: 0 },
  leaksAt: ["rigid", "loose"],
  misjudges: ["container"],
  predicts: true,
  lightest: { isRefused: true, ratio: () => 1.001 },

  markers: {
    stencil: "hat",
    carriesForce: false,
    retraction: () => 0,
    layOut(kind, radius, domain) {
      // An obstacle's points are the grid's own, which need no iteration.
      if (kind.obstacle) return NO_MARKERS;
      const counts = nestedCounts(domain.dimension, Math.max(1, Math.round(radius / SPACING)), 12);
      const set = kind.shape
        ? shapedSet(kind, domain, { spacing: SPACING, retraction: 0, fills: true })
        : roundSet(domain.dimension, counts, radius, 0);
      return { ...set, volume: set.count };
    },
  },

  async stage(tools, stage, balance) {
    const { flow, markers, fractions, registry } = tools;
    flow.predict(stage, balance);
    await flow.project(stage, { isOpen: true });
    if (!stage.isLast) return;
    await registry.follow();
    fractions.sumCovered();
    markers.place(0);
    markers.interpolate();
    await markers.complete();
    projectRigid(tools);
    markers.spreadCarried(1);
    fractions.holdObstacles({ name: "step", width: 0 });
    await registry.exchange();
    await flow.close(stage.dt);
  },

  assemble(equation) {
    equation.addSum();
    equation.removeDisplaced(1);
  },
};
