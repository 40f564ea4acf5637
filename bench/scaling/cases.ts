import { type BenchCase, CASES, sheared } from "../cases.js";

export interface TracedCase extends BenchCase {
  blocks: number[];
  warmUp: number;
}

/** The spheres of `dense`, with a cube of this many cells for each block. */
function dense(side: number, blocks: number[]): TracedCase {
  const count = blocks[0] * blocks[1] * blocks[2];
  // Many blocks warm the compiler up within a step, and average the noise of each other's steps.
  const [warmUp, steps] = count >= 64 ? [1, 2] : count >= 32 ? [2, 4] : [6, 10];
  const cells = blocks.map((along) => along * side);
  return { ...sheared(cells, "y", steps), blocks, warmUp };
}

/** The case of k8s/overlays/thousands, in a cube of this side. */
function settling(side: number, blocks: number[]): TracedCase {
  const document = {
    domain: { size: [side, side, side], cells: [10 * side, 10 * side, 10 * side] },
    boundaries: { x: "periodic", y: "periodic", z: "periodic" },
    fluid: { kinematicViscosity: 0.02 },
    gravity: [0, 0, -1],
    particles: [{ diameter: 1, density: 2.5, random: { count: side ** 3 / 8, seed: 1 } }],
  };
  return { document, steps: 3, blocks, warmUp: 2 };
}

const bed: TracedCase = {
  document: {
    domain: { size: [8, 8, 32], cells: [64, 64, 256] },
    boundaries: { x: "periodic", y: "periodic" },
    fluid: { viscosity: 0.05 },
    gravity: [0, 0, -1],
    particles: [
      { diameter: 1, density: 2, random: { volumeFraction: 0.5, seed: 1, region: { min: [0, 0, 0], max: [8, 8, 8] } } },
    ],
  },
  steps: 10,
  blocks: [1, 1, 8],
  warmUp: 10,
};

export const TRACED_CASES: Record<string, TracedCase> = {
  "suspension-2": { ...CASES.suspension, blocks: [1, 1, 2], warmUp: 3 },
  "dense-2": { ...CASES.dense, blocks: [1, 1, 2], warmUp: 3 },
  "dense-1": dense(48, [1, 1, 1]),
  "dense-4": dense(48, [1, 1, 4]),
  "dense-32": dense(48, [1, 1, 32]),
  "dense-64": dense(48, [1, 1, 64]),
  "dense-512": dense(48, [1, 1, 512]),
  "dense-cube-64": dense(48, [4, 4, 4]),
  "dense-cube-512": dense(48, [8, 8, 8]),
  "thousands-eighth": settling(16, [1, 1, 1]),
  thousands: settling(32, [1, 1, 32]),
  bed,
};
