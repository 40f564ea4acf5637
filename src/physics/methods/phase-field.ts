// Reder, Schneider, Wang, Daubner and Nestler (2021). Every solid is a phase field with a sine profile of width δ, and
// the rigid projection acts on that. Fixed solids are diffuse walls, which may grow, and have their own contact rule.
import { meetDiffuseWalls } from "../coupling/diffuse-contact.js";
import { sumOverHolders } from "../coupling/holder-sums.js";
import type { Method, StageTools } from "./method.js";
import { projectionWith } from "./rigid-projection.js";

/** Four sums for each component. */
const SUMS = 12;

/**
 * The blend leaves the rim short of the body's velocity, so the body's field is off by Δp = Σ φ (u − U − ω × r).
 * That is taken out again with the weight φ (φ − m), where m = Σφ²/Σφ. The weights add up to 0, so the momentum
 * comes from the rim and the box keeps its own.
 */
async function restoreMomentum({ block, fractions }: StageTools): Promise<void> {
  const { heap, kernels } = block;
  const painted = fractions.painted.filter(({ body }) => !body.kind.obstacle);
  const room = heap.scratch(8 * SUMS * painted.length);
  const own = heap.view(room, SUMS * painted.length).fill(0);
  for (const [index, { body, patch }] of painted.entries())
    kernels.sumExcess(body.address, patch.address, room + 8 * SUMS * index);
  const sums = await sumOverHolders(
    block,
    painted.map(({ body }) => body),
    own.slice(),
  );
  for (const [index, { body, patch }] of painted.entries()) {
    for (const component of block.axes) {
      const [excess, first, second, third] = sums.subarray(SUMS * index + 4 * component);
      const mean = second / first;
      const spread = third - mean * second;
      // A profile that the grid sees as a step has no rim.
      if (!(spread > 1e-6 * first)) continue;
      kernels.shiftPatch(body.address, patch.address, component, -excess / spread, (-excess / spread) * mean);
    }
  }
}

export function phaseField(width = 2.5): Method {
  return {
    ...projectionWith({ name: "sine", width }, restoreMomentum),
    meetFixed: (...parameters) => meetDiffuseWalls(width, ...parameters),
  };
}
