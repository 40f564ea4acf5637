import type { Block } from "../../grid/block.js";
import type { Triple } from "../../grid/domain.js";
import type { Field } from "../../grid/field.js";
import type { HeldBodies } from "../held-bodies.js";
import type { HeldBody } from "../held-body.js";
import { responds } from "../kinds.js";
import { Sums } from "../records.js";
import { CUBE_EDGE, FULL_DEPTH, materialPointsOf } from "./material-points.js";
import { Patch } from "./patch.js";
import { bandOf, CORE, PROFILES, type Profile, RAMP } from "./profile.js";

const CELL_CENTRES = 3;
/** Of a hollow container: the cells of full solid behind its profile. */
const SKIN = 1;

/** What the methods do with the solid fractions φ of all bodies on a block. A body keeps to one profile. */
export class Fractions {
  /** The bodies that were painted last. Those with a given motion come last, so they have the last word in a blend. */
  painted: { body: HeldBody; patch: Patch }[] = [];

  constructor(
    private readonly block: Block,
    private readonly bodies: HeldBodies,
  ) {}

  /** Finds φ where the bodies will be after the time `ahead`, with their surfaces as they have grown by `time`. */
  paint(profile: Profile, ahead: number, time: number, chosen: readonly HeldBody[] = this.bodies.list): void {
    this.block.stopwatch.enter("coupling");
    const ordered = [...chosen.filter(({ kind }) => responds(kind)), ...chosen.filter(({ kind }) => !responds(kind))];
    this.painted = ordered.map((body) => ({ body, patch: this.patchOf(body, profile, ahead, time) }));
  }

  /** Adds Σ φ (u − U − ω × r) to the sums, and the moments of φ if asked. */
  sum(withMoments: boolean): void {
    const { bodies } = this;
    this.block.stopwatch.enter("coupling");
    for (const { body, patch } of this.painted) {
      const moments = withMoments ? bodies.sumsOf(body, Sums.shell) : 0;
      this.block.kernels.sumPatch(body.address, patch.address, bodies.sumsOf(body, Sums.forcing), moments);
    }
  }

  /** Adds the impulse of the stresses over this time to the sums: Σ φ (−∇p + ν∇²u + the uniform acceleration). */
  sumStress(duration: number, kinematicViscosity: number, acceleration: Triple): void {
    const { kernels, domain, axes, stopwatch } = this.block;
    const gradient = duration / domain.spacing;
    const diffusion = (gradient * kinematicViscosity) / domain.spacing;
    stopwatch.enter("coupling");
    for (const { body, patch } of this.painted) {
      const sums = this.bodies.sumsOf(body, Sums.forcing);
      for (const axis of axes)
        kernels.sumStress(body.address, patch.address, axis, duration * acceleration[axis], diffusion, gradient, sums);
    }
  }

  /** u ← u + φ (U + ω × r − u). For a body that responds, the last u is that which `sum` saw. */
  blend(): void {
    this.block.stopwatch.enter("coupling");
    for (const { body, patch } of this.painted) this.block.kernels.blendPatch(body.address, patch.address);
  }

  /** The same, without a sum before it: each body in turn, against the velocity as it finds it. Its velocity yields to the pressure gradient for the time `give`. */
  impose(give = 0): void {
    this.block.stopwatch.enter("coupling");
    for (const { body, patch } of this.painted)
      this.block.kernels.imposePatch(body.address, patch.address, give / this.block.domain.spacing);
  }

  /** Fluid would stream through an obstacle that is open to a face of the box, so it is held, and that load summed. */
  holdObstacles(profile: Profile = CORE): void {
    if (this.bodies.obstacles.length === 0) return;
    this.paint(profile, 0, 0, this.bodies.obstacles);
    this.sum(false);
    this.impose();
  }

  /** Adds the momentum of the fluid inside each body, less that of its rigid motion, to the sums. */
  sumInteriors(): void {
    const { kernels, stopwatch } = this.block;
    stopwatch.enter("coupling");
    for (const body of this.bodies.byPlace) {
      const sums = this.bodies.sumsOf(body, Sums.interior);
      if (!body.kind.shape) kernels.sumInterior(body.address, sums);
      else if (!body.kind.obstacle) kernels.sumPatch(body.address, this.patchOf(body, RAMP, 0, 0).address, sums, 0);
    }
  }

  /** Overwrites a field with the solid fraction at cell centres. It is the same for all methods. */
  draw(field: Field, time: number): void {
    const { block } = this;
    field.clear();
    for (const body of this.bodies.list) {
      if (!body.kind.shape) {
        block.kernels.addSolidFraction(body.address, field.address);
        continue;
      }
      const patch = new Patch(block, body.kind, body.reach, bandOf(RAMP), false);
      block.kernels.aimBody(body.address, 0);
      this.fill(body, patch, RAMP, time, [CELL_CENTRES]);
      block.kernels.addPatch(body.address, patch.address, field.address);
      patch.release();
    }
  }

  private patchOf(body: HeldBody, profile: Profile, ahead: number, time: number): Patch {
    const { block } = this;
    const { kind } = body;
    if (body.patch && kind.motion === "fixed" && !kind.shape?.growth) return body.patch;
    body.patch ??= new Patch(block, kind, body.reach, bandOf(profile), responds(kind));
    block.kernels.aimBody(body.address, ahead / block.domain.spacing);
    this.fill(body, body.patch, profile, time, block.axes);
    return body.patch;
  }

  private fill(
    body: HeldBody,
    { address }: Patch,
    profile: Profile,
    time: number,
    components: readonly number[],
  ): void {
    const { kernels, domain } = this.block;
    const grown = ((body.kind.shape?.growth ?? 0) * time) / domain.spacing;
    const [name, width] = profile.name === "material" ? (["step", FULL_DEPTH] as const) : [profile.name, profile.width];
    // A container that moves cannot fill the box's corners: the faces would stop its flow, and that would leak inwards.
    const isHollow = body.kind.shape?.inverted && body.kind.motion !== "fixed" && components[0] !== CELL_CENTRES;
    const deepest = isHollow ? Math.max(CORE.width, bandOf(profile)) + SKIN : Number.POSITIVE_INFINITY;
    kernels.framePatch(body.address, address, bandOf(profile) + grown);
    if (profile.name === "material" && !body.kind.shape) {
      for (const component of components) kernels.countSubCells(body.address, address, component);
      return;
    }
    for (const component of components)
      kernels.paintPatch(body.address, address, component, PROFILES.indexOf(name), width, grown, deepest);
    if (profile.name !== "material") return;
    const points = materialPointsOf(body.kind, domain);
    const stored = this.bodies.addressOf(points);
    for (const component of components)
      kernels.depositMaterial(body.address, address, component, stored, points.length / 4, CUBE_EDGE);
  }
}
