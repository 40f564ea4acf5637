import type { Faceted } from "../../shapes/facets.js";
import { formatVector } from "../origin.js";
import { closeHoles, refuseNestedHoles } from "./holes.js";
import { patchesOf } from "./patches.js";
import { nestingOf, shellOf } from "./shells.js";
import { stitch } from "./stitch.js";
import type { StlContent } from "./stl.js";
import { edgeKey, looseEdges, meshOf, type RepairLog, reversed } from "./surface.js";

/** A closed mesh that faces out of its solid. `mayOverlap` lets shells cut each other, which spoils the volume. */
export function repairMesh({ corners, isUnfinished }: StlContent, mayOverlap: boolean, log: RepairLog): Faceted {
  const surface = stitch(corners);
  const loose = looseEdges(surface.triangles);
  if (isUnfinished && loose.size > 0) {
    throw log.refusal("the file stops without endsolid and its mesh is open, so it is truncated. Export it again.");
  }
  if (isUnfinished) log.warn("the file stops without endsolid. Its mesh is closed, but check that no part is missing.");

  const patches = patchesOf(surface, log);
  // The other rims are only where shells meet.
  const holes = closeHoles(patches, surface, log).filter(({ rim }) =>
    rim.some((from, at) => loose.has(edgeKey(from, rim[(at + 1) % rim.length]))),
  );
  refuseNestedHoles(holes, surface, log);
  const shells = patches.flatMap((patch) => {
    const shell = shellOf(patch, surface);
    const isOpen = (): boolean =>
      [...looseEdges(patch.triangles.slice(0, patch.givenCount))].some((key) => loose.has(key));
    if (shell || !isOpen()) return shell ?? [];
    const where = formatVector(surface.points[patch.triangles[0][0]], 3);
    throw log.refusal(`the mesh is open: the sheet at ${where} encloses no volume. Give it a thickness, or remove it.`);
  });
  if (shells.length === 0) throw log.refusal("the mesh encloses no volume. Export a solid, not a surface.");
  if (holes.length > 0) {
    const [count, which] = holes.length === 1 ? ["a flat hole", ""] : [`${holes.length} flat holes`, ", the first"];
    log.warn(
      `the mesh was open, and is repaired by closing ${count}${which} around ${formatVector(holes[0].middle, 3)}.`,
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
  const triangles = shells.flatMap((shell, index) => {
    const isRight = shell.volume < 0 === isCavity[index];
    turned += isRight ? shell.turnedCount : shell.givenCount - shell.turnedCount;
    given += shell.givenCount;
    return isRight ? shell.triangles : shell.triangles.map(reversed);
  });
  if (turned === given) {
    log.warn("the mesh was inside out, and is repaired by flipping it. Only inverted: true makes a container.");
  } else if (turned > 0)
    log.warn(`${turned} of the ${given} triangles faced the wrong way, and are flipped to repair the mesh.`);
  return meshOf(surface.points, triangles);
}
