import type { Case } from "../../src/case/case.js";
import { inwardOf } from "../../src/geometry/neighbours/space.js";
import { FACE_NAMES, perAxis, product, type Triple } from "../../src/grid/domain.js";
import { hasOutflow } from "../../src/physics/flow/boundaries.js";
import { cellOf, type FlowSums } from "../../src/physics/flow/measurements.js";
import type { Actors } from "../actors.js";

/** The flow over the whole box at one step. */
export interface Measurement {
  largestDivergence: number;
  kineticEnergy: number;
  meanVelocity: Triple;
  /** u, v, w and p at each probe. */
  probes: number[][];
  /** The fluid's force on each of the six faces. */
  faceForces: Triple[];
  /** Turns the solver's p/ρ into the pressure that is written: zero on an outflow, or else zero in the mean. */
  pressureOf(solved: number): number;
}

export async function measure(actors: Actors, { domain, flow, output }: Case): Promise<Measurement> {
  const { layout } = actors;
  const owners = output.probes.map((point) => {
    const cell = cellOf(domain, point);
    return layout.blockAt(perAxis((axis) => layout.coordinateOfCell(axis, cell[axis])));
  });
  const parts = await actors.askBlocks((block, index) =>
    block.call(
      "measure",
      output.probes.filter((_, id) => owners[id] === index),
    ),
  );
  const mean = (pick: (sums: FlowSums) => number): number =>
    parts.reduce((sum, { sums }) => sum + pick(sums), 0) / product(domain.cells);
  const level = hasOutflow(flow.boundaries) ? 0 : mean((sums) => sums.pressure);
  const pressureOf = (solved: number): number => flow.density * (solved - level);
  return {
    largestDivergence: Math.max(...parts.map(({ sums }) => sums.largestDivergence)),
    kineticEnergy: mean((sums) => sums.energy),
    meanVelocity: perAxis((axis) => mean((sums) => sums.velocity[axis])),
    probes: owners.map((owner) => {
      const [u, v, w, pressure] = parts[owner].probes.shift() as number[];
      return [u, v, w, pressureOf(pressure)];
    }),
    faceForces: FACE_NAMES.map((_, face) => {
      const loads = parts.flatMap((part) => part.loads).filter((load) => load.face === face);
      const push = (axis: number): number => (axis === face >> 1 ? -inwardOf(face) * level : 0);
      return perAxis(
        (axis) => flow.density * loads.reduce((sum, { force, area }) => sum + force[axis] - push(axis) * area, 0),
      );
    }),
    pressureOf,
  };
}
