import { type Box, withRange } from "../../grid/box.js";
import type { Domain } from "../../grid/domain.js";

/** The fields that a checkpoint holds. A velocity component's index here is its axis. */
export const STORED_FIELDS = ["u", "v", "w", "p"] as const;
export type StoredField = (typeof STORED_FIELDS)[number];

export function storedFieldsOf(domain: Domain): StoredField[] {
  return STORED_FIELDS.filter((name) => name !== "w" || domain.dimension === 3);
}

/** The values of a field that go with a box of cells: those in it, and the normal velocity on a low boundary. */
export function storedBox(domain: Domain, name: StoredField, cells: Box): Box {
  const axis = STORED_FIELDS.indexOf(name);
  const onBoundary = name !== "p" && !domain.periodic[axis] && cells.start[axis] === 0;
  return onBoundary ? withRange(cells, axis, -1, cells.size[axis] + 1) : cells;
}
