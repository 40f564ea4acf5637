// Reads the corners of an STL file's triangles. Its normals are ignored: many programs write zeros or NaN there.
import { InputError } from "../../errors.js";
import type { MeshContent } from "../../geometry/meshes/repair-types.js";
import { TripleList } from "../../geometry/meshes/triple-list.js";
import { bufferOf, decodeText } from "../decode.js";
import { checkTriangleCount, coordinateReader, refuseAtOffset, startsAsText } from "./content.js";

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;
/** A name, a comment, a vertex with whatever follows it on its line, or the word at either end of a facet. */
const STATEMENT =
  /\b(end[ \t]*)?solid\b.*?(?=$|\bfacet\s+normal\b)|(?:#|\/\/).*|\bvertex\b((?:\s+(?!vertex\b|end)[^\s#/]+)*)|\b(end[ \t]*)?(facet)\b/gim;

/** The word "solid" tells nothing, since many binary headers start with it too. */
export function hasSizeOfBinaryStl(data: Buffer): boolean {
  return data.length >= HEADER_BYTES && data.length === HEADER_BYTES + TRIANGLE_BYTES * data.readUInt32LE(80);
}

export function parseStl(bytes: Uint8Array, file: string): MeshContent {
  const data = bufferOf(bytes);
  // The count in a binary header always has a zero byte, which no text has.
  const isText = !hasSizeOfBinaryStl(data) && startsAsText(data);
  return isText ? parseAsciiStl(decodeText(bytes, file), file) : withTriangles(parseBinary(data, file), file);
}

function withTriangles(content: MeshContent, file: string): MeshContent {
  if (content.corners.length > 0) return content;
  throw new InputError(`${file}: no triangles were found. Export the part as STL, OBJ or PLY.`);
}

function parseBinary(data: Buffer, file: string): MeshContent {
  const held = Math.max(0, (data.length - HEADER_BYTES) / TRIANGLE_BYTES);
  const stated = data.length < HEADER_BYTES ? undefined : data.readUInt32LE(80);
  if (stated === undefined || stated > held) {
    const counts = stated
      ? `its header promises ${stated} triangles, but it holds ${Math.floor(held)}`
      : "it has no header";
    throw new InputError(`${file}: the file is truncated, or is not an STL file: ${counts}. Export it again.`);
  }
  // Some programs never go back to fill in the count.
  const count = stated === 0 && Number.isInteger(held) ? held : stated;
  checkTriangleCount(count, file);
  const view = new DataView(data.buffer, data.byteOffset + HEADER_BYTES);
  const corners = new Float64Array(9 * count);
  for (let at = 0; at < corners.length; at++) {
    const triangle = Math.floor(at / 9);
    corners[at] = view.getFloat32(TRIANGLE_BYTES * triangle + 12 + 4 * (at % 9), true);
    if (Number.isFinite(corners[at])) continue;
    throw new InputError(
      `${file}: triangle ${triangle + 1} has a coordinate of ${corners[at]}, not a finite number. Export it again.`,
    );
  }
  const surplus = data.length - HEADER_BYTES - TRIANGLE_BYTES * count;
  const ignored = `${file}: the ${surplus} bytes after the ${count} triangles that its header counts are ignored.`;
  return { corners, isUnfinished: false, warnings: surplus >= TRIANGLE_BYTES ? [ignored] : [] };
}

export function parseAsciiStl(text: string, file: string): MeshContent {
  const refuse = refuseAtOffset(text, file);
  const read = coordinateReader(refuse);
  const corners = new TripleList();
  let [facetStart, isUnfinished] = [0, false];
  function endFacet(offset: number, mayBeEmpty: boolean): void {
    const count = (corners.length - facetStart) / 3;
    if (count !== 3 && !(mayBeEmpty && count === 0)) {
      throw refuse(offset, `a facet has ${count} vertices. STL has triangles only: export the file again.`);
    }
    facetStart = corners.length;
    checkTriangleCount(facetStart / 9, file);
  }
  const lastEnd = text.search(/end[ \t]*facet(?![\s\S]*?end[ \t]*facet)/i);
  for (const { 0: statement, 1: endsSolid, 2: numbers, 3: endsFacet, 4: facet, index } of text.matchAll(STATEMENT)) {
    if (index > lastEnd && (facet || numbers !== undefined)) {
      throw refuse(index, "the file ends inside this facet, so it is truncated. Export it again.");
    }
    if (numbers !== undefined) {
      const words = numbers.match(/\S+/g) ?? [];
      if (words.length !== 3) throw refuse(index, `a vertex has ${words.length} coordinates. Give it three.`);
      corners.push(read(words[0], index), read(words[1], index), read(words[2], index));
      isUnfinished = true;
    } else if (!/^[#/]/.test(statement)) {
      endFacet(index, !endsFacet);
      if (endsSolid) isUnfinished = false;
    }
  }
  return withTriangles({ corners: corners.view(), isUnfinished, warnings: [] }, file);
}
