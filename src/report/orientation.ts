// The direction in which shaped particles point.

import { rotationMatrix } from "../geometry/rotation.js";
import { type DrawnShape, outlineSize } from "../geometry/surfaces/drawn-shapes.js";
import { AXIS_NAMES } from "../grid/domain.js";
import type { Setup } from "../output/setup.js";
import { line, timeChart, unwrapped } from "./lines.js";
import type { Chart } from "./page-data.js";
import { Rows } from "./series-sample.js";

export function shapeOf({ catalogue }: Setup, id: number | string): DrawnShape | undefined {
  return catalogue?.shapes[catalogue.indices[Number(id)]];
}

/** The axis of symmetry, if the body has one: that whose length is least like the other two. In 2D, the longer. */
function mainAxis({ outline }: DrawnShape, dimension: number): number {
  if (outline.kind === "cylinder") return 2;
  const size = outlineSize(outline, dimension);
  if (dimension === 2) return size[1] > size[0] ? 1 : 0;
  const others = (axis: number): number => Math.abs(Math.log(size[(axis + 1) % 3] / size[(axis + 2) % 3]));
  return [2, 0, 1].reduce((best, axis) => (others(axis) < others(best) - 1e-6 ? axis : best));
}

/** For each row of particles.csv that is of a shaped particle, its main axis as a unit vector. */
function directionsOf(rows: Rows, setup: Setup): number[][] {
  const quaternion = ["qw", "qx", "qy", "qz"].map((name) => rows.column(name));
  const axes = (setup.catalogue?.shapes ?? []).map((shape) => mainAxis(shape, setup.domain.dimension));
  return rows.column("id").flatMap((id, row) => {
    const axis = axes[setup.catalogue?.indices[id] ?? -1];
    if (axis === undefined) return [];
    const matrix = rotationMatrix(
      new Float64Array(9),
      quaternion.map((column) => column[row]),
    );
    return [[matrix[axis], matrix[3 + axis], matrix[6 + axis]]];
  });
}

/** One for each shaped particle that turns. */
export function orientationCharts(tracks: readonly [string, Rows][], setup: Setup): Chart[] {
  const { dimension } = setup.domain;
  return tracks.flatMap(([id, rows]) => {
    const shape = shapeOf(setup, id);
    if (!shape || ["wx", "wy", "wz"].every((name) => rows.column(name).every((spin) => spin === 0))) return [];
    const [times, directions] = [rows.column("time"), directionsOf(rows, setup)];
    const title = `Orientation${tracks.length > 1 ? ` of particle ${id}` : ""}: its own ${AXIS_NAMES[mainAxis(shape, dimension)]} axis`;
    if (dimension === 2) {
      const angles = directions.map(([x, y]) => (180 / Math.PI) * Math.atan2(y, x));
      return timeChart(title, "degrees from x", [line("angle", times, unwrapped(angles, 360))]);
    }
    const lines = AXIS_NAMES.map((name, axis) =>
      line(
        `along ${name}`,
        times,
        directions.map((direction) => direction[axis]),
      ),
    );
    return timeChart(title, "component", lines);
  });
}

/** How far the shaped particles' main axes are from each axis of the box, in measures that are even if they point anywhere. */
export function alignments(last: Rows, setup: Setup): { label: string; columns: string[]; rows: Rows } {
  const isPlanar = setup.domain.dimension === 2;
  const columns = isPlanar ? ["angle"] : AXIS_NAMES.map((name) => `with ${name}`);
  const [time] = last.texts("time");
  const cells = directionsOf(last, setup).map((direction) => {
    const sizes = direction.map(Math.abs);
    return [time, ...(isPlanar ? [(180 / Math.PI) * Math.atan2(sizes[1], sizes[0])] : sizes).map(String)];
  });
  const label = isPlanar ? "degrees between the main axis and x" : "|cosine| of the main axis";
  return { label, columns, rows: new Rows(["time", ...columns], cells) };
}
