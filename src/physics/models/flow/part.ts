import { perAxis, type Triple } from "../../../grid/domain.js";
import { type Field, pack } from "../../../grid/field.js";
import { interpolate } from "../../../grid/interpolation.js";
import type { FaceLoad } from "../../flow/faces.js";
import type { Stage } from "../../flow/stage.js";
import type { StageTools } from "../../methods/method.js";
import type { CellsRequest, ModelPart } from "../model.js";
import { centredSpeed, centredVelocity, centredVorticity } from "./centred.js";

/** Over a block's cells, and its parts of the faces. */
export interface FlowSums {
  largestDivergence: number;
  energy: number;
  pressure: number;
  velocity: Triple;
  loads: FaceLoad[];
}

export class FlowPart implements ModelPart<FlowSums> {
  readonly fields: Field[];
  readonly lists: ModelPart["lists"];

  constructor(private readonly tools: StageTools) {
    const { block, flow } = tools;
    this.fields = [...block.velocity, block.pressure];
    // All blocks have the same forcing, so one saves it.
    const save = (): Float64Array => Float64Array.from(block.index === 0 ? flow.forcing : []);
    this.lists = [{ save, load: ([x, y, z]) => Object.assign(flow.forcing, [x, y, z]) }];
  }

  initialise(): Promise<void> {
    const { tools } = this;
    return tools.flow.initialise(() => tools.method?.start?.(tools));
  }

  resume(time: number): Promise<void> {
    return this.tools.flow.resume(time);
  }

  /** The fractional-step method. With particles, their coupling method spells it out. */
  async stage(stage: Stage, balance: Triple): Promise<void> {
    const { flow, fractions, method } = this.tools;
    fractions.isInStep = true;
    if (method) {
      await method.stage(this.tools, stage, balance);
    } else {
      flow.predict(stage, balance);
      await flow.project(stage);
    }
    fractions.isInStep = !stage.isLast;
  }

  speed(): number {
    return this.tools.flow.speed;
  }

  sum(): FlowSums {
    const { heap, kernels, domain } = this.tools.block;
    const result = heap.scratch(48);
    kernels.measureFlow(result);
    const [divergence, energy, pressure, u, v, w] = heap.view(result, 6);
    const loads = this.tools.flow.faceLoads();
    return { largestDivergence: divergence / domain.spacing, energy, pressure, velocity: [u, v, w], loads };
  }

  readCells({ name, box, normal = 2 }: CellsRequest, solid: () => Field): Float64Array {
    const { block } = this.tools;
    if (name === "velocity") return centredVelocity(block, box);
    if (name === "speed") return centredSpeed(block, box, normal);
    if (name === "vorticity") return centredVorticity(block, box, normal);
    return pack([(name === "pressure" ? block.pressure : solid()).window(box)]);
  }

  probe(point: Triple): number[] {
    const { block } = this.tools;
    const velocity = perAxis((axis) =>
      block.velocity[axis] ? interpolate(block, block.velocity[axis], point, axis) : 0,
    );
    return [...velocity, interpolate(block, block.pressure, point)];
  }

  /** The kernel reads the solid fraction from the potential, which holds it for output. */
  sumLayers(axis: number): number[][] {
    const { heap, kernels, box } = this.tools.block;
    const stride = box.size[axis] + 1;
    const result = heap.scratch(5 * 8 * stride);
    const sums = heap.view(result, 5 * stride).fill(0);
    kernels.sumLayers(axis, result, stride);
    return Array.from({ length: box.size[axis] }, (_, layer) =>
      [0, 1, 2, 3, 4].map((quantity) => sums[quantity * stride + layer]),
    );
  }
}
