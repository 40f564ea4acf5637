import type { solidProfile } from "../../src/physics/measures/statistics.js";
import type { Actors } from "../actors.js";
import type { Measurement } from "./measurement.js";

/** For each layer of cells across an axis: position, solid fraction, the fluid's u, v, w and p, and the particles' velocity. */
export async function measureProfile(
  actors: Actors,
  axis: number,
  flow: Measurement,
  solid: ReturnType<typeof solidProfile>,
): Promise<number[][]> {
  const { layout } = actors;
  const { domain } = layout;
  const parts = await actors.askBlocks((block) => block.call("sumLayers", axis));
  const sums = Array.from({ length: domain.cells[axis] }, () => [0, 0, 0, 0, 0]);
  for (const [block, layers] of parts.entries()) {
    const first = layout.boxOf(block).start[axis];
    for (const [index, layer] of layers.entries())
      sums[first + index] = layer.map((value, quantity) => sums[first + index][quantity] + value);
  }
  return solid.map(({ fraction, velocity }, index) => {
    const [fluid, ...totals] = sums[index];
    const [u, v, w, pressure] = totals.map((total) => (fluid > 0 ? total / fluid : 0));
    return [
      domain.origin[axis] + (index + 0.5) * domain.spacing,
      fraction,
      u,
      v,
      w,
      flow.pressureOf(pressure),
      ...velocity,
    ];
  });
}
