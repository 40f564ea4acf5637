import { InputError } from "../../errors.js";
import { isZero } from "../../formula/evaluate.js";
import type { Block } from "../../grid/block.js";
import { type Face, type FaceCover, type Obstruction, OutflowFace, VelocityFace } from "./faces.js";
import type { Boundary, FlowSettings } from "./settings.js";
import { LARGEST_VISCOUS_SHARE, viscousLimit } from "./stability.js";
import type { Stage } from "./stage.js";

/** Sampling a balanced flow at the faces leaves a remainder of order h². One this large is a wrong case. */
const LARGEST_IMBALANCE = 0.1;

export function hasOutflow(boundaries: readonly Boundary[]): boolean {
  return boundaries.some(({ type }) => type === "outflow");
}

/** The faces of the box that a block touches, and the values given on them. */
export class Boundaries {
  readonly faces: Face[] = [];
  private readonly velocityFaces: VelocityFace[];
  private readonly cover?: FaceCover;
  private readonly varies: boolean;
  private readonly givesFlux: boolean;
  /** Fluid crosses the faces with no outflow to take up the difference, so the fluxes must cancel exactly. */
  private readonly needsBalance: boolean;
  /** When all given velocities pass through zero, their round-off is judged against the viscous speed ν/h. */
  private readonly negligibleFlux: number;
  /**
   * An outflow ties ∂u/∂n to τ times the pressure, which the viscous solve does not damp. So there an implicit stage
   * counts as no longer than a mean explicit one, which keeps it stable and the steady flow the same.
   */
  private readonly longestOutflowStage: number;
  private time?: number;

  constructor(
    private readonly block: Block,
    { boundaries, kinematicViscosity }: FlowSettings,
    solids?: Obstruction | FaceCover,
  ) {
    this.negligibleFlux = (1e-6 * kinematicViscosity) / block.domain.spacing;
    this.longestOutflowStage = (LARGEST_VISCOUS_SHARE * viscousLimit(block.domain, kinematicViscosity)) / 3;
    for (const axis of block.axes) {
      for (const outward of [-1, 1] as const) {
        if (block.layout.neighbourOf(block.index, axis, outward) !== undefined) continue;
        const boundary = boundaries[2 * axis + (outward + 1) / 2];
        this.faces.push(new (boundary.type === "outflow" ? OutflowFace : VelocityFace)(block, axis, outward, boundary));
      }
    }
    this.velocityFaces = this.faces.filter((face) => face instanceof VelocityFace);
    if (typeof solids === "function") for (const face of this.velocityFaces) face.obstruct(solids);
    else this.cover = solids;
    const isSwept = this.cover?.moves ?? false;
    this.varies = isSwept || boundaries.some(({ velocity }) => velocity.some((formula) => formula.usesTime));
    this.givesFlux = boundaries.some(({ velocity }, face) => !isZero(velocity[face >> 1]));
    this.needsBalance = !hasOutflow(boundaries) && (this.givesFlux || isSwept);
  }

  /** Sets the normal velocities that a stage ends with, before the projection. Every block must call it. */
  async predictNormals(stage?: Stage): Promise<void> {
    await this.evaluate(stage?.endTime ?? 0);
    const duration = stage?.isImplicit ? Math.min(stage.duration, this.longestOutflowStage) : (stage?.duration ?? 0);
    for (const face of this.faces) face.predictNormal(duration);
  }

  /** Puts back the given normal velocities, as last evaluated. */
  restoreNormals(): void {
    for (const face of this.velocityFaces) face.predictNormal();
  }

  /** Brings the given velocities to this time. Every block must call it. */
  async evaluate(time: number): Promise<void> {
    if (this.time === time || (this.time !== undefined && !this.varies)) return;
    this.time = time;
    for (const face of this.velocityFaces) face.evaluate(time, this.cover);
    if (!this.needsBalance) return;
    const fluxes = this.velocityFaces.map((face) => face.fluxes());
    const own = [0, 1, 2].map((index) => fluxes.reduce((sum, flux) => sum + flux[index], 0));
    const [net, gross, scale] = await this.block.sumOverBlocks("boundary-flux", own);
    if (this.givesFlux && Math.abs(net) > LARGEST_IMBALANCE * scale + this.negligibleFlux) {
      throw new InputError(
        `At t = ${time} the boundaries give a net ${net < 0 ? "inflow" : "outflow"} and no face is an outflow. ` +
          "Balance the velocities, resolve them with more cells, or make one face an outflow.",
      );
    }
    if (gross > 0) for (const face of this.velocityFaces) face.rebalance(net / gross);
  }
}
