// The arms from an image to the nodes of a Section. They have the same bits on any layout, so that ties between walls
// fall alike.
import { axisAt } from "../block";
import { staggerOf } from "../fractions/patch";
import { add, both, setNumber, subtract } from "../lanes";
import { Image } from "./image";
import { COLUMNS, columnAt, ROWS, rowAt, Section } from "./section";

// The positions of the present Section's columns and rows.
const ALONG_X = memory.data(8 * COLUMNS, 64);
const ALONG_Y = memory.data(8 * ROWS, 64);

/** The position of a node that is not the coupling's to change. */
const BEYOND = -1e6;

// @inline
function tabulate(to: usize, count: i32, first: f64): void {
  let positions = f64x2(first, first + 1);
  for (const end = to + 8 * <usize>count; to < end; to += 16, positions = add(positions, both(2)))
    v128.store(to, positions);
}

export function tabulatePositions(section: Section): void {
  const columns = section.endColumn - section.column;
  tabulate(ALONG_X, columns, axisAt(0).start + section.column + staggerOf(section.component, 0));
  tabulate(ALONG_Y, section.endRow - section.row, axisAt(1).start + section.row + staggerOf(section.component, 1));
  if (columns & 1) setNumber(ALONG_X, columns, BEYOND);
}

/** For the place at this address, in the Section that was last tabulated. */
// @inline
export function armX(place: usize, centre: v128): v128 {
  // Offsets that are written as constants become part of the instruction.
  return subtract(v128.load(columnAt(place) << 3, ALONG_X), centre);
}

// @inline
export function armY(place: usize, centre: v128): v128 {
  return subtract(v128.load_splat<f64>(rowAt(place) << 3, ALONG_Y), centre);
}

// @inline
export function heightOf(section: Section, image: Image): f64 {
  return <f64>(axisAt(2).start + section.plane) + staggerOf(section.component, 2) - image.z;
}
