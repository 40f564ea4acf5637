import type { Block } from "../../../grid/block.js";
import { volumeOf } from "../../../grid/box.js";
import { perAxis, type Triple } from "../../../grid/domain.js";
import { HeapBuffer } from "../../../grid/heap.js";
import type { Kind } from "../../bodies/kinds.js";
import { bodyVolume } from "../../bodies/state.js";
import type { Stage } from "../../flow/stage.js";
import type { HeldBodies } from "../held-bodies.js";
import { ObstacleCover } from "./cover.js";

/** About what the kernels keep of a body in a stage. `radius` is that of the sphere with its volume, in cells. */
export function wallBytes({ shape }: Kind, radius: number, cells: number, dimension: number): number {
  const nodes = dimension * Math.min(bodyVolume(dimension, radius + 2), cells);
  return 1024 + (shape ? 24 : 12) * nodes;
}

/** About what the kernels need besides: tables, and room to work on one crowded plane of a tile of 256 by 64 cells. */
function workingBytes([columns, rows]: Triple): number {
  return 65536 + 128 * Math.min(columns, 256) * Math.min(rows, 64);
}

/** The bits of kernels/sharp/image.ts. Contact keeps a free body out of all others. */
function traitsOf({ motion, obstacle }: Kind): number {
  return (motion === "free" ? 0 : 1) | (obstacle ? 2 : 0);
}

/** What the sharp method does with the grid's nodes in and around all bodies on a block. */
export class Walls {
  readonly cover: ObstacleCover;
  private readonly arena: HeapBuffer;
  private bytes = 0;

  constructor(
    private readonly block: Block,
    private readonly bodies: HeldBodies,
    kinds: readonly Kind[],
  ) {
    this.cover = new ObstacleCover(block, bodies, kinds);
    block.kernels.tabulateWall();
    block.kernels.tabulateRuns();
    this.arena = new HeapBuffer(block.heap);
  }

  /** Before the flow's prediction: finds the nodes that the bodies will reach after the time `ahead`. */
  trace(ahead: number): void {
    const { kernels, domain, stopwatch } = this.block;
    const { bodies } = this;
    stopwatch.enter("coupling");
    for (this.bytes ||= this.guessBytes(); ; this.bytes = Math.max(2 * this.bytes, this.guessBytes())) {
      kernels.openArena(this.arena.reserve(this.bytes), this.bytes);
      for (const body of bodies.byPlace) {
        kernels.aimBody(body.address, ahead / domain.spacing);
        kernels.addImages(body.address, bodies.sumsOf(body, 0), traitsOf(body.kind));
      }
      kernels.traceImages();
      if (kernels.arenaSufficed()) return;
    }
  }

  /** Starts the fluid inside the obstacles with their motion. A jolt would leave a pressure there that fades slowly. */
  fillObstacles(): void {
    this.trace(0);
    this.block.kernels.fillObstacles();
  }

  /** After the prediction: adds the fluid's impulse on each body, and its Response, to the sums. Then smooths their pressure. */
  sum(stage: Stage, kinematicViscosity: number, acceleration: Triple): void {
    const { index, duration, startTime } = stage;
    const { kernels, domain, stopwatch } = this.block;
    const gradient = duration / domain.spacing;
    const kick = perAxis((axis) => duration * acceleration[axis]);
    stopwatch.enter("coupling");
    kernels.forceImages((gradient * kinematicViscosity) / domain.spacing, gradient, ...kick, index, startTime === 0);
    this.cover.sumDryPressure(stage);
    kernels.smoothPressure(gradient);
  }

  /** Once the bodies have their new motion: lets their walls act on the fluid. */
  apply(): void {
    this.block.kernels.applyImages();
  }

  private guessBytes(): number {
    const { box, domain } = this.block;
    const cells = volumeOf(box);
    let bytes = workingBytes(box.size);
    for (const { kind, radius } of this.bodies.list) bytes += wallBytes(kind, radius, cells, domain.dimension);
    return Math.ceil(bytes);
  }
}
