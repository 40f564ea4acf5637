// Reads the faces of a Stanford PLY file, and skips every other element and property.

import { InputError } from "../../errors.js";
import type { MeshContent } from "../../geometry/meshes/repair-types.js";
import { AXIS_NAMES } from "../../grid/domain.js";
import { decodeText } from "../decode.js";
import { Faces, withoutFaces } from "./faces.js";
import { type Element, type NumberType, parsePlyHeader } from "./ply-header.js";
import { binaryValues, type PlyValues, textValues } from "./ply-values.js";

const END_OF_HEADER = /^[ \t]*end_header[ \t]*(?:\r?\n|\r|$(?![\s\S]))/im;
const MAX_HEADER_BYTES = 2 ** 20;

export function parsePly(data: Buffer, file: string): MeshContent {
  const start = data.toString("latin1", 0, MAX_HEADER_BYTES);
  const isBinary = /^[ \t]*format\s+binary/im.test(start);
  const text = isBinary ? start : decodeText(data, file);
  const end = END_OF_HEADER.exec(text);
  if (!end) throw new InputError(`${file}: the PLY header has no end_header, so it is truncated. Export it again.`);
  const { format, elements } = parsePlyHeader(text.slice(0, end.index), file);
  const countOf = (name: string): number => elements.find((element) => element.name === name)?.count ?? 0;
  if (countOf("face") + countOf("tristrips") === 0) throw withoutFaces(countOf("vertex"), file);
  const offset = end.index + end[0].length;
  const values =
    format === "ascii"
      ? textValues(text, offset, file)
      : binaryValues(data, offset, format === "binary_little_endian", file);
  const faces = new Faces(file, 0, values.refuse);
  for (const element of elements) readElement(element, values, faces, file);
  const warnings = values.finish();
  return { corners: faces.corners(), isUnfinished: false, warnings };
}

/** Where the wanted properties are among an element's own. */
function wantedOf({ name, count, properties }: Element, file: string): number[] {
  const find = (isList: boolean, pattern: RegExp): number =>
    properties.findIndex((each) => (each.lengthType !== undefined) === isList && pattern.test(each.name));
  if (count === 0 || !["vertex", "face", "tristrips"].includes(name)) return [];
  const wanted =
    name === "vertex" ? AXIS_NAMES.map((axis) => find(false, new RegExp(`^${axis}$`))) : [find(true, /^vertex_ind/)];
  if (!wanted.includes(-1)) return wanted;
  const missing = name === "vertex" ? `property ${AXIS_NAMES[wanted.indexOf(-1)]}` : "list vertex_indices";
  throw new InputError(`${file}: the PLY element ${name} has no ${missing}. Export the file again.`);
}

function readElement(element: Element, values: PlyValues, faces: Faces, file: string): void {
  const { name, count, properties } = element;
  const wanted = wantedOf(element, file);
  let row = 0;
  function next(type: NumberType, isWanted: boolean): number {
    if (values.advance(type)) return isWanted ? values.read(type) : 0;
    const counts = `its header promises ${count} of the element ${name}, but it holds ${row}`;
    throw new InputError(`${file}: the file is truncated: ${counts}. Export it again.`);
  }
  const point = new Float64Array(3);
  for (; row < count && properties.length > 0; row++) {
    for (let column = 0; column < properties.length; column++) {
      const { type, lengthType } = properties[column];
      const slot = wanted.indexOf(column);
      if (!lengthType) {
        const value = next(type, slot >= 0);
        if (slot >= 0) point[slot] = value;
        continue;
      }
      const length = next(lengthType, true);
      const place = values.place();
      if (!Number.isInteger(length) || length < 0)
        throw values.refuse(place, `a list has the length ${length}. Check the header's counts and properties.`);
      const list: number[] = [];
      for (let item = 0; item < length; item++) {
        const value = next(type, slot >= 0);
        if (slot >= 0) list.push(value);
      }
      if (name === "tristrips") addStrips(list, faces, place);
      else faces.add(list, place);
    }
    if (name === "vertex") faces.vertices.push(point[0], point[1], point[2]);
  }
}

/** Each vertex makes a triangle with the two before it, and every other one is reversed. −1 starts a new strip. */
function addStrips(list: number[], faces: Faces, place: number): void {
  let start = 0;
  list.forEach((index, at) => {
    const turn = (at - start) % 2;
    if (index === -1) start = at + 1;
    else if (at >= start + 2) faces.add([list[at - 2 + turn], list[at - 1 - turn], index], place);
  });
}
