// From an entry's mesh file to a closed surface, and the checks on its units.

import { formatNumber } from "../../brief.js";
import { InputError } from "../../errors.js";
import { repairMesh } from "../../geometry/meshes/repair.js";
import { type Misfit, thickenedSheet } from "../../geometry/meshes/sheet/thicken.js";
import type { RepairLog } from "../../geometry/meshes/surface.js";
import type { Mesh } from "../../geometry/shapes/facets.js";
import { boundsOf } from "../../geometry/shapes/facets.js";
import type { Shape } from "../../geometry/shapes/shape.js";
import { minus } from "../../geometry/vector.js";
import { readInput, resolveInput } from "../decode.js";
import { MAX_MESH_BYTES } from "../limits.js";
import { parseMesh } from "../mesh/read.js";
import type { BatchContext } from "../placement/batch.js";
import { SET_SCALE, scaleHint } from "./scale-hint.js";

/** A mesh this many times the size of the box is probably in other units. */
const SUSPECT_RATIO = 20;

/** The outline is in the file's coordinates. The bytes are the file's own, even if it is compressed. */
export function readMesh(
  name: string,
  mayOverlap: boolean,
  context: BatchContext,
): { outline: Mesh; meshBytes: Uint8Array } {
  const { thickness, scale = 1 } = context.entry;
  const { origin } = context;
  const [path, file] = [[...context.path, "mesh"], resolveInput(name, context.directory)];
  const log: RepairLog = {
    warn: (message) => origin.warn(path, `${file}: ${message}`),
    refusal: (message) => new InputError(`${file}: ${message}`),
  };
  try {
    const meshBytes = readInput(file, MAX_MESH_BYTES);
    const content = parseMesh(meshBytes, file);
    for (const warning of content.warnings) origin.warn(path, warning);
    const outline =
      thickness === undefined
        ? repairMesh(content, mayOverlap, log)
        : thickenedSheet(content, thickness / scale, log, (misfit) => describeMisfit(misfit, thickness, context));
    return { outline, meshBytes };
  } catch (error) {
    throw error instanceof InputError ? origin.refusal(path, error.message) : error;
  }
}

function describeMisfit({ width, least }: Misfit, thickness: number, { entry, domain }: BatchContext): string {
  const inCase = (length: number): string => formatNumber(length * (entry.scale ?? 1), 2);
  const given = `a thickness of ${thickness} (${formatNumber(thickness / domain.spacing, 2)} cells)`;
  const units = `The thickness is in the case's units: ${SET_SCALE}.`;
  if (least === undefined) return `${given} is more than the sheet's whole width, ${inCase(width)}. ${units}`;
  // Rounded, the advice must still be enough.
  const remedy = `Raise thickness to ${inCase(1.05 * least)} or more, or trim the sheet.`;
  return `${given} is too thin for this sheet, which is ${inCase(width)} wide. ${remedy} ${units}`;
}

export function checkScale(shape: Shape, { entry, domain, origin, path }: BatchContext): void {
  // A table's diameters scale the mesh anew.
  if (entry.file !== undefined || shape.outline.kind !== "mesh") return;
  const { low, high } = boundsOf(shape.outline.vertices, 3);
  const width = Math.max(...minus(high, low));
  if (width < domain.spacing) {
    throw origin.refusal([...path, "mesh"], `the whole mesh is smaller than one cell.${scaleHint(shape, domain)}`);
  }
  if (width < SUSPECT_RATIO * Math.max(...domain.size)) return;
  const message = `the mesh is far larger than the box.${scaleHint(shape, domain)}`;
  if (entry.motion === "free" || entry.motion === "pinned") throw origin.refusal([...path, "mesh"], message);
  origin.warn([...path, "mesh"], message);
}
