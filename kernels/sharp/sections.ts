// The chain of a stage's Sections.
import { axisAt, ownCount } from "../block";
import { take } from "./arena";
import { COLUMNS, ROWS, SECTION_BYTES, Section } from "./section";

export let firstSection = changetype<Section>(0);
let lastSection = changetype<Section>(0);

export function clearSections(): void {
  firstSection = lastSection = changetype<Section>(0);
}

/** Adds one with no pairs. Returns 0 if the arena is full. */
export function addSection(component: i32, tileX: i32, tileY: i32, plane: i32): Section {
  const section = changetype<Section>(take(SECTION_BYTES));
  if (!section) return section;
  memory.fill(changetype<usize>(section), 0, SECTION_BYTES);
  section.component = component;
  section.column = tileX * COLUMNS;
  section.row = tileY * ROWS;
  section.plane = plane;
  section.endColumn = min(section.column + COLUMNS, ownCount(component, 0));
  section.endRow = min(section.row + ROWS, ownCount(component, 1));
  section.offset = 8 * <usize>section.column + <usize>section.row * axisAt(1).stride + <usize>plane * axisAt(2).stride;
  if (lastSection) lastSection.next = section;
  else firstSection = section;
  lastSection = section;
  return section;
}
