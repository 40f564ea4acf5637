import { formatVector } from "../../brief.js";
import type { Mesh } from "../shapes/shape.js";
import { partsOf } from "./connected-parts.js";
import { edgeKey, edgesOf, looseEdges } from "./edges.js";
import { closeHoles, refuseNestedHoles } from "./holes.js";
import { IF_A_SHEET, type MeshContent, type RepairLog } from "./repair-types.js";
import { nestingOf, shellOf } from "./shells.js";
import { nextCorner } from "./sides.js";
import { stitch } from "./stitch.js";
import { compactMesh, concatenated, flipped, tripleAt } from "./triangles.js";

/** A closed mesh that faces out of its solid. `mayOverlap` lets shells cut each other, which spoils the volume. */
export function repairMesh({ corners, isUnfinished }: MeshContent, mayOverlap: boolean, log: RepairLog): Mesh {
  const surface = stitch(corners);
  const edges = edgesOf(surface.triangles);
  const loose = looseEdges(surface.triangles, edges);
  if (isUnfinished && loose.size > 0) {
    throw log.refusal("the file stops without endsolid and its mesh is open, so it is truncated. Export it again.");
  }
  if (isUnfinished) log.warn("the file stops without endsolid. Its mesh is closed, but check that no part is missing.");

  const parts = partsOf(surface, edges, log);
  // The other rims are only where shells meet.
  const holes = closeHoles(parts, surface, edges, log).filter(({ rim }) =>
    rim.some((from, at) => loose.has(edgeKey(from, rim[(at + 1) % rim.length]))),
  );
  refuseNestedHoles(holes, surface, log);
  const shells = parts.flatMap((part) => {
    const shell = shellOf(part, surface);
    const given = part.triangles.subarray(0, 3 * part.givenCount);
    if (shell || !given.some((from, corner) => loose.has(edgeKey(from, given[nextCorner(corner)])))) return shell ?? [];
    const where = formatVector(tripleAt(surface.points, part.triangles[0]), 3);
    throw log.refusal(
      `the mesh is open: the sheet at ${where} encloses no volume. Remove it if it is stray. ${IF_A_SHEET}`,
    );
  });
  if (shells.length === 0) throw log.refusal(`the mesh encloses no volume. Export a solid. ${IF_A_SHEET}`);
  if (holes.length > 0) {
    const [count, which] = holes.length === 1 ? ["a flat hole", ""] : [`${holes.length} flat holes`, ", the first"];
    log.warn(
      `the mesh was open, and is repaired by closing ${count}${which} around ${formatVector(holes[0].middle, 3)}. ${IF_A_SHEET}`,
    );
  }

  const { isCavity, crossing, touching } = nestingOf(shells, surface, log);
  const unite = "Unite the parts in the modelling program.";
  if (crossing) {
    const cause = `two shells overlap near ${formatVector(crossing, 3)}, so their common volume counts twice`;
    if (!mayOverlap) throw log.refusal(`${cause}. ${unite}`);
    log.warn(`${cause}, and their buried faces count as surface. ${unite}`);
  } else if (touching) {
    log.warn(
      `two shells lie face to face near ${formatVector(touching, 3)}, and those faces count as surface. ${unite}`,
    );
  }

  let [turned, given] = [0, 0];
  const triangles = shells.map((shell, index) => {
    const isRight = shell.volume < 0 === isCavity[index];
    turned += isRight ? shell.turnedCount : shell.givenCount - shell.turnedCount;
    given += shell.givenCount;
    return isRight ? shell.triangles : flipped(shell.triangles);
  });
  if (turned === given) {
    log.warn("the mesh was inside out, and is repaired by flipping it. Only inverted: true makes a container.");
  } else if (turned > 0)
    log.warn(`${turned} of the ${given} triangles faced the wrong way, and are flipped to repair the mesh.`);
  return compactMesh(surface.points, concatenated(triangles));
}
