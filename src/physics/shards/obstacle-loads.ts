import type { Peers } from "../../grid/block.js";
import type { Bodies } from "../bodies/bodies.js";
import type { Hydrodynamics } from "../dynamics/hydrodynamics.js";
import type { ShardPlan } from "./plan.js";

/** The films on an obstacle are those of other shards' bodies. The registry's shard adds their impulses to its load. */
export async function joinObstacleLoads(
  bodies: Bodies,
  fluid: Hydrodynamics,
  plan: ShardPlan,
  peers: Peers,
): Promise<void> {
  const obstacles: number[] = [];
  for (let id = 0; id < bodies.count; id++) if (bodies.isObstacle(id)) obstacles.push(id);
  if (bodies.portion?.shard !== plan.registry) {
    const impulses = Float64Array.from(obstacles.flatMap((id) => [...fluid.impulses.subarray(6 * id, 6 * id + 6)]));
    peers.send(plan.registry, "obstacle-loads", impulses);
    return;
  }
  for (const shard of plan.layout.blocks()) {
    const impulses = await peers.receive(shard, "obstacle-loads");
    for (const [index, id] of obstacles.entries()) fluid.addFilmImpulse(id, impulses, 6 * index, 1);
  }
}
