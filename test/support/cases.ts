// Small cases that use many features at once. Their particles cross block edges and periodic faces.

export const channel3d = {
  domain: { size: [2.4, 2, 2.7], cells: [24, 20, 27] },
  boundaries: { x: "periodic", y: "periodic", "z+": { type: "wall", velocity: ["1 + 0.3 * sin(3*t + pi*y)", 0.2, 0] } },
  fluid: { viscosity: 0.02, initialVelocity: ["z / 2", "0.3 * sin(x * pi / 1.2)", 0], meanVelocity: [0.8, null, null] },
  gravity: [0, 0.5, -0.3],
  particles: [
    { diameter: 0.9, density: 1.6, position: [2.1, 1.9, 1.5], velocity: [1, 0.2, 0], angularVelocity: [1, 0, 2] },
    { diameter: 0.6, density: 0.3, position: [0.9, 0.9, 1.1] },
    { diameter: 0.6, density: 2, position: [1.6, 0.8, 0.35], motion: "pinned" },
    {
      diameter: 0.6,
      position: [0.4, 0.9, 2.2],
      motion: "prescribed",
      velocity: ["cos(t)", 0, 0],
      angularVelocity: [0, "t", 0],
    },
  ],
  time: { steps: 40 },
  output: {
    series: { everySteps: 3 },
    probes: [
      [1.2, 1, 1.3],
      [0, 2, 2.7],
    ],
    fields: { every: 0.4 },
  },
};

export const stream2d = {
  domain: { size: [4.5, 3.1], cells: [45, 31] },
  boundaries: {
    "x+": { type: "inflow", velocity: ["-1 - 0.2 * sin(4*t)", "0.1 * y"] },
    "x-": "outflow",
    "y-": "slip",
    "y+": "outflow",
  },
  fluid: { viscosity: 0.02, initialVelocity: [-1, 0] },
  gravity: [-0.5, 0.1],
  particles: [
    { diameter: 0.7, density: 2, position: [0.6, 1.2], velocity: [-1, 0], angularVelocity: 1 },
    { diameter: 1.3, density: 0.8, position: [2.6, 1.4] },
    { diameter: 0.6, position: [3.9, 2.5], motion: "fixed" },
  ],
  time: { steps: 40 },
  output: { series: { every: 0.07 }, probes: [[2, 0.3]] },
};

/** Spheres of mixed sizes fall onto fixed ones and a sliding floor, colliding all the while. */
export const crowd3d = {
  domain: { size: [3, 3, 4], cells: [18, 18, 24] },
  boundaries: { x: "periodic", y: "periodic", "z-": { type: "wall", velocity: [0.5, 0, 0] } },
  fluid: { viscosity: 0.002 },
  gravity: [0.3, 0, -3],
  particles: [
    { diameter: 1, position: [0.2, 1.5, 1.2], motion: "fixed" },
    { diameter: { min: 0.8, max: 1.2 }, density: 8, random: { count: 20, seed: 3, region: { max: [3, 3, 3] } } },
  ],
  contact: { restitution: 0.3 },
  time: { steps: 40 },
  output: { series: { everySteps: 3 }, profiles: "z" },
};

/**
 * For every coupling method. A sphere and a brick are thrown at each other across the periodic faces and the blocks'
 * edges, in a fluid at rest that they alone set moving.
 */
export function collision(dimension, method) {
  const along = (...values) => values.slice(0, dimension);
  const brick = dimension === 3 ? { shape: "box", size: [1.1, 0.9, 0.8] } : { shape: "rectangle", size: [1.1, 0.9] };
  return {
    domain: { size: along(4, 2.5, 2.5), cells: along(24, 15, 15) },
    boundaries: Object.fromEntries(along("x", "y", "z").map((axis) => [axis, "periodic"])),
    fluid: { viscosity: 0.004 },
    particles: [
      { diameter: 1, density: 12, position: along(3.83, 0.11, 1.31), velocity: along(1.5, -0.4, 0.1) },
      {
        ...brick,
        density: 8,
        position: along(1.37, 2.41, 1.17),
        velocity: along(-0.3, 0.1, 0),
        orientation: { axis: dimension === 3 ? [1, 2, 3] : [0, 0, 1], degrees: 20 },
      },
    ],
    coupling: { method },
    time: { steps: 24, dt: 0.04 },
    output: { series: { everySteps: 1 }, fields: false, probes: [along(2, 1, 1)] },
  };
}

/** A tiny flow that runs until it is stopped. */
export const endless2d = {
  domain: { size: [1, 1], cells: [12, 12] },
  boundaries: { "y+": { type: "wall", velocity: [1, 0] } },
  fluid: { viscosity: 0.01 },
  time: { steps: 1e8 },
  output: { series: { everySteps: 50 }, fields: false },
};

/** A cloud of discs drifts through four slabs, which are cut anew at step 100. */
export const cloud2d = {
  domain: { size: [5, 16], cells: [25, 80] },
  boundaries: { x: "periodic", y: "periodic" },
  fluid: { viscosity: 0.02, initialVelocity: ["0.2 * sin(pi * y / 2)", 1] },
  particles: [{ diameter: 0.8, density: 2, velocity: [0, 1], random: { count: 26, seed: 1, region: { max: [5, 5] } } }],
  time: { steps: 110, dt: 0.06 },
  output: { series: { everySteps: 7 }, fields: false, profiles: "y", probes: [[1, 7]] },
};

/** Just large enough for its checkpoints to be written from a frozen copy. Its markers carry forces. */
export const wide2d = {
  domain: { size: [2, 3], cells: [176, 264] },
  boundaries: { "y+": { type: "wall", velocity: [1, 0] } },
  fluid: { viscosity: 0.001, initialVelocity: ["0.3 * sin(3 * y)", 0] },
  gravity: [0, -1],
  particles: [{ diameter: 0.2, density: 2, position: [0.7, 1.5] }],
  coupling: { method: "ibm" },
  time: { steps: 12 },
  output: { series: { everySteps: 1 }, fields: false },
  checkpoint: { everySteps: 4, keep: 5 },
};
