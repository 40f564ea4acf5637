// Wan and Turek (2007), on the fixed grid. Every velocity point that the body covers, α = 1, is a Dirichlet value from
// the time level before. The load is the volume integral −∫ σ · ∇α, which summed by parts is Σ α ∇ · σ, and the body
// follows by the trapezoidal rule:
//
//   M ΔW = Δt (F + F_before)/2 + …
import type { Profile } from "../coupling/fractions/profile.js";
import { BY_FRACTION, type Method } from "./method.js";

const profile: Profile = { name: "step", width: 0 };

export const fictitiousBoundary: Method = {
  ...BY_FRACTION,
  cadence: "step",
  profile,
  lightest: { isRefused: false, ratio: (dimension) => (dimension === 2 ? 0.55 : 0.4) },

  async stage({ flow, fractions, registry }, stage, balance) {
    if (stage.index === 0) fractions.paint(profile, 0, stage.startTime);
    flow.predict(stage, balance);
    // The whole pressure acts on them, not just its increment. That would wind up in cells that two solids shut in.
    fractions.impose(stage.duration);
    await flow.project(stage);
    fractions.sumStress(stage.duration, flow.kinematicViscosity, flow.accelerationWith(balance));
    if (stage.isLast) await registry.exchange();
  },

  assemble(equation) {
    equation.addSum();
    equation.averageWithLast();
  },
};
