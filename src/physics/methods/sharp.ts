// The default: no slip on the grid's own nodes, by the wall's weights of kernels/sharp/closure.ts. The body gets the
// opposite of the walls' change δ of the velocity. With L for the fluid that answers its motion at once, and D for
// that inside it,
//
//   (M + L − D) ΔW = −Σ δ + …

import { SHARP_GAPS } from "../contact/films/sharp-gaps.js";
import { ADDED_MASS } from "../dynamics/virtual-mass.js";
import type { Method } from "./method.js";

export const sharp: Method = {
  cadence: "stage",
  isSharp: true,
  leaksAt: ["passing"],
  gridGaps: SHARP_GAPS,
  diffusionNumber: 2.5,
  addedMass: { displaced: ADDED_MASS, markers: 0 },

  start: ({ walls }) => walls.fillObstacles(),

  async stage({ flow, walls, registry }, stage, balance) {
    walls.trace(stage.duration);
    flow.predict(stage, balance);
    walls.sum(stage, flow.kinematicViscosity, flow.accelerationWith(balance));
    await registry.exchange(() => walls.apply());
    await flow.project(stage);
  },

  assemble(equation) {
    equation.addSum();
    equation.addResponse();
    equation.removeDisplaced(equation.shareInside);
    if (!equation.responds) return;
    // A fixed step in which viscosity crosses the whole body would overshoot. This delays it by less than that step.
    equation.leastRatio = 3 * equation.diffusionNumber - 0.75;
    equation.addVirtualMass();
  },
};
