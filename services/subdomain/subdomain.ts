import { HeldBodies } from "../../src/coupling/held-bodies.js";
import { ImmersedBoundary } from "../../src/coupling/immersed-boundary.js";
import type { FaceLoad } from "../../src/flow/faces.js";
import { Flow } from "../../src/flow/flow.js";
import { type FlowSums, probe, sumFlow } from "../../src/flow/measurements.js";
import { STORED_FIELDS, type StoredField } from "../../src/flow/stored-fields.js";
import { Block } from "../../src/grid/block.js";
import type { Box } from "../../src/grid/box.js";
import { releaseBuffer } from "../../src/grid/buffers.js";
import type { Triple } from "../../src/grid/domain.js";
import { type Field, pack, unpack, type Window } from "../../src/grid/field.js";
import { Layout } from "../../src/grid/layout.js";
import type { PhaseSeconds } from "../../src/grid/stopwatch.js";
import type { Mailbox } from "../../src/messaging/mailbox.js";
import { type BlockSetup, blockName, REGISTRY, type StageCommand } from "../protocol.js";
import { CellValues, type CellValuesRequest } from "./cell-values.js";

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
  private readonly coupling?: ImmersedBoundary;
  private readonly cellValues: CellValues;

  constructor(
    private readonly mailbox: Mailbox,
    setup: BlockSetup,
    index: number,
  ) {
    this.block = new Block(new Layout(setup.domain, setup.layout), index, {
      send: (block, phase, values) => mailbox.send(blockName(block), phase, values),
      receive: (block, phase) => mailbox.receiveInStage(blockName(block), phase),
    });
    this.flow = new Flow(this.block, setup.flow);
    this.bodies = new HeldBodies(this.block);
    this.coupling = setup.hasParticles ? new ImmersedBoundary(this.block, this.bodies) : undefined;
    this.cellValues = new CellValues(this.block, this.bodies);
  }

  /** One Runge-Kutta stage of the fractional-step method on this block. */
  async stage({ stage, balance }: StageCommand): Promise<BlockReport | undefined> {
    const { flow, coupling } = this;
    if (stage.index === 0) this.block.stopwatch.lap();
    coupling?.measureInteriors();
    flow.predict(stage, balance);
    if (coupling) {
      this.mailbox.send(REGISTRY, "sums", coupling.gather(stage));
      await this.withPlacements((placements) => coupling.force(stage, placements));
    }
    await flow.project(stage);
    return stage.isLast ? this.report() : undefined;
  }

  /** Takes on the bodies that the registry has placed here at the start of an epoch. */
  async admitBodies(): Promise<void> {
    await this.withPlacements((placements) => this.bodies.migrate(placements));
  }

  async initialise(): Promise<BlockReport> {
    await this.flow.initialise();
    return this.report();
  }

  /** Follows the loading of a checkpoint's fields. */
  async resume({ time, forcing }: { time: number; forcing: Triple }): Promise<void> {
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
    return this.cellValues.read(request, this.mailbox.stamp.step);
  }

  sumLayers(axis: number): number[][] {
    return this.cellValues.sumLayers(axis, this.mailbox.stamp.step);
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

  private async withPlacements(use: (placements: Float64Array) => Promise<void>): Promise<void> {
    const placements = await this.block.waitFor(this.mailbox.receiveInStage(REGISTRY, "placements"));
    await use(placements);
    releaseBuffer(placements);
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
