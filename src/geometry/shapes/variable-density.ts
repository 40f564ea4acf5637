// Mass properties under a variable density ρ. Only the part due to ρ − ρ̄ is summed over a lattice, and added to the
// exact properties of the uniform body, so the lattice's error shrinks with the variation.

import { perAxis, type Triple } from "../../grid/domain.js";
import { square } from "../../math/arithmetic.js";
import { MOMENT_AXES, type SecondMoments, type Shape } from "./shape.js";
import { solidOf } from "./solid.js";

type Field = (x: number, y: number, z: number) => number;

/** Visits the points inside the outline, of a lattice with `count` along each axis of the box around it. */
function forEachInside(shape: Shape, count: number, visit: (x: number, y: number, z: number) => void): void {
  const { low, high, distance } = solidOf(shape);
  const [stepX, stepY, stepZ] = perAxis((axis) => (high[axis] - low[axis]) / count);
  for (let layer = 0; layer < (shape.dimension === 3 ? count : 1); layer++) {
    const z = low[2] + (layer + 0.5) * stepZ;
    for (let row = 0; row < count; row++) {
      const y = low[1] + (row + 0.5) * stepY;
      for (let column = 0; column < count; ) {
        // The points within this distance lie on the same side of the surface.
        const found = distance(low[0] + (column + 0.5) * stepX, y, z);
        const end = Math.min(count, column + 1 + Math.floor(Math.abs(found) / stepX));
        for (; found < 0 && column < end; column++) visit(low[0] + (column + 0.5) * stepX, y, z);
        column = end;
      }
    }
  }
}

/** `base` is uniform, with its centroid at the origin. The result's axes start at the centre of mass. */
export function withVariableDensity(base: Shape, densityAt: Field, count: number): { shape: Shape; density: number } {
  // Of 1, x, y, z and their products, by volume and by mass.
  const [byVolume, byMass] = [new Float64Array(10), new Float64Array(10)];
  const terms = new Float64Array(10).fill(1);
  forEachInside(base, count, (x, y, z) => {
    const density = densityAt(x, y, z);
    terms[1] = x;
    terms[2] = y;
    terms[3] = z;
    for (let at = 0; at < 6; at++) terms[4 + at] = terms[1 + MOMENT_AXES[at][0]] * terms[1 + MOMENT_AXES[at][1]];
    for (let at = 0; at < 10; at++) {
      byVolume[at] += terms[at];
      byMass[at] += density * terms[at];
    }
  });
  if (byVolume[0] === 0) return { shape: base, density: densityAt(0, 0, 0) };
  const { reach } = solidOf(base);
  // Round-off must not break a symmetry of the body.
  const excess = (at: number, unit: number): number => {
    const value = byMass[at] / byMass[0] - byVolume[at] / byVolume[0];
    return Math.abs(value) < 1e-10 * unit ? 0 : value;
  };
  const centroid: Triple = perAxis((axis) => 0 - excess(1 + axis, reach));
  const moments = (at: (index: number, shift: number) => number): SecondMoments =>
    MOMENT_AXES.map(([first, second], index) => at(index, centroid[first] * centroid[second])) as SecondMoments;
  const shape: Shape = {
    ...base,
    centre: perAxis((axis) => base.centre[axis] + centroid[axis]),
    centroid,
    volumeMoments: moments((index, shift) => base.volumeMoments[index] + shift),
    massMoments: moments((index, shift) => base.volumeMoments[index] + excess(4 + index, square(reach)) - shift),
  };
  return { shape, density: byMass[0] / byVolume[0] };
}
