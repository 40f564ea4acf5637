// Uhlmann (2005). Markers on the true surface turn with the body, and force the fluid towards the velocity that the
// body had in the stage before. The body follows explicitly, with the fluid inside it taken as rigid:
//
//   (M − D) ΔW = Σ (Ũ − U − ω × r) ΔV + …
//
// In 2D the rotation instead keeps M, and gains the change of the angular momentum inside the body.
import { roundSet, shapedSet } from "../coupling/markers/marker-set.js";
import { shellVolume } from "../coupling/shell.js";
import type { Method } from "./method.js";
import { placeSurfaceMarkers } from "./surface-markers.js";

export const uhlmann: Method = {
  cadence: "stage",
  diffusionNumber: 0.2,
  addedMass: { displaced: -1, markers: 0 },
  leaksAt: ["rigid", "loose"],
  misjudges: ["container", "piston"],
  // The paper's limits hold on fine grids. The explicit update overshoots once the shell outweighs the body's excess.
  lightest: {
    isRefused: true,
    ratio: (dimension, shell) => (dimension === 2 ? Math.max(1.05, 1 + 0.55 * shell) : Math.max(1.2, 1 + 1.2 * shell)),
  },

  markers: {
    stencil: "three-point",
    carriesForce: false,
    retraction: () => 0,
    layOut(kind, radius, domain) {
      if (kind.shape) return shapedSet(kind, domain, { spacing: 1, retraction: 0, fills: false });
      // A shell one cell thick, in pieces of about one cell.
      const volume = shellVolume(domain.dimension, radius);
      return { ...roundSet(domain.dimension, [Math.max(4, Math.round(volume))], radius, volume), turns: true };
    },
  },

  async stage(tools, stage, balance) {
    const { block, flow, markers, fractions, registry } = tools;
    flow.predict(stage, balance);
    await placeSurfaceMarkers(tools, stage, 0);
    markers.interpolate(0);
    await markers.force(stage.duration);
    await flow.project(stage);
    if (block.domain.dimension === 2) fractions.sumInteriors();
    else fractions.sumCovered();
    await registry.exchange();
  },

  assemble(equation) {
    equation.addSlip();
    if (equation.dimension === 3) return equation.removeDisplaced(1);
    equation.removeDisplaced(1, 3);
    equation.addInteriorChange(3);
  },
};
