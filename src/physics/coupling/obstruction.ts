import { type Domain, perAxis } from "../../grid/domain.js";
import type { Kind } from "../bodies/kinds.js";
import type { Obstruction } from "../flow/faces.js";
import { placedDistance } from "./distance-field.js";

/** The points that lie in a fixed obstacle, or in a container as it starts. */
export function obstructionOf(kinds: readonly Kind[], domain: Domain): Obstruction | undefined {
  const tests = kinds.flatMap(({ obstacle, shape, motion }): Obstruction[] => {
    if (!obstacle || !shape || !(motion === "fixed" || shape.inverted)) return [];
    const { position, orientation, cuts } = obstacle;
    const distance = placedDistance(shape, domain.spacing, position, orientation);
    const turns = (axis: number, place: number): number =>
      cuts[axis] ? 0 : Math.round((place - position[axis]) / domain.cells[axis]);
    return [(point) => distance(...perAxis((axis) => point[axis] - domain.cells[axis] * turns(axis, point[axis]))) < 0];
  });
  return tests.length > 0 ? (point) => tests.some((isSolid) => isSolid(point)) : undefined;
}
