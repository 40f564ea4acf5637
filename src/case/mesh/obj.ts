// Reads the faces of a Wavefront OBJ file. All its objects and groups make one mesh.

import type { MeshContent } from "../../geometry/meshes/repair-types.js";
import { coordinateReader, refuseAtOffset } from "./content.js";
import { Faces } from "./faces.js";

/** A backslash continues a line, unless it only ends a comment or a Windows path. */
const STATEMENT = /^[ \t]*([^\s#]+)((?:[^\n#\\]+|\\[ \t]*\n(?![ \t]*[vf][ \t])|\\)*)/gim;
/** A vertex, with or without its texture and normal. */
const REFERENCE = /^[+-]?\d+(?=$|\/)/;

/** Statements that add nothing to a surface: normals, textures, lines, curves, groups, materials and display. */
const WITHOUT_EFFECT = new Set(
  (
    "vn vt vp vc l p curv curv2 cstype deg bmat step parm end g o s mg usemtl mtllib usemap maplib " +
    "bevel c_interp d_interp lod shadow_obj trace_obj ctech stech"
  ).split(" "),
);
const FREE_FORM = "this is a free-form surface, which is not supported. Export it as polygons.";
const REFUSED = new Map([
  ...["surf", "bsp", "bzp", "cdp"].map((word) => [word, FREE_FORM] as const),
  ["call", "this includes another file, which is not supported. Export the mesh as one file."],
]);

export function isObj(text: string): boolean {
  return /^[ \t]*[vf][ \t]+[-+.\d\\]/im.test(text);
}

export function parseObj(text: string, file: string): MeshContent {
  const refuse = refuseAtOffset(text, file);
  const read = coordinateReader(refuse);
  const faces = new Faces(file, 1, refuse);
  const warnings: string[] = [];
  function vertexOf(word: string, offset: number): number {
    const given = Number(REFERENCE.exec(word)?.[0]);
    const known = faces.vertices.length / 3;
    if (given > 0) return given - 1;
    if (given < 0 && known + given >= 0) return known + given;
    const rule = `Vertices count up from 1, or back from -1 among the ${known} so far`;
    throw refuse(offset, `"${word.slice(0, 40)}" names no vertex. ${rule}.`);
  }
  for (const { 1: given, 2: rest, index } of text.matchAll(STATEMENT)) {
    const keyword = given.toLowerCase();
    if (WITHOUT_EFFECT.has(keyword)) continue;
    const words = rest.replace(/\\[ \t]*\n/g, " ").match(/\S+/g) ?? ([] as string[]);
    if (keyword === "v") {
      // A weight or a colour may follow.
      if (words.length < 3) throw refuse(index, `a vertex has ${words.length} coordinates. Give it three.`);
      faces.vertices.push(read(words[0], index), read(words[1], index), read(words[2], index));
    } else if (keyword === "f" || keyword === "fo") {
      if (words.length < 3) throw refuse(index, `a face has ${words.length} vertices. Give it three or more.`);
      faces.add(
        words.map((word) => vertexOf(word, index)),
        index,
      );
    } else if (REFUSED.has(keyword) || /^[vf]?[-+.,;\d]/.test(keyword)) {
      // To skip a damaged vertex would renumber all the later ones.
      throw refuse(
        index,
        REFUSED.get(keyword) ?? `"${given.slice(0, 40)}" is damaged. Start it with v or f and a space.`,
      );
    } else if (warnings.length === 0) {
      const cause = `"${given.slice(0, 40)}" is no OBJ statement, and all such lines are ignored.`;
      warnings.push(refuse(index, cause).message);
    }
  }
  return { corners: faces.corners(), isUnfinished: false, warnings };
}
