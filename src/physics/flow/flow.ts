import { isZero } from "../../formula/evaluate.js";
import type { Block } from "../../grid/block.js";
import { perAxis, product, type Triple } from "../../grid/domain.js";
import { withGhostLayer } from "../../grid/field.js";
import { Halos, receiveLayers, type Shift, sendLayers, shiftOf } from "../../grid/halos.js";
import type { Address } from "../../grid/kernels.js";
import { createPoissonSolver, type PoissonSolver } from "../pressure/poisson.js";
import type { Ends } from "../pressure/transform-plan.js";
import { Boundaries } from "./boundaries.js";
import { type FaceCover, type FaceLoad, type Obstruction, OutflowFace, pressureSignOf } from "./faces.js";
import { ImplicitViscosity } from "./implicit-viscosity.js";
import { createSampler } from "./sampler.js";
import type { FlowSettings } from "./settings.js";
import type { Stage } from "./stage.js";

/** The momentum kernel's working set is about 14 numbers for each cell of a strip, which this keeps within 512 kB. */
const STRIP_CELLS = 4096;

/** The fractional-step method on one block. Every block must make the same calls in the same order. */
export class Flow {
  /** The uniform acceleration that holds the mean velocity. It is carried from stage to stage, like the pressure. */
  forcing: Triple = [0, 0, 0];
  /** The largest |u| + |v| + |w| at the end of the last step, or NaN if the field is not finite. */
  speed = 0;
  /** Other models' forces. Each adds what it gives in the stage to the velocity, after the prediction. */
  readonly forces: ((stage: Stage) => void)[] = [];
  private readonly boundaries: Boundaries;
  private readonly halos: Halos;
  /** A level is final once it is corrected, unless it ends on a low outflow, which is corrected after all levels. */
  private readonly finishesByLevel: boolean;
  /** These fetch the velocity on the block's low faces, which is all that the divergence needs. */
  private readonly normals: Shift[];
  private readonly poisson: PoissonSolver;
  private readonly fluxes: Address;
  private readonly stripRows: number;
  /** Made by the first implicit stage, so that an explicit run does without its memory. */
  private viscosity?: ImplicitViscosity;
  /** The velocity holds an implicit stage's prediction, whose viscous solve is still to come. */
  private owesDiffusion = false;

  constructor(
    private readonly block: Block,
    private readonly settings: FlowSettings,
    solids?: Obstruction | FaceCover,
  ) {
    const { dimension } = block.domain;
    this.boundaries = new Boundaries(block, settings, solids);
    this.halos = new Halos(block, "halo", [...block.velocity, block.pressure], (axis, level) => {
      for (const face of this.boundaries.faces) if (face.axis === axis) face.fillGhosts(level);
    });
    this.finishesByLevel = !this.boundaries.faces.some(
      (face) => face instanceof OutflowFace && face.outward < 0 && face.axis < block.layout.slabAxis,
    );
    this.normals = block.axes.map((axis) => shiftOf(block, "normal", [block.velocity[axis]], block.box, axis, 1));
    const signs = settings.boundaries.map(pressureSignOf);
    this.poisson = createPoissonSolver(
      block,
      block.axes.map((axis): Ends => [signs[2 * axis], signs[2 * axis + 1]]),
    );
    const [columns, rows, planes] = block.box.size;
    this.stripRows = dimension === 3 ? Math.min(rows, Math.ceil(STRIP_CELLS / columns)) : 0;
    this.fluxes = block.heap.allocate(24 * (columns + 1) * (this.stripRows + planes));
  }

  /** Sets the initial velocity, lets a coupling `amend` it, and makes it divergence-free. */
  async initialise(amend?: () => void): Promise<void> {
    for (const [component, field] of this.block.velocity.entries()) {
      const formula = this.settings.initialVelocity[component];
      if (!isZero(formula)) createSampler(this.block.domain, formula, component, field)(0);
    }
    amend?.();
    await this.boundaries.predictNormals();
    await this.removeDivergence(await this.holdMean());
  }

  /** Rebuilds the ghosts around fields that were loaded from a checkpoint. */
  async resume(time: number): Promise<void> {
    await this.boundaries.evaluate(time);
    await this.halos.update();
  }

  get kinematicViscosity(): number {
    return this.settings.kinematicViscosity;
  }

  /** The uniform acceleration of all cells. */
  accelerationWith(balance: Triple): Triple {
    return perAxis((axis) => this.settings.bodyForce[axis] + balance[axis] + this.forcing[axis]);
  }

  /** Advection, diffusion, the old pressure gradient and uniform forces. `balance` holds up the particles' weight. */
  predict(stage: Stage, balance: Triple): void {
    const { kernels, domain, stopwatch } = this.block;
    const { spacing } = domain;
    const { kinematicViscosity } = this.settings;
    const acceleration = this.accelerationWith(balance);
    stopwatch.enter("momentum");
    this.owesDiffusion = stage.isImplicit;
    if (stage.isImplicit) {
      this.viscosity ??= new ImplicitViscosity(this.block, this.settings.boundaries, this.boundaries.faces);
      this.viscosity.begin();
    }
    kernels.predict(
      stage.index,
      stage.isImplicit,
      stage.isImplicit ? this.diffusionNumber(stage) : (4 * kinematicViscosity) / spacing,
      stage.gamma / (4 * spacing),
      stage.zeta / (4 * spacing),
      stage.duration / spacing,
      ...perAxis((axis) => stage.duration * acceleration[axis]),
      this.fluxes,
      this.stripRows,
    );
    for (const addForce of this.forces) addForce(stage);
  }

  /**
   * The viscous solve of an implicit stage, on all that has been added to the velocity since the stage began.
   * It does nothing in an explicit stage, or a second time. Like `predict`, it leaves the ghosts out of date.
   */
  async diffuse(stage: Stage): Promise<void> {
    if (!this.owesDiffusion) return;
    this.owesDiffusion = false;
    const phase = this.block.stopwatch.enter("viscosity");
    await this.boundaries.predictNormals(stage);
    await this.viscosity?.solve(this.diffusionNumber(stage) / 2);
    await this.boundaries.predictNormals(stage);
    this.block.stopwatch.enter(phase);
  }

  /** Sets the normal velocities on the box's faces now, for markers whose stencils reach them. */
  async predictFaces(stage: Stage): Promise<void> {
    await this.boundaries.predictNormals(stage);
  }

  /**
   * Diffuses if that is still to do, removes the divergence and updates the pressure and the ghosts. If the stage
   * `isOpen`, a coupling will change the velocity again, so it is left to `close` to hold the mean velocity.
   */
  async project(stage: Stage, { isOpen = false } = {}): Promise<void> {
    await this.diffuse(stage);
    this.block.stopwatch.enter("halos");
    await this.boundaries.predictNormals(stage);
    const shift: Triple = isOpen ? [0, 0, 0] : await this.holdMean(stage.duration);
    await this.removeDivergence(shift, stage.duration, stage.isImplicit, stage.isLast && !isOpen);
  }

  /** Ends the open stages of this last duration, after the coupling has changed the velocity. Unless it `projects`, some divergence stays. */
  async close(duration: number, { projects = false } = {}): Promise<void> {
    const { kernels, stopwatch, potential, box, domain, layout } = this.block;
    stopwatch.enter("halos");
    this.boundaries.restoreNormals();
    const shift = await this.holdMean(duration);
    if (projects) return this.removeDivergence(shift, duration);
    const levels = box.size[layout.slabAxis];
    stopwatch.enter("correction");
    if (shift.some((speed) => speed !== 0)) {
      const all = potential.window(withGhostLayer(box, domain.dimension));
      all.assign(all, 0);
      kernels.correct(0, levels, 0, ...shift);
    }
    this.speed = kernels.measureSpeed(0, levels);
    stopwatch.enter("halos");
    await this.halos.update();
  }

  faceLoads(): FaceLoad[] {
    return this.boundaries.faces.map((face) => face.load(this.settings.kinematicViscosity));
  }

  /** ντ/h² */
  private diffusionNumber({ duration }: Stage): number {
    const { spacing } = this.block.domain;
    return (this.settings.kinematicViscosity * duration) / (spacing * spacing);
  }

  /** The projection, with a uniform shift. The pressure gains what would have done the same in this time, if any. */
  private async removeDivergence(shift: Triple, duration?: number, isImplicit = false, measures = true): Promise<void> {
    const { kernels, domain, stopwatch } = this.block;
    sendLayers(this.block, this.normals);
    const pressureFactor = duration ? domain.spacing / duration : 0;
    // Crank-Nicolson has diffused the gradient that is now removed, so the pressure also gains −½ν ∇·u.
    const divergenceFactor = -this.settings.kinematicViscosity / (2 * domain.spacing);
    this.speed = 0;
    await this.poisson.solve(
      (first, levels) => {
        stopwatch.enter("divergence");
        kernels.divergence(first, levels);
        if (isImplicit) kernels.addToPressure(first, levels, divergenceFactor);
      },
      (first, levels) => {
        stopwatch.enter("correction");
        kernels.correct(first, levels, pressureFactor, shift[0], shift[1], shift[2]);
        if (measures) this.speed = Math.max(this.speed, kernels.measureSpeed(first, levels));
        if (this.finishesByLevel) this.halos.sendEarly(first, levels);
      },
      () => receiveLayers(this.block, this.normals),
    );

    stopwatch.enter("halos");
    for (const face of this.boundaries.faces) face.correctNormal();
    await this.halos.update();
  }

  /**
   * Returns what each held component lacks of its mean, which a projection does not change. The forcing gains what
   * would have made that up in this time, if any.
   */
  private async holdMean(duration?: number): Promise<Triple> {
    const { block } = this;
    const targets = this.settings.meanVelocity;
    if (targets.every((target) => target === null)) return [0, 0, 0];
    const own = targets.map((target, axis) => (target === null ? 0 : block.velocity[axis].window().sums()[0]));
    const sums = await block.sumOverBlocks("mean-velocity", own);
    const shift = perAxis((axis) => {
      const target = targets[axis];
      return target === null ? 0 : target - sums[axis] / product(block.domain.cells);
    });
    if (duration) this.forcing = perAxis((axis) => this.forcing[axis] + shift[axis] / duration);
    return shift;
  }
}
