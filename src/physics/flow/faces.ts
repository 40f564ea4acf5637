import { cached } from "../../cached.js";
import type { Block } from "../../grid/block.js";
import { type Box, volumeOf, withRange } from "../../grid/box.js";
import { perAxis, product, type Triple } from "../../grid/domain.js";
import { Field, type Window, withGhostLayer } from "../../grid/field.js";
import { wholePower } from "../../math/arithmetic.js";
import type { EndSign } from "../pressure/transform-plan.js";
import { createSampler } from "./sampler.js";
import type { Boundary } from "./settings.js";

/** The condition on the pressure, and on the projection's potential. */
export function pressureSignOf({ type }: Boundary): EndSign {
  if (type === "periodic") return 0;
  return type === "outflow" ? -1 : 1;
}

/** The fluid's force on part of a face, over the density: the pressure's push, and the shear along it. */
export interface FaceLoad {
  face: number;
  area: number;
  force: Triple;
}

/** A velocity component's condition at a face: ghost = sign · inside + a given value. A normal one's ghost is on the face. */
export interface Closure {
  ghost: Window;
  inside: Window;
}

/** The sign in a Closure. */
export function velocitySignOf({ type }: Boundary, isNormal: boolean): number {
  if (type === "outflow") return 1;
  if (isNormal) return 0;
  return type === "slip" ? 1 : -1;
}

/** Whether a point, in cells from the corner of the box, is in a solid. */
export type Obstruction = (point: Triple) => boolean;

/** Solids that give the faces that they cover their own velocity. */
export interface FaceCover {
  moves: boolean;
  /** Changes the given values of one component over a face. */
  apply(component: number, values: Field): void;
}

interface MirrorWindows extends Closure {
  sign: number;
  value?: Window;
}

/** The part of a face of the box that one block touches. */
export abstract class Face {
  /** The index along the axis of the last cell inside, and of the normal velocity on the face. */
  protected readonly cell: number;
  protected readonly faceIndex: number;
  protected readonly normal: Window;
  /** For each field with ghosts here: ghost = sign · inside + 2 · value. */
  private readonly mirrors: { field: Field; sign: number; value?: Field }[] = [];
  /** Their windows over the whole face, and over single levels. */
  private readonly mirrorWindows = new Map<number | undefined, MirrorWindows[]>();

  constructor(
    protected readonly block: Block,
    readonly axis: number,
    readonly outward: -1 | 1,
    protected readonly boundary: Boundary,
  ) {
    this.cell = outward < 0 ? 0 : block.domain.cells[axis] - 1;
    this.faceIndex = outward < 0 ? -1 : this.cell;
    this.normal = this.layer(block.velocity[axis], this.faceIndex);
    this.mirror(block.pressure, pressureSignOf(boundary));
  }

  /** Sets the normal velocity on the face before the projection. The old pressure has acted for `duration`. */
  abstract predictNormal(duration: number): void;

  /** Sets it after the projection. */
  abstract correctNormal(): void;

  /** Over the whole face, or where it crosses one level of the grid. */
  fillGhosts(level?: number): void {
    for (const { ghost, inside, sign, value } of cached(this.mirrorWindows, level, () => this.mirrorsAt(level))) {
      ghost.assign(inside, sign, value, value ? 2 : 0);
    }
  }

  closureOf(component: number): Closure {
    const field = this.block.velocity[component];
    const ghost = component === this.axis ? this.faceIndex : this.cell + this.outward;
    return { ghost: this.layer(field, ghost), inside: this.layer(field, ghost - this.outward) };
  }

  load(kinematicViscosity: number): FaceLoad {
    const { block, axis, cell, outward } = this;
    const { spacing, dimension } = block.domain;
    const sum = (field: Field, index: number): number =>
      this.layer(field, index).sums()[0] * wholePower(spacing, dimension - 1);
    const force = perAxis((component) => {
      if (component === axis) return outward * sum(block.pressure, cell);
      const field = block.velocity[component];
      return field ? (kinematicViscosity * (sum(field, cell) - sum(field, cell + outward))) / spacing : 0;
    });
    const area = (volumeOf(block.box) / block.box.size[axis]) * wholePower(spacing, dimension - 1);
    return { face: 2 * axis + (outward + 1) / 2, area, force };
  }

  protected layer(field: Field, index: number): Window {
    return field.window(withRange(this.block.box, this.axis, index, 1));
  }

  /** A layer with its rim of ghosts. */
  protected wideBox(index: number): Box {
    return withRange(withGhostLayer(this.block.box, this.block.domain.dimension), this.axis, index, 1);
  }

  protected mirror(field: Field, sign: number, value?: Field): void {
    this.mirrors.push({ field, sign, value });
  }

  private mirrorsAt(level?: number): MirrorWindows[] {
    const [ghosts, insides] = [this.cell + this.outward, this.cell].map((index) =>
      level === undefined ? this.wideBox(index) : withRange(this.wideBox(index), this.block.layout.slabAxis, level, 1),
    );
    return this.mirrors.map(({ field, sign, value }) => ({
      ghost: field.window(ghosts),
      inside: field.window(insides),
      sign,
      value: value?.window(ghosts),
    }));
  }
}

/** A wall, inflow or slip face: the normal velocity is given. */
export class VelocityFace extends Face {
  /** The given velocity by component, over the face and its rim. */
  private readonly values: Field[];
  /** The addresses of the normal velocities that are 0 whatever the case gives. */
  private readonly obstructed: number[] = [];
  private readonly samplers: ((time: number) => void)[];

  constructor(block: Block, axis: number, outward: -1 | 1, boundary: Boundary) {
    super(block, axis, outward, boundary);
    const boxOf = (component: number): Box => this.wideBox(component === axis ? this.faceIndex : this.cell + outward);
    this.values = block.axes.map((component) => Field.packed(block.heap, boxOf(component)));
    this.samplers = this.values.map((field, component) =>
      createSampler(block.domain, boundary.velocity[component], component, field),
    );
    for (const component of block.axes.filter((other) => other !== axis)) {
      if (boundary.type === "slip") this.mirror(block.velocity[component], 1);
      else this.mirror(block.velocity[component], -1, this.values[component]);
    }
  }

  evaluate(time: number, cover?: FaceCover): void {
    for (const sample of this.samplers) sample(time);
    for (const component of this.block.axes) cover?.apply(component, this.values[component]);
    for (const address of this.obstructed) this.block.heap.numbers[address / 8] = 0;
  }

  /** From now on no fluid crosses the face where a solid covers it. */
  obstruct(isSolid: Obstruction): void {
    const { box, domain } = this.block;
    const { start, size } = withRange(box, this.axis, this.faceIndex, 1);
    for (let at = 0; at < product(size); at++) {
      const index: Triple = [
        start[0] + (at % size[0]),
        start[1] + (Math.floor(at / size[0]) % size[1]),
        start[2] + Math.floor(at / (size[0] * size[1])),
      ];
      const point = perAxis((axis) => (axis < domain.dimension ? index[axis] + (axis === this.axis ? 1 : 0.5) : 0));
      if (isSolid(point)) this.obstructed.push(this.values[this.axis].addressOf(index));
    }
  }

  /** The sums over the face of the outward velocity, of its magnitude, and of the magnitudes of all components. */
  fluxes(): [net: number, gross: number, scale: number] {
    const sums = this.values.map((field) => this.layer(field, field.box.start[this.axis]).sums());
    return [this.outward * sums[this.axis][0], sums[this.axis][1], sums.reduce((sum, [, size]) => sum + size, 0)];
  }

  /** Takes this fraction from the flow that leaves, and adds it to the flow that enters. */
  rebalance(fraction: number): void {
    const { address, box } = this.values[this.axis];
    this.block.kernels.shrinkByMagnitude(address, volumeOf(box), this.outward * fraction);
  }

  predictNormal(): void {
    this.normal.assign(this.layer(this.values[this.axis], this.faceIndex));
  }

  correctNormal(): void {
    // Along the transformed axes the potential's ghosts are exact copies, so the face has not changed.
    if (this.axis === this.block.layout.slabAxis) this.predictNormal();
  }
}

/** An outflow: zero pressure, and no normal gradient in the velocity as predicted without pressure. */
export class OutflowFace extends Face {
  constructor(block: Block, axis: number, outward: -1 | 1, boundary: Boundary) {
    super(block, axis, outward, boundary);
    for (const component of block.axes) {
      if (component !== axis) this.mirror(block.velocity[component], 1);
    }
  }

  predictNormal(duration: number): void {
    const { block, normal, outward, cell } = this;
    normal.assign(this.layer(block.velocity[this.axis], this.faceIndex - outward));
    if (duration === 0) return;
    const factor = duration / block.domain.spacing;
    const { size, address, rowStride, planeStride } = normal;
    const resistBackflow = (): void =>
      block.kernels.resistBackflow(...size, address, rowStride, planeStride, outward, factor);
    // First, or the speed that it squares would include what this face's pressure adds in the stage.
    if (!this.boundary.oldBackflow) resistBackflow();
    // Trade the inner face's pressure difference, p − p_inner, for this face's, −2p.
    normal.add(this.layer(block.pressure, cell), 3 * outward * factor);
    normal.add(this.layer(block.pressure, cell - outward), -outward * factor);
    if (this.boundary.oldBackflow) resistBackflow();
  }

  correctNormal(): void {
    // A high face belongs to its cell and was corrected with it.
    if (this.outward < 0) this.normal.add(this.layer(this.block.potential, this.cell), -2);
  }
}
