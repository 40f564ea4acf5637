export interface BenchCase {
  /** A case without `time.steps`. */
  document: Record<string, unknown>;
  /** Timed steps, after the warm-up. */
  steps: number;
}

function vortex(cells: number): BenchCase {
  const document = {
    domain: { size: ["2*pi", "2*pi", "2*pi"], cells: [cells, cells, cells] },
    boundaries: { x: "periodic", y: "periodic", z: "periodic" },
    fluid: {
      kinematicViscosity: 1 / 1600,
      initialVelocity: ["sin(x) * cos(y) * cos(z)", "-cos(x) * sin(y) * cos(z)", 0],
    },
  };
  return { document, steps: 20 };
}

/** Spheres of 8 cells, or discs of 16, on a jittered lattice, with the last axis between walls. */
export function suspension(cells: number[], counts: number[], steps = 20): BenchCase {
  const isPlanar = cells.length === 2;
  const document = {
    domain: { size: cells.map((count) => count / (isPlanar ? 16 : 8)), cells },
    boundaries: isPlanar ? { x: "periodic" } : { x: "periodic", y: "periodic" },
    fluid: { kinematicViscosity: 0.03 },
    gravity: [0, 0, -1].slice(-cells.length),
    particles: [{ diameter: 1, density: 2, lattice: { counts, jitter: 0.25, seed: 1 } }],
    time: { dt: 0.02 },
  };
  return { document, steps };
}

const PACKED_SPHERES = { diameter: 1, density: 2, random: { volumeFraction: 0.45, seed: 3 } };
const PACKED_ELLIPSOIDS = {
  shape: "ellipsoid",
  semiAxes: [0.7, 0.42, 0.42],
  density: 2,
  random: { volumeFraction: 0.35, seed: 3 },
};

/** Flow along x between two walls that slide at ±2, at 8 cells per unit length. The walls are across y or z. */
export function sheared(
  cells: number[],
  across: "y" | "z",
  steps: number,
  particles: object[] = [PACKED_SPHERES],
): BenchCase {
  const half = cells[across === "y" ? 1 : 2] / 16;
  const document = {
    domain: { size: cells.map((count) => count / 8), cells },
    boundaries: {
      x: "periodic",
      [across === "y" ? "z" : "y"]: "periodic",
      [`${across}-`]: { type: "wall", velocity: [-2, 0, 0] },
      [`${across}+`]: { type: "wall", velocity: [2, 0, 0] },
    },
    fluid: { viscosity: 0.05, initialVelocity: [`2 * (${across} - ${half}) / ${half}`, 0, 0] },
    particles,
  };
  return { document, steps };
}

export const CASES: Record<string, BenchCase> = {
  vortex: vortex(128),
  tank: {
    document: {
      domain: { size: [0.1, 0.1, 0.16], cells: [80, 80, 128] },
      fluid: { density: 960, viscosity: 0.058 },
      gravity: [0, 0, -9.81],
      particles: [{ diameter: 0.015, density: 1120, position: [0.05, 0.05, 0.1275] }],
      time: { dt: 0.0025 },
    },
    steps: 40,
  },
  suspension: suspension([128, 128, 128], [10, 10, 10]),
  dense: sheared([64, 64, 64], "z", 77),
  "dense-ellipsoids": sheared([64, 64, 64], "z", 47, [PACKED_ELLIPSOIDS]),
  "dense-empty": sheared([64, 64, 64], "z", 77, []),
  "vortex-135": vortex(135),
  "vortex-127": vortex(127),
  "suspension-256": suspension([256, 256, 256], [20, 20, 20], 4),
  "suspension-288": suspension([288, 288, 288], [22, 23, 23], 4),
  discs: suspension([256, 256], [10, 10], 200),
};

export const MAIN_CASES = ["vortex", "tank", "suspension"];
