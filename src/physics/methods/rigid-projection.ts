// Sharma and Patankar (2005). After each projection of the flow, the fluid in the body is given the rigid motion that
// has the same momentum. φ is the share of each cell that the body fills: by sub-cells, or for a shape by the material
// points of Apte, Martin and Patankar (2009). The grid has the fluid's density, so the body's excess M − D joins the
// sum, with L ≈ D for the inertia of φ:
//
//   (M − D + L) ΔW = Σ φ (u − U − ω × r) + …          u ← u + φ (U + ω × r − u)

import { MATERIAL } from "../coupling/fractions/material-points.js";
import type { Profile } from "../coupling/fractions/profile.js";
import { BY_FRACTION, type Method, type StageTools } from "./method.js";

/** The projection with any solid fraction. `mend` follows the blend. */
export function projectionWith(profile: Profile, mend?: (tools: StageTools) => Promise<void>): Method {
  return {
    ...BY_FRACTION,
    cadence: "stage",
    profile,

    async stage(tools, stage, balance) {
      const { flow, fractions, registry } = tools;
      flow.predict(stage, balance);
      await flow.project(stage, { isOpen: true });
      fractions.paint(profile, stage.duration, stage.endTime);
      fractions.sum(true);
      await registry.exchange(async () => {
        fractions.blend();
        await mend?.(tools);
      });
      await flow.close(stage.duration);
    },

    assemble(equation) {
      equation.addSum();
      // All that an obstacle displaces in the box is L.
      if (equation.isObstacle) return;
      equation.addShell();
      equation.removeDisplaced(equation.shareInside);
    },
  };
}

export const rigidProjection = projectionWith(MATERIAL);
