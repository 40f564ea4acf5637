// The two sweeps of lines.ts over a run of levels. Along the last axis, the runs must come in the sweep's order.
import { dimension, rowLength, rowOffset, rowsPerLevel } from "../block";
import { eliminateRow, substituteRow } from "./across-rows";
import { eliminateAlongRows, substituteAlongRows } from "./along-rows";
import { Lines } from "./lines";

/** The edges of the lines that cross the rows of this number. */
function edgeAcross(lines: Lines, row: i32): usize {
  return lines.edges + <usize>row * ((rowLength + 8) & ~15);
}

function edgeAlong(lines: Lines, level: i32): usize {
  return lines.edges + <usize>(level * rowsPerLevel) * 8;
}

export function eliminateLines(lines: Lines, firstLevel: i32, levels: i32): void {
  const endLevel = firstLevel + levels;
  if (lines.axis > 0 && firstLevel == 0) memory.fill(lines.edges, 0, 2 * lines.bytes);
  if (lines.axis == dimension - 1) {
    for (let level = firstLevel; level < min(endLevel, lines.length); level++) {
      for (let row = 0; row < rowsPerLevel; row++) {
        eliminateRow(lines, rowOffset(level, row), level, edgeAcross(lines, row));
      }
    }
  } else if (dimension == 2) {
    eliminateAlongRows(lines, rowOffset(firstLevel, 0), levels, edgeAlong(lines, firstLevel));
  } else {
    for (let level = firstLevel; level < endLevel; level++) {
      if (lines.axis == 0) eliminateAlongRows(lines, rowOffset(level, 0), rowsPerLevel, edgeAlong(lines, level));
      for (let row = 0; lines.axis == 1 && row < lines.length; row++) {
        eliminateRow(lines, rowOffset(level, row), row, edgeAcross(lines, level));
      }
    }
  }
}

export function substituteLines(lines: Lines, firstLevel: i32, levels: i32): void {
  const endLevel = firstLevel + levels;
  if (lines.axis == dimension - 1) {
    for (let level = min(endLevel, lines.length) - 1; level >= firstLevel; level--) {
      for (let row = 0; row < rowsPerLevel; row++) {
        substituteRow(lines, rowOffset(level, row), level, edgeAcross(lines, row), true);
      }
    }
  } else if (dimension == 2) {
    substituteAlongRows(lines, rowOffset(firstLevel, 0), levels, edgeAlong(lines, firstLevel));
  } else {
    for (let level = firstLevel; level < endLevel; level++) {
      if (lines.axis == 0) substituteAlongRows(lines, rowOffset(level, 0), rowsPerLevel, edgeAlong(lines, level));
      for (let row = lines.length - 1; lines.axis == 1 && row >= 0; row--) {
        substituteRow(lines, rowOffset(level, row), row, edgeAcross(lines, level), false);
      }
    }
  }
}
