/** One stage of the low-storage third-order Runge-Kutta scheme: u += Δt (γ R + ζ R_before). */
export interface Stage {
  index: number;
  isLast: boolean;
  /** γ Δt */
  gamma: number;
  /** ζ Δt */
  zeta: number;
  /** τ = (γ + ζ) Δt */
  duration: number;
  startTime: number;
  endTime: number;
  dt: number;
  /** The step that the limits allow. It is longer than dt while the step is still growing towards it. */
  limit: number;
  /** Viscosity takes the Crank-Nicolson rule over the stage, and R is advection alone. */
  isImplicit: boolean;
}

/** The stages are 8, 2 and 5 of this many equal parts of the step. */
export const STAGE_PARTS = 15;
export const SHARES = [8, 2, 5].map((parts) => parts / STAGE_PARTS);

const GAMMA = [8 / 15, 5 / 12, 3 / 4];
const ZETA = [0, -17 / 60, -5 / 12];
const STARTS = [0, 8 / 15, 2 / 3];

/** The step's end time is passed in, so that boundary values there have the same bits after a resume. */
export function stagesOf(startTime: number, dt: number, endTime: number, limit: number, isImplicit = false): Stage[] {
  return STARTS.map((start, index) => ({
    index,
    isLast: index === STARTS.length - 1,
    gamma: GAMMA[index] * dt,
    zeta: ZETA[index] * dt,
    duration: (GAMMA[index] + ZETA[index]) * dt,
    startTime: startTime + start * dt,
    endTime: index === STARTS.length - 1 ? endTime : startTime + STARTS[index + 1] * dt,
    dt,
    limit,
    isImplicit,
  }));
}
