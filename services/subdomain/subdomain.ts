import { Block, type Peers } from "../../src/grid/block.js";
import type { Box } from "../../src/grid/box.js";
import type { Triple } from "../../src/grid/domain.js";
import { type Field, pack, unpack, type Window } from "../../src/grid/field.js";
import { Layout } from "../../src/grid/layout.js";
import type { PhaseSeconds } from "../../src/grid/stopwatch.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import { Fractions } from "../../src/physics/coupling/fractions/fractions.js";
import { HeldBodies } from "../../src/physics/coupling/held-bodies.js";
import { Markers } from "../../src/physics/coupling/markers/markers.js";
import { obstructionOf } from "../../src/physics/coupling/obstruction.js";
import { Walls } from "../../src/physics/coupling/sharp/walls.js";
import type { FaceLoad } from "../../src/physics/flow/faces.js";
import { Flow } from "../../src/physics/flow/flow.js";
import { type FlowSums, probe, sumFlow } from "../../src/physics/flow/measurements.js";
import { STORED_FIELDS, type StoredField } from "../../src/physics/flow/stored-fields.js";
import { methodOf } from "../../src/physics/methods/index.js";
import type { Method, StageTools } from "../../src/physics/methods/method.js";
import { type BlockSetup, blockName, type StageCommand } from "../protocol.js";
import { CellValues, type CellValuesRequest } from "./cell-values.js";
import { linkToRegistry } from "./registry-link.js";

export interface BlockReport {
  speed: number;
  seconds: PhaseSeconds;
  /** What the block has sent since its last report. */
  messages: number;
  bytes: number;
}

/** The actor that owns one block. Its public methods are what the other actors may call. */
export class Subdomain {
  private readonly block: Block;
  private readonly flow: Flow;
  private readonly bodies: HeldBodies;
  /** None if there are no particles. */
  private readonly method?: Method;
  private readonly tools: StageTools;
  private readonly cellValues: CellValues;
  private time = 0;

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
    this.block = new Block(new Layout(setup.domain, setup.layout), index, peers, heapLimit);
    const { block } = this;
    const method = methodOf(setup.coupling);
    const bodies = new HeldBodies(block, method, setup.kinds);
    const walls = new Walls(block, bodies, setup.kinds);
    const cover = method.isSharp && bodies.hasObstacles ? walls.cover : undefined;
    const flow = new Flow(block, setup.flow, cover ?? obstructionOf(setup.kinds, setup.domain));
    this.flow = flow;
    const markers = new Markers(block, bodies, method.markers, setup.flow);
    const fractions = new Fractions(block, bodies);
    this.bodies = bodies;
    this.method = setup.kinds.length > 0 ? method : undefined;
    const registry = linkToRegistry(mailbox, block, bodies);
    this.tools = { block, flow, bodies, markers, fractions, walls, registry };
    this.cellValues = new CellValues(block, fractions);
  }

  /** One Runge-Kutta stage of the fractional-step method on this block. With particles, their method spells it out. */
  async stage({ stage, balance }: StageCommand): Promise<BlockReport | undefined> {
    const { flow, method } = this;
    if (stage.index === 0) this.block.stopwatch.lap();
    if (method) {
      await method.stage(this.tools, stage, balance);
    } else {
      flow.predict(stage, balance);
      await flow.project(stage);
    }
    this.time = stage.endTime;
    return stage.isLast ? this.report() : undefined;
  }

  /** Takes on the bodies that the registry has placed here at the start of an epoch. */
  async admitBodies(): Promise<void> {
    await this.tools.registry.follow();
  }

  async initialise(): Promise<BlockReport> {
    await this.flow.initialise(() => this.method?.start?.(this.tools));
    return this.report();
  }

  /** Follows the loading of a checkpoint's fields. */
  async resume({ time, forcing }: { time: number; forcing: Triple }): Promise<void> {
    this.time = time;
    await this.flow.resume(time, forcing);
  }

  measure(probes: Triple[]): { sums: FlowSums; probes: number[][]; loads: FaceLoad[] } {
    return {
      sums: sumFlow(this.block),
      probes: probes.map((point) => probe(this.block, point)),
      loads: this.flow.faceLoads(),
    };
  }

  readCells(request: CellValuesRequest): Float64Array {
    return this.cellValues.read(request, this.time);
  }

  sumLayers(axis: number): number[][] {
    return this.cellValues.sumLayers(axis, this.time);
  }

  readForcing(): Triple {
    return this.flow.forcing;
  }

  readField({ name, box }: { name: StoredField; box: Box }): Float64Array {
    return pack([this.fieldOf(name).window(box)]);
  }

  writeField({ name, box, values }: { name: StoredField; box: Box; values: Float64Array }): void {
    unpack(values, [this.fieldOf(name).window(box)]);
  }

  readCarriedForces(ids: number[]): Float64Array {
    return pack(this.carriedForcesOf(ids));
  }

  writeCarriedForces({ ids, values }: { ids: number[]; values: Float64Array }): void {
    unpack(values, this.carriedForcesOf(ids));
  }

  private report(): BlockReport {
    const { traffic } = this.mailbox;
    const report = { speed: this.flow.speed, seconds: this.block.stopwatch.lap(), ...traffic };
    traffic.messages = traffic.bytes = 0;
    return report;
  }

  private fieldOf(name: StoredField): Field {
    return name === "p" ? this.block.pressure : this.block.velocity[STORED_FIELDS.indexOf(name)];
  }

  private carriedForcesOf(ids: number[]): Window[] {
    return ids.map((id) => this.bodies.get(id).carriedForces());
  }
}
