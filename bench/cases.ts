const TURN = 2 * Math.PI;

/** The benchmark cases, as case documents without `time.steps`. */
export const CASES: Record<string, Record<string, unknown>> = {
  vortex: {
    domain: { size: [TURN, TURN, TURN], cells: [128, 128, 128] },
    boundaries: { x: "periodic", y: "periodic", z: "periodic" },
    fluid: {
      kinematicViscosity: 1 / 1600,
      initialVelocity: ["sin(x) * cos(y) * cos(z)", "-cos(x) * sin(y) * cos(z)", 0],
    },
  },
  tank: {
    domain: { size: [0.1, 0.1, 0.16], cells: [80, 80, 128] },
    fluid: { density: 960, viscosity: 0.058 },
    gravity: [0, 0, -9.81],
    particles: [{ diameter: 0.015, density: 1120, position: [0.05, 0.05, 0.1275] }],
    time: { dt: 0.0025 },
  },
  suspension: {
    domain: { size: [16, 16, 16], cells: [128, 128, 128] },
    boundaries: { x: "periodic", y: "periodic" },
    fluid: { kinematicViscosity: 0.03 },
    gravity: [0, 0, -1],
    particles: [{ diameter: 1, density: 2, lattice: { counts: [10, 10, 10], jitter: 0.25, seed: 1 } }],
    time: { dt: 0.02 },
  },
};
