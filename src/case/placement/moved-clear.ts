// With fewer triangles, a hollow surface bulges into whatever touched it, and contact would fire that away.

import { formatNumber } from "../../brief.js";
import { type Domain, perAxis } from "../../grid/domain.js";
import type { Particle } from "../../physics/bodies/particle.js";
import type { ParticleGroup } from "../../physics/packing/particle-group.js";
import { relaxationInBox } from "../../physics/packing/separate-shapes.js";

function groupOf(particles: Particle[]): ParticleGroup {
  return {
    diameters: particles.map(({ diameter }) => diameter),
    centres: Float64Array.from(particles.flatMap(({ position }) => position)),
    shapes: particles.map(({ shape }) => shape),
    orientations: particles.map(({ orientation }) => orientation),
    obstacles: particles.map(({ obstacle }) => obstacle),
  };
}

/** The particles, with the free ones just clear of the meshes as these now are. */
export function movedClear(particles: Particle[], domain: Domain): { particles: Particle[]; warnings: string[] } {
  const isFree = ({ motion }: Particle): boolean => motion === "free";
  const free = particles.filter(isFree);
  if (free.length === 0 || particles.length === 1) return { particles, warnings: [] };
  const [loose, held] = [free, particles.filter((particle) => !isFree(particle))].map(groupOf);
  const relaxation = relaxationInBox([loose], [held], domain);
  if (relaxation.tooClose().length === 0) return { particles, warnings: [] };
  const isClear = relaxation.pushApart();
  const depth = formatNumber(relaxation.deepestOverlap(), 2);
  const warning = `The particles have no room to move clear of a large mesh, so they start with overlaps of up to ${depth}.`;
  let row = -1;
  const moved = (particle: Particle): Particle => {
    row++;
    return { ...particle, position: perAxis((axis) => loose.centres[3 * row + axis]) };
  };
  return {
    particles: particles.map((each) => (isFree(each) ? moved(each) : each)),
    warnings: isClear ? [] : [warning],
  };
}
