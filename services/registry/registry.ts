import type { Case } from "../../src/case/case.js";
import type { Layout } from "../../src/grid/layout.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import { type Bodies, createBodies } from "../../src/physics/bodies/bodies.js";
import { kindsOf } from "../../src/physics/bodies/kinds.js";
import { presentIn } from "../../src/physics/bodies/state.js";
import { Tally } from "../../src/physics/contact/contacts.js";
import { checkFinite, type Departure, removeDeparted } from "../../src/physics/dynamics/departures.js";
import { Motion } from "../../src/physics/dynamics/motion.js";
import type { Stage } from "../../src/physics/flow/stage.js";
import { methodOf } from "../../src/physics/methods/index.js";
import { Leaks } from "../../src/physics/methods/leaks.js";
import { type Method, wholeStep } from "../../src/physics/methods/method.js";
import { Distribution } from "./distribution.js";

export type BodiesReport = ReturnType<Bodies["summarise"]> & {
  contacts: number;
  /** The step's largest, over the smaller radius. */
  overlap: number;
  departures: Departure[];
  /** A warning, once bodies have met in a way that the method cannot hold. */
  leak?: string;
  /** The registry's own work in the step, without waiting. */
  seconds: number;
};

/** The registry's part of a checkpoint. */
export interface BodiesState {
  records: Float64Array;
  contacts: Float64Array;
}

/** Where a body's carried forces are. */
export interface Holding {
  id: number;
  markers: number;
  holders: readonly number[];
}

/** The actor that owns the rigid bodies. Its public methods are what the other actors may call. */
export class Registry {
  private readonly bodies: Bodies;
  private readonly method: Method;
  private readonly motion: Motion;
  private readonly distribution: Distribution;
  /** None if the case starts with a leak, of which its loading has warned. */
  private readonly leaks?: Leaks;
  private leak?: string;
  private seconds = 0;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly definition: Case,
    layout: Layout,
  ) {
    this.bodies = createBodies(definition);
    this.method = methodOf(definition.coupling);
    this.motion = new Motion(this.bodies, definition.flow, definition.contact, this.method);
    this.distribution = new Distribution(mailbox, this.bodies, layout, this.method);
    const leaks = new Leaks(this.bodies, definition.flow, definition.coupling);
    this.leaks = leaks.find() ? undefined : leaks;
  }

  async step(stages: readonly Stage[]): Promise<BodiesReport> {
    const { step } = this.mailbox.stamp;
    let report: BodiesReport | undefined;
    for (const stage of stages) {
      this.mailbox.stamp = { step, stage: stage.index };
      report = await this.stage(stage);
    }
    return report as BodiesReport;
  }

  async stage(given: Stage): Promise<BodiesReport | undefined> {
    const { bodies, distribution, method, motion } = this;
    if (method.cadence === "step" && !given.isLast) return undefined;
    const stage = method.cadence === "step" ? wholeStep(given) : given;
    if (stage.index === 0) this.seconds = 0;
    if (method.predicts) this.moveBodies(() => motion.advance(stage, distribution.total([])));
    const parts = await distribution.gather();
    let departures: Departure[] = [];
    this.moveBodies(() => {
      motion[method.predicts ? "correct" : "advance"](stage, distribution.total(parts));
      checkFinite(bodies);
      if (stage.isLast) departures = removeDeparted(bodies, this.definition.flow.boundaries, stage.endTime);
    });
    return stage.isLast ? { ...this.report(), departures } : undefined;
  }

  /** Hands the bodies to the blocks at the start of an epoch, as a checkpoint holds them or else as the case has them. */
  placeBodies(state?: BodiesState): void {
    if (state) {
      this.bodies.records.set(state.records);
      this.motion.contacts.load(state.contacts);
    }
    this.scatter();
  }

  report(): BodiesReport {
    return {
      ...this.bodies.summarise(),
      contacts: this.motion.contacts.tally[Tally.contacts],
      overlap: this.motion.contacts.tally[Tally.overlap],
      departures: [],
      leak: this.leak,
      seconds: this.seconds,
    };
  }

  readRecords(): Float64Array {
    return this.bodies.records.slice();
  }

  readContacts(): Float64Array {
    return this.motion.contacts.save();
  }

  /** The Tally, and the force of the films on each face. */
  readTally(): { tally: Float64Array; filmForces: Float64Array } {
    const { tally, filmForces } = this.motion.contacts;
    return { tally: tally.slice(), filmForces: filmForces.slice() };
  }

  listHoldings(): Holding[] {
    const { domain, particles } = this.definition;
    const { markers } = this.method;
    if (!markers?.carriesForce) return [];
    const { list, indices } = kindsOf(particles, domain);
    return presentIn(this.bodies.records).map((id) => ({
      id,
      markers: markers.layOut(list[indices[id]], this.bodies.radiusOf(id) / domain.spacing, domain).count,
      holders: this.distribution.holders[id],
    }));
  }

  private moveBodies(move: () => void): void {
    const started = performance.now();
    move();
    this.scatter();
    this.seconds += (performance.now() - started) / 1000;
  }

  private scatter(): void {
    const { pairs } = this.motion.contacts;
    pairs.update();
    this.distribution.scatter(pairs);
    this.leak ??= this.leaks?.findAmong(pairs);
  }
}
