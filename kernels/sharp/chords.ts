// A row through a round body has the nodes between the ends of a chord.
import { axisAt } from "../block";
import { staggerOf } from "../fractions/patch";
import { add, both, subtract, times } from "../lanes";
import { heightOf } from "./arms";
import { quadricOf } from "./image";
import { Quadric } from "./round";
import { LONGEST, placeOf, RUN_BYTES, setRun } from "./runs";
import { ROWS, Section } from "./section";
import { Member } from "./tiles";

// For each row: the first column of its chord, and after all of those the last.
const CHORDS = memory.data(2 * 8 * ROWS, 16);
const LAST: usize = 8 * <usize>ROWS;

/** Adding it to a whole number leaves that number in the low bits. */
const TO_INTEGER = 6755399441055744.0;

/** Finds the chords in some rows. `y` is the first one's, from the middle of the ellipse that the plane cuts. */
// @inline
function findChords(form: Quadric, y: f64, rows: i32, square: f64, middleX: f64, first: i32, last: i32): void {
  const halfX = both(form.halfX);
  const alongY = both(form.alongY);
  const xWithY = both(form.xWithY);
  let heights = f64x2(y, y + 1);
  for (let to = CHORDS, end = CHORDS + 8 * <usize>rows; to < end; to += 16, heights = add(heights, both(2))) {
    const half = times(halfX, f64x2.sqrt(f64x2.abs(subtract(both(square), times(alongY, times(heights, heights))))));
    const middle = add(both(middleX), times(xWithY, heights));
    v128.store(to, add(f64x2.pmax(f64x2.ceil(subtract(middle, half)), both(first)), both(TO_INTEGER)));
    v128.store(to, add(f64x2.pmin(f64x2.floor(add(middle, half)), both(last)), both(TO_INTEGER)), LAST);
  }
}

/** Adds the Runs of a round image. */
export function traceChords(section: Section, member: Member): void {
  const image = member.image;
  const form = changetype<Quadric>(quadricOf(image));
  const depth = heightOf(section, image) - form.middleZ;
  const square = 1 - form.alongZ * depth * depth;
  if (square <= 0) return;
  // From here on, columns and rows count from the Section's first.
  const startX = axisAt(0).start + section.column;
  const startY = axisAt(1).start + section.row;
  const middleX = image.x + form.middleX + form.xWithZ * depth - staggerOf(section.component, 0) - startX;
  const middleY = image.y + form.middleY + form.yWithZ * depth - staggerOf(section.component, 1) - startY;
  const height = sqrt(square / form.alongY);
  const firstRow = max(<i32>ceil(middleY - height), max(image.lowY - startY, 0));
  const endRow = min(<i32>floor(middleY + height) + 1, min(image.endY - startY, section.endRow - section.row));
  if (endRow <= firstRow) return;
  const endColumn = min(image.endX - startX, section.endColumn - section.column);
  findChords(form, firstRow - middleY, endRow - firstRow, square, middleX, max(image.lowX - startX, 0), endColumn - 1);
  let to = member.runs;
  let count = 0;
  for (let row = firstRow, chord = CHORDS; row < endRow; row++, chord += 8) {
    const first = load<i32>(chord);
    const last = load<i32>(chord, LAST);
    if (last < first) continue;
    let pairs = (last >> 1) - (first >> 1) + 1;
    let place = placeOf(first & ~1, row);
    count += pairs;
    for (; pairs > LONGEST; pairs -= LONGEST, place += 2 * LONGEST, to += RUN_BYTES) setRun(to, place, LONGEST);
    setRun(to, place, pairs);
    to += RUN_BYTES;
  }
  member.endOfRuns = to;
  member.unlisted = count;
}
