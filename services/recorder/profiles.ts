import type { Actors } from "../actors.js";
import type { Measurement } from "./measurement.js";

/** For each layer of cells across an axis: the means over the fluid of what the models give at a point. */
export async function measureProfile(actors: Actors, axis: number, measurement: Measurement): Promise<number[][]> {
  const { layout, models } = actors;
  const means: number[][] = Array.from({ length: layout.domain.cells[axis] }, () => []);
  for (const model of models.keys()) {
    const parts = await actors.askBlocks((block) => block.call("sumLayers", { model, axis }));
    const sums: number[][] = [];
    for (const [block, layers] of parts.entries()) {
      const first = layout.boxOf(block).start[axis];
      for (const [index, layer] of layers.entries())
        sums[first + index] = layer.map((value, quantity) => (sums[first + index]?.[quantity] ?? 0) + value);
    }
    for (const [index, [fluid, ...totals]] of sums.entries())
      means[index].push(...totals.map((total) => (fluid > 0 ? total / fluid : 0)));
  }
  return means.map(measurement.convertPoint);
}
