// The nodes that a shape reaches, unless it is round, are searched for along each row. Their distances are kept.
import { axisAt, dimension } from "../block";
import { staggerOf } from "../fractions/patch";
import { add, both, numberAt, setNumber, subtract } from "../lanes";
import { heightOf } from "./arms";
import { FAR } from "./closure";
import { distanceFrom, OBSTACLE, TRUST } from "./image";
import { LONGEST, placeOf, RUN_BYTES, Run, setRun } from "./runs";
import { Section } from "./section";
import { Member } from "./tiles";

/** Whether a component's nodes of this index lie half a cell from a face of the box, and run along it. */
// @inline
function skirtsFace(component: i32, index: i32, own: i32): bool {
  const axis = axisAt(index);
  const cell = axis.start + own;
  return index != component && index < dimension && !axis.periodic && (cell == 0 || cell == axis.boxCells - 1);
}

/**
 * A flat face that rests on a wall, with its swollen edges, would trap the pressure under it for thousands of steps.
 * So nodes between the two count as no deeper than this.
 */
const FILM_DEPTH = -0.3;

// @inline
function inFilm(distance: f64): f64 {
  return max(distance, min(FILM_DEPTH, FILM_DEPTH + 3 * (distance + 0.75)));
}

/** In strides as long as the distance allows. Deep nodes all count as −FAR. */
function searchRow(section: Section, member: Member, row: i32): void {
  const image = member.image;
  const component = section.component;
  const y = both(<f64>(axisAt(1).start + row) + staggerOf(component, 1) - image.y);
  const z = both(heightOf(section, image));
  const firstX = add(both(axisAt(0).start + staggerOf(component, 0)), f64x2(0, 1));
  const hasFilm = image.isFlat && !(image.traits & OBSTACLE);
  const isSkirting = skirtsFace(component, 1, row) || skirtsFace(component, 2, section.plane);
  const end = min(image.endX - axisAt(0).start, section.endColumn);
  let deepUntil = 0;
  // The column that would make the last Run longer.
  let joining = -1;
  for (let column = max((image.lowX - axisAt(0).start) & ~1, section.column); column < end; column += 2) {
    let distances = both(-FAR);
    if (column + 1 >= deepUntil) {
      distances = distanceFrom(image.body, subtract(add(firstX, both(column)), both(image.x)), y, z);
      const second = f64x2.extract_lane(distances, 1);
      if (!v128.any_true(f64x2.lt(distances, both(image.range)))) {
        column += <i32>min(TRUST * (second - image.range), 1e6) & ~1;
        continue;
      }
      if (second < -FAR) deepUntil = column + 2 + <i32>min(TRUST * (-FAR - second), 1e6);
    }
    if (column != joining) {
      setRun(member.endOfRuns, placeOf(column - section.column, row - section.row), 0);
      member.endOfRuns += RUN_BYTES;
    }
    const run = changetype<Run>(member.endOfRuns - RUN_BYTES);
    run.pairs++;
    joining = <i32>run.pairs < LONGEST ? column + 2 : -1;
    const to = member.distances + 16 * member.unlisted;
    member.unlisted++;
    v128.store(to, f64x2.pmin(f64x2.pmax(distances, both(-FAR)), both(FAR)));
    for (let lane = 0; lane < 2 && hasFilm; lane++) {
      if (isSkirting || skirtsFace(component, 0, column + lane)) setNumber(to, lane, inFilm(numberAt(to, lane)));
    }
    if (column + 1 == section.endColumn) setNumber(to, 1, FAR);
  }
}

/** Adds the Runs of an image, and the distances of their pairs. */
export function searchShape(section: Section, member: Member): void {
  const end = min(member.image.endY - axisAt(1).start, section.endRow);
  for (let row = max(member.image.lowY - axisAt(1).start, section.row); row < end; row++)
    searchRow(section, member, row);
}
