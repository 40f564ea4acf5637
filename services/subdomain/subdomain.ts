import { Block, type Peers } from "../../src/grid/block.js";
import type { Box } from "../../src/grid/box.js";
import type { Triple } from "../../src/grid/domain.js";
import { type Field, pack, unpack, type Window } from "../../src/grid/field.js";
import { Layout } from "../../src/grid/layout.js";
import type { PhaseSeconds } from "../../src/grid/stopwatch.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import type { Plane } from "../../src/output/frames/frame-format.js";
import { pixelShares } from "../../src/output/frames/pixels.js";
import type { StageTools } from "../../src/physics/methods/method.js";
import { createTools } from "../../src/physics/methods/stage-tools.js";
import { modelsOf } from "../../src/physics/models/index.js";
import type { CellsRequest, ModelPart } from "../../src/physics/models/model.js";
import { type BlockSetup, blockName, type StageCommand } from "../protocol.js";
import { linkToRegistry } from "./registry-link.js";

export interface BlockReport {
  speed: number;
  seconds: PhaseSeconds;
  /** What the block has sent since its last report. */
  messages: number;
  bytes: number;
}

/** A field or list that a checkpoint holds: the model's index, and its own among those of the model. */
export type StoredItem = [model: number, index: number];

/** The actor that owns one block. Its public methods are what the other actors may call. */
export class Subdomain {
  private readonly tools: StageTools;
  /** One for each model. */
  private readonly parts: ModelPart[];
  private time = 0;
  private drawnTime = -1;

  constructor(
    private readonly mailbox: Mailbox,
    setup: BlockSetup,
    index: number,
    heapLimit?: number,
  ) {
    const peers: Peers = {
      send: (block, phase, values) => mailbox.send(blockName(block), phase, values),
      receive: (block, phase) => mailbox.receiveInStage(blockName(block), phase),
    };
    const block = new Block(new Layout(setup.domain, setup.layout), index, peers, heapLimit);
    this.tools = createTools(block, setup, (bodies) => linkToRegistry(mailbox, block, bodies));
    this.parts = modelsOf(setup).map((model) => {
      const part = model.onBlock(this.tools);
      if (part.fields.length === model.stored.fields.length && part.lists.length === model.stored.lists.length)
        return part;
      throw new Error(`${model.name} has other fields or lists than it declares, so a checkpoint would lose some`);
    });
  }

  /** One Runge-Kutta stage. The flow is the first model, and goes last. */
  async stage({ stage, balance }: StageCommand): Promise<BlockReport | undefined> {
    if (stage.index === 0) this.tools.block.stopwatch.lap();
    for (const part of this.parts.toReversed()) await part.stage(stage, balance);
    this.time = stage.endTime;
    return stage.isLast ? this.report() : undefined;
  }

  /** Takes on the bodies that the registry has placed here at the start of an epoch. */
  async admitBodies(): Promise<void> {
    await this.tools.registry.follow();
  }

  async initialise(): Promise<BlockReport> {
    for (const part of this.parts) await part.initialise();
    return this.report();
  }

  /** Follows the loading of a checkpoint. */
  async resume(time: number): Promise<void> {
    this.time = time;
    for (const part of this.parts) await part.resume(time);
  }

  /** Each model's sums, and for each probe the values of all models. */
  measure(probes: Triple[]): { sums: unknown[]; probes: number[][] } {
    return {
      sums: this.parts.map((part) => part.sum()),
      probes: probes.map((point) => this.parts.flatMap((part) => part.probe(point))),
    };
  }

  readCells({ model, ...request }: CellsRequest & { model: number }): Float64Array {
    return this.parts[model].readCells(request, () => this.solidFraction());
  }

  readPixels({ model, name, box, plane }: CellsRequest & { model: number; plane: Plane }): Float64Array {
    const { normal } = plane;
    return pixelShares(this.tools.block.domain, plane, box, (box) => this.readCells({ model, name, box, normal }));
  }

  sumLayers({ model, axis }: { model: number; axis: number }): number[][] {
    return this.parts[model].sumLayers(axis, this.solidFraction());
  }

  readField({ item: [model, index], box }: { item: StoredItem; box: Box }): Float64Array {
    return pack([this.parts[model].fields[index].window(box)]);
  }

  writeField({ item: [model, index], box, values }: { item: StoredItem; box: Box; values: Float64Array }): void {
    unpack(values, [this.parts[model].fields[index].window(box)]);
  }

  measureList([model, index]: StoredItem): number {
    return this.parts[model].lists[index].save().length;
  }

  readList([model, index]: StoredItem): Float64Array {
    return this.parts[model].lists[index].save().slice();
  }

  writeList({ item: [model, index], values }: { item: StoredItem; values: Float64Array }): void {
    this.parts[model].lists[index].load(values);
  }

  readCarriedForces(ids: number[]): Float64Array {
    return pack(this.carriedForcesOf(ids));
  }

  writeCarriedForces({ ids, values }: { ids: number[]; values: Float64Array }): void {
    unpack(values, this.carriedForcesOf(ids));
  }

  private report(): BlockReport {
    const { traffic } = this.mailbox;
    const speed = Math.max(...this.parts.map((part) => part.speed()));
    const report = { speed, seconds: this.tools.block.stopwatch.lap(), ...traffic };
    traffic.messages = traffic.bytes = 0;
    return report;
  }

  /** The potential's field is idle between steps, so it holds the solid fraction for as long as the step is current. */
  private solidFraction(): Field {
    const { block, fractions } = this.tools;
    if (this.time !== this.drawnTime) fractions.draw(block.potential, this.time);
    this.drawnTime = this.time;
    return block.potential;
  }

  private carriedForcesOf(ids: number[]): Window[] {
    return ids.map((id) => this.tools.bodies.get(id).carriedForces());
  }
}
