import { type LayerShares, solidProfile } from "../../src/bodies/statistics.js";
import type { Case } from "../../src/case/case.js";
import type { Catalogue } from "../../src/output/surfaces/catalogue.js";
import { obstacleLayers } from "./obstacle-layers.js";
import { shapeLayers } from "./shape-layers.js";
import { placedBodies } from "./shaped-bodies.js";

/** The solid's part of a run's profiles. */
export class SolidLayers {
  /** Sampling the obstacles is slow, and most never move or grow. */
  private obstacles = { poses: "[]", layers: new Map<number, LayerShares>() };

  constructor(
    private readonly definition: Pick<Case, "domain" | "particles">,
    private readonly catalogue: Catalogue | undefined,
    private readonly axis: number,
  ) {}

  at(time: number, records: Float64Array): ReturnType<typeof solidProfile> {
    const { definition, catalogue, axis } = this;
    const bodies = catalogue ? placedBodies(catalogue, records).filter(({ isPlain }) => !isPlain) : [];
    const obstacles = bodies.filter(({ shape }) => shape.spans);
    const poses = JSON.stringify(
      obstacles.map(({ position, orientation, shape }) => [position, orientation, shape.growth && time]),
    );
    if (poses !== this.obstacles.poses)
      this.obstacles = { poses, layers: obstacleLayers(obstacles, definition, time, axis) };
    const shaped = new Map(this.obstacles.layers);
    for (const body of bodies) if (!body.shape.spans) shaped.set(body.id, shapeLayers(body, definition.domain, axis));
    return solidProfile(records, definition.domain, axis, shaped);
  }
}
