import type { Case } from "../../src/case/case.js";
import type { Layout } from "../../src/grid/layout.js";
import { Remote, reportFailure } from "../../src/network/messaging/calls.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import { type Bodies, createBodies } from "../../src/physics/bodies/bodies.js";
import { Body, presentIn } from "../../src/physics/bodies/state.js";
import {
  type ContactState,
  type ContactTotals,
  decodeContacts,
  encodeContacts,
  joinHistories,
  joinTotals,
  noTotals,
  withoutSums,
} from "../../src/physics/contact/contact-state.js";
import type { Stage } from "../../src/physics/flow/stage.js";
import { methodOf } from "../../src/physics/methods/index.js";
import { CROSSING_FILMS, CrossingFilms } from "../../src/physics/shards/crossing-films.js";
import { Dealer } from "../../src/physics/shards/dealing.js";
import { Placer } from "../../src/physics/shards/placer.js";
import { countBodies, ShardPlan, type ShardSettings } from "../../src/physics/shards/plan.js";
import { shardName } from "../protocol.js";
import { Shard } from "./shard.js";
import { joinShardReports, type ShardReport } from "./shard-report.js";

export type BodiesReport = ReturnType<Bodies["summarise"]> & ShardReport;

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

/**
 * The actor that answers for all rigid bodies. It deals them out among the shards, gathers them for output, and settles
 * what neighbouring shards cannot. Its public methods are what the other actors may call.
 */
export class Registry {
  /** If they are shared out, it is current here which are in the box, and the rest only once it has been gathered. */
  private readonly bodies: Bodies;
  private readonly settings: ShardSettings;
  private readonly plan: ShardPlan;
  private readonly own: Shard;
  /** None unless the bodies are shared out. */
  private readonly shards: Remote<Shard>[];
  private readonly hasShapes: boolean;
  /** Set when the bodies are placed. */
  private latest!: BodiesReport;

  constructor(
    mailbox: Mailbox,
    private readonly definition: Case,
    layout: Layout,
  ) {
    this.bodies = createBodies(definition);
    this.settings = { ...definition, kinds: this.bodies.kinds.list, census: countBodies(definition).census };
    this.hasShapes = this.settings.kinds.some(({ shape }) => shape);
    const plan = new ShardPlan(layout, this.settings);
    this.plan = plan;
    this.own = new Shard(mailbox, this.settings, plan, plan.registry);
    const names = plan.isShared ? layout.blocks().map((shard) => shardName(shard, plan)) : [];
    this.shards = names.map((name) => new Remote(mailbox, name));
    const indices = new Map(names.map((name, shard) => [name, shard]));
    const films = new CrossingFilms((shard, phase, values) => mailbox.send(names[shard], phase, values));
    mailbox.handle(CROSSING_FILMS, ({ from, step, stage, body }) => {
      const { stamp } = mailbox;
      // The shards may be at another stage than the registry's own.
      mailbox.stamp = { step, stage };
      try {
        films.accept(indices.get(from) as number, body as Float64Array);
      } catch (error) {
        reportFailure(mailbox, error);
      }
      mailbox.stamp = stamp;
    });
  }

  /** Hands the bodies out at the start of an epoch, as a checkpoint holds them or else as the case has them. */
  async placeBodies(state?: BodiesState): Promise<void> {
    const { bodies, plan, own } = this;
    if (state) bodies.records.set(state.records);
    const contacts: ContactState = state
      ? decodeContacts(state.contacts, this.hasShapes)
      : { ...noTotals(), spheres: [], shapes: [] };
    const placedAt = new Float64Array(3 * bodies.count).fill(Number.NaN);
    const holdings = { bodies, types: countBodies(this.definition).typeIndices, placedAt };
    let reports: ShardReport[];
    if (plan.isShared) {
      const all = [...plan.layout.blocks(), plan.registry];
      const hands = new Dealer(plan, this.settings).deal(holdings, () => contacts, all, all);
      const { tally, filmForces } = contacts;
      const totalsOf = (shard: number): ContactTotals => (shard === 0 ? { tally, filmForces } : withoutSums(contacts));
      reports = await Promise.all([
        ...this.shards.map((shard, index) => shard.call("place", { hand: hands[index], totals: totalsOf(index) })),
        ...(plan.usesRegistry ? [own.place({ hand: hands[plan.registry], totals: noTotals() })] : []),
      ]);
    } else reports = [own.placeHoldings(holdings, contacts)];
    this.latest = { ...bodies.summarise(), ...joinShardReports(reports) };
  }

  /** The step of its own shard, if that has any bodies. */
  async step(stages: readonly Stage[]): Promise<ShardReport | undefined> {
    return this.plan.usesRegistry ? this.own.step(stages) : undefined;
  }

  /** Given the reports of all shards on a step. */
  conclude(reports: (ShardReport | undefined)[]): BodiesReport {
    const { bodies } = this;
    const report = joinShardReports(reports);
    for (const { id } of report.departures) bodies.records[id * Body.length + Body.present] = 0;
    this.latest = { ...(report.departures.length > 0 ? bodies.summarise() : this.latest), ...report };
    return this.latest;
  }

  report(): BodiesReport {
    return this.latest;
  }

  async readRecords(): Promise<Float64Array> {
    await this.gather();
    return this.bodies.records.slice();
  }

  async readContacts(): Promise<Float64Array> {
    if (!this.plan.isShared) return encodeContacts(this.own.readContacts(), this.hasShapes);
    const parts = await Promise.all(this.shards.map((shard) => shard.call("readContacts")));
    return encodeContacts({ ...joinTotals(parts), ...joinHistories(parts) }, this.hasShapes);
  }

  async readTally(): Promise<ContactTotals> {
    if (!this.plan.isShared) return this.own.readTotals();
    return joinTotals(await Promise.all(this.shards.map((shard) => shard.call("readTotals"))));
  }

  async listHoldings(): Promise<Holding[]> {
    const { bodies, plan } = this;
    const { domain, coupling } = this.definition;
    const method = methodOf(coupling);
    const { markers } = method;
    if (!markers?.carriesForce) return [];
    await this.gather();
    const { list, indices } = bodies.kinds;
    const placer = new Placer(plan.layout, method, list);
    return presentIn(bodies.records).map((id) => ({
      id,
      markers: markers.layOut(list[indices[id]], bodies.radiusOf(id) / domain.spacing, domain).count,
      holders: placer.holdersOf(bodies, id),
    }));
  }

  private async gather(): Promise<void> {
    if (!this.plan.isShared) return;
    const parts = await Promise.all(this.shards.map((shard) => shard.call("readRecords")));
    for (const part of this.plan.usesRegistry ? [...parts, this.own.readRecords()] : parts) {
      for (let at = 0; at < part.length; at += 1 + Body.length)
        this.bodies.records.set(part.subarray(at + 1, at + 1 + Body.length), part[at] * Body.length);
    }
  }
}
