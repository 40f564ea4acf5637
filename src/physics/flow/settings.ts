import type { Formula } from "../../formula/formula.js";
import type { Triple } from "../../grid/domain.js";

export type BoundaryType = "periodic" | "wall" | "slip" | "inflow" | "outflow";

export interface Boundary {
  type: BoundaryType;
  /** The velocity on a wall or inflow; zero for the other types. */
  velocity: Triple<Formula>;
  /** For an outflow of a stored run that began so: the loss of backflow squares a speed that is τ∇p too high. */
  oldBackflow?: boolean;
}

export interface FlowSettings {
  /** Six entries, in the order of FACE_NAMES. In 2D the last two are unused slip faces. */
  boundaries: Boundary[];
  density: number;
  kinematicViscosity: number;
  initialVelocity: Triple<Formula>;
  bodyForce: Triple;
  /** The box-mean velocity to hold along each periodic axis, or null. */
  meanVelocity: Triple<number | null>;
}

/** Whether no fluid crosses it. */
export function isShut({ type }: Boundary): boolean {
  return type === "wall" || type === "slip";
}

/** The faces that particles cannot cross. */
export function solidFaces({ boundaries }: FlowSettings, dimension: number): number[] {
  return [0, 1, 2, 3, 4, 5].filter(
    (face) => face < 2 * dimension && !["periodic", "outflow"].includes(boundaries[face].type),
  );
}
