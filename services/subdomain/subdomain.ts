import { setImmediate as nextTurn } from "node:timers/promises";
import { Block, type Peers } from "../../src/grid/block.js";
import { childrenOf } from "../../src/grid/block-tree.js";
import type { Box } from "../../src/grid/box.js";
import type { Triple } from "../../src/grid/domain.js";
import { type Field, pack, unpack, type Window } from "../../src/grid/field.js";
import { Layout } from "../../src/grid/layout.js";
import { Remote } from "../../src/network/messaging/calls.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import type { Plane } from "../../src/output/frames/frame-format.js";
import { pixelShares } from "../../src/output/frames/pixels.js";
import type { StageTools } from "../../src/physics/methods/method.js";
import { createTools } from "../../src/physics/methods/stage-tools.js";
import { modelsOf } from "../../src/physics/models/index.js";
import type { CellsRequest, ModelPart } from "../../src/physics/models/model.js";
import { ShardPlan } from "../../src/physics/shards/plan.js";
import { heapLimitOf } from "../../src/planning/block-memory.js";
import { hasRoomForCopy } from "../../src/planning/machine/free-memory.js";
import { type BlockSetup, blockName, type StepCommand } from "../protocol.js";
import { FrozenCopy } from "./frozen-copy.js";
import { linkToRegistry } from "./registry-link.js";
import { type BlockReport, StepRelay } from "./step-relay.js";

/** What a block is given by the thread that hosts it. */
export interface Host {
  /** For a block of the mean size. */
  heapLimit?: number;
  /** Told of the block's own part of each step. */
  onReport?(step: number, report: BlockReport): void;
}

/** A field or list that a checkpoint holds: the model's index, and its own among those of the model. */
export type StoredItem = [model: number, index: number];

/** Each model's sums, and for each of the block's probes the values of all models. */
interface BlockMeasurement {
  sums: unknown[];
  probes: number[][];
}

/** A call that reads a piece of the state. */
export type StateRead =
  | { method: "readField"; argument: { item: StoredItem; box: Box } }
  | { method: "readList"; argument: StoredItem }
  | { method: "readCarriedForces"; argument: number[] };

/** The actor that owns one block. Its public methods are what the other actors may call. */
export class Subdomain {
  private readonly tools: StageTools;
  /** One for each model. */
  private readonly parts: ModelPart[];
  private readonly relay: StepRelay;
  private readonly frozen: FrozenCopy;
  private time = 0;
  private drawnTime = -1;

  constructor(
    private readonly mailbox: Mailbox,
    setup: BlockSetup,
    index: number,
    private readonly host: Host = {},
  ) {
    const peers: Peers = {
      send: (block, phase, values) => mailbox.send(blockName(block), phase, values),
      receive: (block, phase) => mailbox.receiveInStage(blockName(block), phase),
    };
    const layout = new Layout(setup.domain, setup.layout, setup.cuts);
    const block = new Block(layout, index, peers, host.heapLimit && heapLimitOf(layout, index, host.heapLimit));
    this.frozen = new FrozenCopy(mailbox);
    const plan = new ShardPlan(layout, setup);
    this.relay = new StepRelay(mailbox, index, plan);
    this.tools = createTools(block, setup, (bodies) => linkToRegistry(mailbox, block, bodies, plan));
    this.parts = modelsOf(setup).map((model) => {
      const part = model.onBlock(this.tools);
      if (part.fields.length === model.stored.fields.length && part.lists.length === model.stored.lists.length)
        return part;
      throw new Error(`${model.name} has other fields or lists than it declares, so a checkpoint would lose some`);
    });
  }

  /** One step of this block and of those below it in the tree. */
  step(command: StepCommand): Promise<BlockReport> {
    return this.relay.pass(command, () => this.takeStages(command));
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

  /** Of this block and of those below it in the tree, in block order. `probes` has the block that owns each. */
  async measure(probes: { block: number; point: Triple }[]): Promise<BlockMeasurement[]> {
    const { index, layout } = this.tools.block;
    const children = childrenOf(index, layout.blockCount);
    const below = children.map((child, place) => {
      const theirs = probes.filter(({ block }) => block >= child && block < (children[place + 1] ?? Infinity));
      return new Remote<Subdomain>(this.mailbox, blockName(child)).call("measure", theirs);
    });
    const own = async (): Promise<BlockMeasurement[]> => {
      const points = probes.filter(({ block }) => block === index).map(({ point }) => point);
      const sums = this.parts.map((part) => part.sum());
      return [{ sums, probes: points.map((point) => this.parts.flatMap((part) => part.probe(point))) }];
    };
    // The calls must leave this thread before it turns to summing.
    return (await Promise.all([below.length > 0 ? nextTurn().then(own) : own(), ...below])).flat();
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

  /** Whether this block's process can spare the memory for its part of a state of so many bytes. */
  canFreeze(stateBytes: number): boolean {
    return hasRoomForCopy(stateBytes);
  }

  /** Answers the reads now, and keeps the answers in place of any earlier ones. False if the memory is refused. */
  freeze(reads: StateRead[]): boolean {
    return this.frozen.fill(() => reads.map(({ method, argument }) => this[method](argument as never)));
  }

  /** In each Runge-Kutta stage the flow, which is the first model, goes last. */
  private async takeStages({ stages, balance }: StepCommand): Promise<BlockReport> {
    const { step } = this.mailbox.stamp;
    this.tools.block.stopwatch.lap();
    for (const stage of stages) {
      this.mailbox.stamp = { step, stage: stage.index };
      for (const part of this.parts.toReversed()) await part.stage(stage, balance);
      this.time = stage.endTime;
    }
    const report = this.report();
    this.host.onReport?.(step, report);
    return report;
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
