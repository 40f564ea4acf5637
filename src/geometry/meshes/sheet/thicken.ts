// The closed surface of all that lies within half a thickness of some triangles. It is traced from their distance,
// so it does not matter how they are wound or joined, or where the solid overlaps itself.

import { boundsOf } from "../../bounds.js";
import type { Mesh } from "../../shapes/shape.js";
import { minus } from "../../vector.js";
import type { MeshContent, RepairLog } from "../repair-types.js";
import { indexed } from "../stitch.js";
import { areaAndVolumeOf } from "../triangles.js";
import { coarsenedByNormals } from "./coarsen-by-normals.js";
import { contourOf } from "./contour.js";
import { SheetDistance } from "./sheet-distance.js";
import { TetrahedralGrid, THICKNESS } from "./tetrahedral-grid.js";

/** In squares of the thickness. The work is in proportion to it. */
const MAX_AREA = 100_000;
/** Rims and creases take more than their area's share. */
const MAX_NODES = 4e6;
const BEND = 0.025 * THICKNESS;
/** Around the sheet, in the grid's units. The fractions keep its planes off the nodes. */
const MARGINS = [THICKNESS + 0.137, THICKNESS + 0.291, THICKNESS + 0.383];

/** A thickness that does not suit its sheet. It is too small if there is a `least`, and otherwise too large. */
export interface ThicknessFault {
  width: number;
  least?: number;
}

/** Lengths are in the file's units. */
export function thickenedSheet(
  { corners, isUnfinished }: MeshContent,
  thickness: number,
  log: RepairLog,
  describe: (fault: ThicknessFault) => string,
): Mesh {
  if (isUnfinished) log.warn("the file stops without endsolid, so check that no part of the sheet is missing.");
  const given = indexed(corners);
  const { area } = areaAndVolumeOf(given);
  if (!(area > 0)) throw log.refusal("its triangles have no area. Export the sheet again.");
  const { low, high } = boundsOf(given.points);
  const width = Math.max(...minus(high, low));
  const least = Math.max(Math.sqrt(area / MAX_AREA), width / MAX_AREA);
  if (thickness < least) throw log.refusal(describe({ width, least }));
  if (thickness > width) throw log.refusal(describe({ width }));

  const unit = thickness / THICKNESS;
  const points = given.points.map((value, at) => (value - low[at % 3]) / unit + MARGINS[at % 3]);
  const nearest = new SheetDistance({ points, triangles: given.triangles });
  const grid = new TetrahedralGrid(nearest, width / unit + 2 * THICKNESS, (nodes) => {
    if (nodes > MAX_NODES) throw log.refusal(describe({ width, least: 2 * thickness }));
  });
  const mesh = coarsenedByNormals(contourOf(grid, nearest), BEND);
  return { ...mesh, vertices: mesh.vertices.map((value, at) => low[at % 3] + (value - MARGINS[at % 3]) * unit) };
}
