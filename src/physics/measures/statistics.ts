import { type Domain, perAxis, product, type Triple } from "../../grid/domain.js";
import { square } from "../../math/arithmetic.js";
import type { Particle } from "../bodies/particle.js";
import { Body, bodyVolume, presentIn, shareBelow } from "../bodies/state.js";

/** Over the free bodies in the box: their number, their mean velocity, and the root mean square about that mean. */
export function velocityStatistics(
  records: Float64Array,
  particles: readonly Particle[],
): { count: number; mean: Triple; rms: Triple } {
  const free = presentIn(records).filter((id) => particles[id].motion === "free");
  const offsets = free.map((id) => id * Body.length + Body.velocity);
  const average = (value: (at: number) => number): number =>
    offsets.reduce((sum, at) => sum + value(at), 0) / (offsets.length || 1);
  const mean = perAxis((axis) => average((at) => records[at + axis]));
  const rms = perAxis((axis) => Math.sqrt(average((at) => square(records[at + axis] - mean[axis]))));
  return { count: offsets.length, mean, rms };
}

/** The share of a body that lies in each layer from the first on. Layers are counted on beyond the box's faces. */
export interface LayerShares {
  first: number;
  shares: number[];
  /** In cells, what the shares are of, if that is not the body's volume. */
  volume?: number;
}

/** Of a sphere or disc. Lengths are in cells. */
export function roundLayers(dimension: number, centre: number, radius: number): LayerShares {
  const first = Math.floor(centre - radius);
  const below = (level: number): number => shareBelow(dimension, (level - centre) / radius);
  const shares: number[] = [];
  for (let index = first; index < centre + radius; index++) shares.push(below(index + 1) - below(index));
  return { first, shares };
}

/**
 * For each layer of cells across an axis: the solid fraction, and the bodies' velocity weighted by their volume in it.
 * `shaped` holds, by id, the bodies that are not plain spheres or discs.
 */
export function solidProfile(
  records: Float64Array,
  domain: Domain,
  axis: number,
  shaped?: ReadonlyMap<number, LayerShares>,
): { fraction: number; velocity: Triple }[] {
  const { dimension, spacing, cells } = domain;
  const layers = Array.from({ length: cells[axis] }, () => ({ fraction: 0, velocity: [0, 0, 0] as Triple }));
  for (const id of presentIn(records)) {
    const at = id * Body.length;
    const radius = records[at + Body.radius] / spacing;
    const centre = (records[at + Body.position + axis] - domain.origin[axis]) / spacing;
    const { first, shares, volume } = shaped?.get(id) ?? roundLayers(dimension, centre, radius);
    const whole = ((volume ?? bodyVolume(dimension, radius)) * cells[axis]) / product(cells);
    for (const [offset, share] of shares.entries()) {
      const index = first + offset;
      const layer = layers[domain.periodic[axis] ? (index + cells[axis]) % cells[axis] : index];
      if (!layer) continue;
      const part = whole * share;
      layer.fraction += part;
      for (let component = 0; component < 3; component++)
        layer.velocity[component] += part * records[at + Body.velocity + component];
    }
  }
  return layers.map(({ fraction, velocity }) => ({
    fraction,
    velocity: perAxis((component) => (fraction > 0 ? velocity[component] / fraction : 0)),
  }));
}
