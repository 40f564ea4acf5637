// Films in a vacuum, where they are the whole load. The grid is taken to supply theory's value at a gap of RANGE.
import { buildCase } from "../../../src/index.js";
import { Vacuum } from "../vacuum.js";

export const VISCOSITY = 0.01;
export const RANGE = 1 / 6;
const LAW = { least: 1, range: 1, bend: 0 };
const LAWS = { squeezing: LAW, flat: LAW, sliding: LAW };
export const method = { gridGaps: { pair: LAWS, wall: LAWS, slip: LAWS } };
export const SLOW = 1e-9;
export const [BOX, SQUARE] = [
  [8, 8, 8],
  [8, 8],
];

export function wet(size, particles, { contact, ...options } = {}) {
  return new Vacuum(size, particles, {
    method,
    contact: { lubrication: true, roughness: 1e-8, ...contact },
    ...options,
  });
}

/** Resistances over the viscosity: entry [i][j] is load i against velocity j, with six of each for every body. */
export function resistances(size, particles, options) {
  const all = Array.from({ length: 6 * particles.length }, (_, index) => index);
  const columns = all.map((column) => {
    if (size.length === 2 && [2, 3, 4].includes(column % 6)) return all.map(() => 0);
    const moving = particles.map((particle, id) => {
      const motion = all.slice(0, 6).map((row) => (6 * id + row === column ? SLOW : 0));
      return { ...particle, velocity: motion.slice(0, 3), spin: motion.slice(3) };
    });
    const world = wet(size, moving, { dt: 1e-3, ...options }).run(1e-3);
    const loads = particles.flatMap((_, id) => [world.force(id), world.torque(id)]);
    return loads.flatMap(({ x, y, z }) => [x, y, z]).map((load) => -load / SLOW / VISCOSITY);
  });
  return all.map((row) => columns.map((column) => column[row]));
}

/** A particle with a given motion, as a case builds it. */
export function prescribed(position, motion, rest = {}) {
  const particles = [{ diameter: 1, position: [4, 4, 4], motion: "prescribed", ...motion }];
  const document = {
    domain: { size: BOX, cells: [64, 64, 64] },
    fluid: { viscosity: 1 },
    time: { steps: 1 },
    particles,
  };
  const [{ prescribed, velocity, angularVelocity }] = buildCase(document).case.particles;
  return { position, motion: "prescribed", prescribed, velocity, spin: angularVelocity, ...rest };
}
