// The incompressible flow, with the bodies in it.

import { inwardOf } from "../../../grid/box-faces.js";
import { axesOf, type Domain, FACE_NAMES, perAxis, product } from "../../../grid/domain.js";
import { sizeOf } from "../../bodies/bodies.js";
import { hasOutflow } from "../../flow/boundaries.js";
import type { FlowSettings } from "../../flow/settings.js";
import type { Model, StoredField } from "../model.js";
import { FlowPart, type FlowSums } from "./part.js";

export function velocityFields(domain: Domain): StoredField[] {
  return axesOf(domain).map((axis) => ({ name: "uvw"[axis], staggered: axis }));
}

export function flowModel({ domain, flow }: { domain: Domain; flow: FlowSettings }): Model<FlowSums> {
  return {
    name: "the flow",
    // Each component and its last rate of change, the pressure, and the projection's potential.
    fieldCount: 2 * domain.dimension + 2,
    // Viscosity bounds the step only where it is explicit, which ViscousStep decides.
    step: { acceleration: sizeOf(flow.bodyForce) },
    stored: { fields: [...velocityFields(domain), { name: "p" }], lists: [{ name: "forcing", width: 3 }] },
    output: {
      snapshots: { velocity: 3, pressure: 1, solid_fraction: 1 },
      slices: ["speed", "vorticity", "pressure"],
      points: ["u", "v", "w", "p"],
      totals: ["max_divergence", "kinetic_energy", "mean_u", "mean_v", "mean_w"],
    },
    onBlock: (tools) => new FlowPart(tools),

    total(parts) {
      const mean = (pick: (sums: FlowSums) => number): number =>
        parts.reduce((sum, sums) => sum + pick(sums), 0) / product(domain.cells);
      // The grid holds p/ρ. The pressure that is written is zero on an outflow, or else zero in the mean.
      const level = hasOutflow(flow.boundaries) ? 0 : mean((sums) => sums.pressure);
      const pressure = (solved: number): number => flow.density * (solved - level);
      const divergence = Math.max(...parts.map((sums) => sums.largestDivergence));
      const velocity = perAxis((axis) => mean((sums) => sums.velocity[axis]));
      const faceForces = FACE_NAMES.map((_, face) => {
        const loads = parts.flatMap((part) => part.loads).filter((load) => load.face === face);
        const push = (axis: number): number => (axis === face >> 1 ? -inwardOf(face) * level : 0);
        return perAxis(
          (axis) => flow.density * loads.reduce((sum, { force, area }) => sum + force[axis] - push(axis) * area, 0),
        );
      });
      const values = [divergence, mean((sums) => sums.energy), ...velocity];
      return { values, faceForces, conversions: { pressure, p: pressure } };
    },
  };
}
