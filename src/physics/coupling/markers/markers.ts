import type { Block } from "../../../grid/block.js";
import type { Address } from "../../../grid/kernels.js";
import { square } from "../../../math/arithmetic.js";
import { type FlowSettings, isShut } from "../../flow/settings.js";
import type { HeldBodies } from "../held-bodies.js";
import { marginOf } from "../neighbours.js";
import { Sums } from "../records.js";
import { MarkerExchange } from "./marker-exchange.js";
import type { MarkerRule } from "./marker-set.js";

/** What the methods do with the markers of all bodies on a block. */
export class Markers {
  private readonly exchange: MarkerExchange;
  private readonly range: Address;
  private readonly margin: number;
  /** k h²/ν, the time over which a marker that yields would slip if it carried no force. */
  private readonly slipTime?: number;
  /** A bit for each face that no fluid crosses. */
  private readonly shutFaces: number;

  constructor(
    private readonly block: Block,
    private readonly bodies: HeldBodies,
    rule?: MarkerRule,
    flow?: FlowSettings,
  ) {
    this.exchange = new MarkerExchange(block);
    this.range = block.heap.allocate(16);
    this.margin = rule ? marginOf(rule, block.domain.dimension) : 0;
    if (flow && rule?.softness !== undefined)
      this.slipTime = (rule.softness[block.domain.dimension] * square(block.domain.spacing)) / flow.kinematicViscosity;
    this.shutFaces = (flow?.boundaries ?? []).reduce(
      (bits, boundary, face) => bits | (Number(isShut(boundary)) << face),
      0,
    );
    block.kernels.chooseStencil(rule?.stencil === "hat", this.slipTime !== undefined);
  }

  /** Puts them where their bodies will be after the time `ahead`. Then spreads, as spreadCarried does, if asked. */
  place(ahead: number, carriedFor = 0): void {
    const { heap, kernels, domain, stopwatch } = this.block;
    const { bodies, margin, shutFaces } = this;
    stopwatch.enter("coupling");
    // λ ← kept · λ + δ/τ settles at δ = (1 − kept) τ λ.
    const kept = this.slipTime === undefined ? -1 : Math.max(0, 1 - this.slipTime / carriedFor);
    for (const body of this.bodies.byPlace) {
      kernels.aimBody(body.address, ahead / domain.spacing);
      const { address, neighbours, neighbourSlots } = body;
      const yielding = kernels.placeMarkers(
        address,
        neighbours,
        neighbourSlots,
        bodies.shapeTable,
        margin,
        kept,
        shutFaces,
      );
      body.isJoined = neighbourSlots > 0 && kernels.isJoined(address) === 1;
      if (yielding > 0 && bodies.isFirstHolderOf(body)) heap.numbers[bodies.sumsOf(body, Sums.yielding) / 8] = yielding;
      if (carriedFor > 0) kernels.spreadCarried(body.address, carriedFor);
    }
  }

  /** Lets the forces λ that they carry act on the fluid for this long. */
  spreadCarried(duration: number): void {
    this.block.stopwatch.enter("coupling");
    for (const body of this.bodies.byPlace) this.block.kernels.spreadCarried(body.address, duration);
  }

  /**
   * Interpolates this block's part of Ũ and sends it to the other holders. Given the time for which λ has acted, it
   * adds Σ (Ũ − τλ) ΔV and the markers' moments to the sums.
   */
  interpolate(carriedFor?: number): void {
    const { heap, kernels, stopwatch } = this.block;
    const { bodies } = this;
    stopwatch.enter("coupling");
    // Backwards, to start where the cache is warm.
    for (let index = bodies.byPlace.length - 1; index >= 0; index--) {
      const body = bodies.byPlace[index];
      kernels.interpolateMarkers(body.address, this.range);
      body.firstTouched = heap.numbers[this.range / 8];
      body.endTouched = heap.numbers[this.range / 8 + 1];
      if (carriedFor === undefined) continue;
      const isFirst = bodies.isFirstHolderOf(body);
      kernels.sumMarkers(body.address, isFirst ? carriedFor : 0, bodies.sumsOf(body, Sums.forcing));
      if (isFirst) kernels.sumShell(body.address, bodies.sumsOf(body, Sums.shell));
    }
    this.exchange.send(bodies.list);
  }

  /** Adds up the holders' parts of Ũ. */
  async complete(): Promise<void> {
    await this.exchange.receive();
  }

  /** Completes Ũ, spreads δ = U + ω × r − Ũ, and adds δ/τ to λ. */
  async force(duration: number): Promise<void> {
    await this.complete();
    for (const body of this.bodies.byPlace) this.block.kernels.forceMarkers(body.address, duration);
  }
}
