import { type Box, withRange } from "../../grid/box.js";
import type { Domain } from "../../grid/domain.js";

export interface StoredField {
  name: string;
  /** The axis on whose faces its values lie. Without one they lie at the centres of cells. */
  staggered?: number;
}

/** The values of a field that go with a box of cells: those in it, and those on a low boundary. */
export function storedBox(domain: Domain, { staggered: axis }: StoredField, cells: Box): Box {
  const onBoundary = axis !== undefined && !domain.periodic[axis] && cells.start[axis] === 0;
  return onBoundary ? withRange(cells, axis, -1, cells.size[axis] + 1) : cells;
}
