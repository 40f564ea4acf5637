import type { RunShapes } from "../../geometry/surfaces/drawn-shapes.js";
import type { Domain } from "../../grid/domain.js";
import { Bodies } from "../bodies/bodies.js";
import type { Particle } from "../bodies/particle.js";
import { areWithin, closePairsAmong } from "../bodies/proximity.js";
import { obstacleLayers } from "./obstacle-layers.js";
import { type PlacedBody, placedBodies } from "./placed-bodies.js";
import { shapeLayers } from "./shape-layers.js";
import { type LayerShares, solidProfile } from "./statistics.js";

/** In cells. A shallower overlap, as in a frozen bed, holds less volume than sampling would miss. */
const SHALLOW = 0.1;

/** The solid's part of a run's profiles. */
export class SolidFractionProfile {
  /** Sampling the obstacles is slow, and most never move or grow. */
  private obstacles = { poses: "[]", layers: new Map<number, LayerShares>() };
  private overlapping?: Set<number>;

  constructor(
    private readonly setup: { domain: Domain; particles: readonly Particle[] },
    private readonly shapes: RunShapes | undefined,
    private readonly axis: number,
  ) {}

  at(time: number, records: Float64Array): ReturnType<typeof solidProfile> {
    const { setup, shapes, axis } = this;
    const { particles } = setup;
    const bodies = placedBodies(shapes ?? { shapes: [], indices: particles.map(() => -1) }, records);
    const held = bodies.filter(({ id }) => particles[id].motion !== "free");
    const overlapping = this.overlappingAmong(held, records);
    const sampled = bodies.filter(({ id, shape }) => shape.spans || overlapping.has(id));
    const poses = JSON.stringify(
      sampled.map(({ id, position, orientation, shape }) => [id, position, orientation, shape.growth && time]),
    );
    if (poses !== this.obstacles.poses) this.obstacles = { poses, layers: obstacleLayers(sampled, setup, time, axis) };
    const shaped = new Map(this.obstacles.layers);
    for (const body of bodies)
      if (!body.isPlain && !shaped.has(body.id)) shaped.set(body.id, shapeLayers(body, setup.domain, axis));
    return solidProfile(records, setup.domain, axis, shaped);
  }

  private overlappingAmong(held: readonly PlacedBody[], records: Float64Array): Set<number> {
    const { domain, particles } = this.setup;
    if (this.overlapping && held.every(({ id }) => particles[id].motion === "fixed")) return this.overlapping;
    const bodies = new Bodies(particles, { domain, fluidDensity: 1, gravity: [0, 0, 0] });
    bodies.records.set(records);
    const gap = -SHALLOW * domain.spacing;
    const ids = held.map(({ id }) => id);
    const pairs = [...closePairsAmong(bodies, ids, gap)].filter((pair) => areWithin(bodies, pair, gap));
    this.overlapping = new Set(pairs.flatMap(({ first, second }) => [first, second]));
    return this.overlapping;
  }
}
