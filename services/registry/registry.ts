import { Bodies } from "../../src/bodies/bodies.js";
import { checkFinite, type Departure, removeDeparted } from "../../src/bodies/departures.js";
import { Motion } from "../../src/bodies/motion.js";
import type { Case } from "../../src/case/case.js";
import { shellOf } from "../../src/coupling/shell.js";
import type { Stage } from "../../src/flow/stage.js";
import type { Layout } from "../../src/grid/layout.js";
import type { Mailbox } from "../../src/messaging/mailbox.js";
import { Distribution } from "./distribution.js";

export type BodiesReport = ReturnType<Bodies["summarise"]> & {
  departures: Departure[];
  /** The registry's own work in the step, without waiting. */
  seconds: number;
};

/** Where a body's carried forces are. */
export interface Holding {
  id: number;
  markers: number;
  holders: readonly number[];
}

export function createBodies({ particles, domain, flow, gravity }: Case): Bodies {
  return new Bodies(particles, { domain, gravity, fluidDensity: flow.density });
}

/** The actor that owns the rigid bodies. Its public methods are what the other actors may call. */
export class Registry {
  private readonly bodies: Bodies;
  private readonly motion: Motion;
  private readonly distribution: Distribution;
  private seconds = 0;

  constructor(
    mailbox: Mailbox,
    private readonly definition: Case,
    layout: Layout,
  ) {
    this.bodies = createBodies(definition);
    this.motion = new Motion(this.bodies);
    this.distribution = new Distribution(mailbox, this.bodies, layout);
  }

  async stage(stage: Stage): Promise<BodiesReport | undefined> {
    const { bodies, distribution } = this;
    const parts = await distribution.gather();
    const started = performance.now();
    this.motion.advance(stage, distribution.total(parts));
    checkFinite(bodies);
    const departures = stage.isLast ? removeDeparted(bodies, this.definition.flow.boundaries, stage.endTime) : [];
    distribution.scatter();
    this.seconds = (stage.index === 0 ? 0 : this.seconds) + (performance.now() - started) / 1000;
    return stage.isLast ? { ...this.report(), departures } : undefined;
  }

  /** Hands the bodies to the blocks at the start of an epoch, as a checkpoint holds them or else as the case has them. */
  placeBodies(records?: Float64Array): void {
    if (records) this.bodies.records.set(records);
    this.distribution.scatter();
  }

  report(): BodiesReport {
    return { ...this.bodies.summarise(), departures: [], seconds: this.seconds };
  }

  readRecords(): Float64Array {
    return this.bodies.records.slice();
  }

  listHoldings(): Holding[] {
    const { dimension, spacing } = this.definition.domain;
    return this.bodies.presentIds().map((id) => ({
      id,
      markers: shellOf(dimension, this.bodies.radiusOf(id) / spacing).count,
      holders: this.distribution.holders[id],
    }));
  }
}
