import type { Peers } from "../../src/grid/block.js";
import { releaseBuffer } from "../../src/grid/buffers.js";
import { Stopwatch } from "../../src/grid/stopwatch.js";
import type { Mailbox } from "../../src/network/messaging/mailbox.js";
import { Body } from "../../src/physics/bodies/state.js";
import {
  type ContactState,
  type ContactTotals,
  joinHistories,
  Tally,
} from "../../src/physics/contact/contact-state.js";
import { checkFinite, type Departure, removeDeparted } from "../../src/physics/dynamics/departures.js";
import { Motion } from "../../src/physics/dynamics/motion.js";
import type { Stage } from "../../src/physics/flow/stage.js";
import { methodOf } from "../../src/physics/methods/index.js";
import { Leaks } from "../../src/physics/methods/leaks.js";
import { type Method, wholeStep } from "../../src/physics/methods/method.js";
import { Dealer, type Holdings, historiesIn } from "../../src/physics/shards/dealing.js";
import { Distribution } from "../../src/physics/shards/distribution.js";
import { Ghosts } from "../../src/physics/shards/ghosts.js";
import { joinObstacleLoads } from "../../src/physics/shards/obstacle-loads.js";
import { type ShardPlan, type ShardSettings, TRAVEL } from "../../src/physics/shards/plan.js";
import { blockName, shardName } from "../protocol.js";
import type { ShardReport } from "./shard-report.js";

/** The bodies of a shard, and all that is sized by them. */
interface Tenure extends Holdings {
  motion: Motion;
  /** None on the registry's shard, which has no ghosts. */
  ghosts?: Ghosts;
  leaks?: Leaks;
}

/** The actor that moves and collides a portion of the bodies. Its public methods are what the other actors may call. */
export class Shard {
  private readonly method: Method;
  private readonly dealer: Dealer;
  private readonly distribution: Distribution;
  private readonly peers: Peers;
  private readonly stopwatch = new Stopwatch();
  /** Set when the bodies are placed. */
  private tenure!: Tenure;
  private leak?: string;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly settings: ShardSettings,
    private readonly plan: ShardPlan,
    private readonly index: number,
  ) {
    const peersBy = (nameOf: (index: number) => string): Peers => ({
      send: (other, phase, values) => mailbox.send(nameOf(other), phase, values),
      receive: (other, phase) => this.stopwatch.waitFor(mailbox.receiveInStage(nameOf(other), phase)),
    });
    this.method = methodOf(settings.coupling);
    this.dealer = new Dealer(plan, settings);
    this.peers = peersBy((other) => shardName(other, plan));
    this.distribution = new Distribution(peersBy(blockName), plan, index, this.method, settings.kinds);
  }

  /** Takes a first hand from the registry, and hands the bodies to the blocks. */
  place({ hand, totals }: { hand: Float64Array; totals: ContactTotals }): ShardReport {
    return this.placeHoldings(this.dealer.collect(this.index, [hand]), { ...totals, ...historiesIn(hand) });
  }

  placeHoldings(holdings: Holdings, contacts: ContactState): ShardReport {
    this.adopt(holdings, contacts);
    this.tenure.ghosts?.begin(this.dealer);
    this.scatter();
    return this.report([]);
  }

  async step(stages: readonly Stage[]): Promise<ShardReport> {
    const { mailbox, method, distribution } = this;
    const { step } = mailbox.stamp;
    let departures: Departure[] = [];
    this.stopwatch.lap();
    this.stopwatch.enter("coupling");
    for (const given of method.cadence === "step" ? stages.slice(-1) : stages) {
      const stage = method.cadence === "step" ? wholeStep(given) : given;
      const { motion, bodies } = this.tenure;
      mailbox.stamp = { step, stage: given.index };
      if (method.predicts) {
        await this.advance(stage, distribution.noSums());
        await this.publish(false);
        motion.correct(stage, await distribution.gather());
      } else await this.advance(stage, await distribution.gather());
      checkFinite(bodies);
      if (stage.isLast) departures = removeDeparted(bodies, this.settings.flow.boundaries, stage.endTime);
      await this.publish(stage.isLast);
    }
    return this.report(departures);
  }

  /** For each own body, its id and then its record. */
  readRecords(): Float64Array {
    const { bodies } = this.tenure;
    const own = [...bodies.particles.keys()].filter((id) => bodies.isOwn(id));
    const values = new Float64Array((1 + Body.length) * own.length);
    for (const [index, id] of own.entries()) {
      values[(1 + Body.length) * index] = bodies.caseIdOf(id);
      values.set(bodies.records.subarray(id * Body.length, (id + 1) * Body.length), (1 + Body.length) * index + 1);
    }
    return values;
  }

  readContacts(): ContactState {
    return this.tenure.motion.contacts.save();
  }

  readTotals(): ContactTotals {
    const { tally, filmForces } = this.tenure.motion.contacts;
    return { tally: tally.slice(), filmForces: filmForces.slice() };
  }

  private async advance(stage: Stage, sums: Float64Array): Promise<void> {
    const { plan, settings } = this;
    const { motion, bodies } = this.tenure;
    motion.prepare(stage, sums);
    for (const pending of motion.contacts.resolve(stage)) await pending;
    if (plan.isShared && settings.census.hasObstacles && settings.contact.lubrication)
      await joinObstacleLoads(bodies, motion.hydrodynamics, plan, this.peers);
    motion.finish(stage);
  }

  /** Tells the other shards of the bodies' new motion, and then the blocks. */
  private async publish(endsStep: boolean): Promise<void> {
    const { ghosts } = this.tenure;
    ghosts?.checkTravel(endsStep ? 2 * TRAVEL : TRAVEL);
    if (ghosts) await (endsStep ? this.trade() : ghosts.shareMotion());
    this.scatter();
  }

  /** Deals the bodies out anew among the neighbours. */
  private async trade(): Promise<void> {
    const { dealer, peers, tenure, index } = this;
    const neighbours = this.plan.neighboursOf(index);
    let saved: ContactState | undefined;
    const save = (): ContactState => (saved ??= this.readContacts());
    for (const [at, hand] of dealer.deal(tenure, save, neighbours, [index]).entries())
      peers.send(neighbours[at], "hand", hand);
    const hands: Float64Array[] = [];
    for (const shard of neighbours) hands.push(await peers.receive(shard, "hand"));
    const holdings = dealer.collect(index, hands, tenure);
    if (holdings !== tenure) this.adopt(holdings, { ...save(), ...joinHistories([save(), ...hands.map(historiesIn)]) });
    for (const hand of hands) releaseBuffer(hand);
    this.tenure.ghosts?.begin(dealer);
  }

  private adopt(holdings: Holdings, contacts: ContactState): void {
    const { flow, contact, coupling, census } = this.settings;
    const { bodies } = holdings;
    const ghosts = this.index === this.plan.registry ? undefined : new Ghosts(bodies, this.plan, this.peers);
    const motion = new Motion(bodies, flow, contact, this.method, { scales: census.scales, sharing: ghosts });
    motion.contacts.load(contacts);
    this.tenure = {
      ...holdings,
      motion,
      ghosts,
      leaks: census.findsLeaks ? new Leaks(bodies, flow, coupling) : undefined,
    };
    this.distribution.adopt(holdings);
  }

  private scatter(): void {
    const { motion, leaks } = this.tenure;
    const { pairs } = motion.contacts;
    pairs.update();
    this.distribution.scatter(pairs);
    this.leak ??= leaks?.findAmong(pairs);
  }

  private report(departures: Departure[]): ShardReport {
    const { bodies, motion } = this.tenure;
    const { tally } = motion.contacts;
    return {
      speed: bodies.topSpeed(),
      contacts: tally[Tally.contacts],
      overlap: tally[Tally.overlap],
      departures,
      leak: this.leak,
      seconds: this.stopwatch.lap().coupling,
    };
  }
}
