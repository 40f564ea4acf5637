// Reads the corners of an STL file's triangles. Its normals are ignored: many programs write zeros or NaN there.
import { InputError } from "../../errors.js";
import { decodeText, parseDecimal } from "../decode.js";
import { refuseInFile } from "../document.js";
import { MAX_TRIANGLES } from "../limits.js";

export interface StlContent {
  /** Nine numbers a triangle. */
  corners: number[];
  /** An ASCII file that stops without its endsolid may have lost triangles. */
  isUnfinished: boolean;
  warnings: string[];
}

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;
/** A name, a comment, a vertex with whatever follows it on its line, or the word at either end of a facet. */
const STATEMENT =
  /\b(end[ \t]*)?solid\b.*?(?=$|\bfacet\s+normal\b)|(?:#|\/\/).*|\bvertex\b((?:\s+(?!vertex\b|end)[^\s#/]+)*)|\b(end[ \t]*)?(facet)\b/gim;

export function parseStl(bytes: Uint8Array, file: string): StlContent {
  const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  // The word "solid" tells nothing, since many binary headers start with it too.
  const isSized = data.length >= HEADER_BYTES && data.length === HEADER_BYTES + TRIANGLE_BYTES * data.readUInt32LE(80);
  const content = !isSized && startsAsText(data) ? parseAscii(decodeText(bytes, file), file) : parseBinary(data, file);
  if (content.corners.length > 0) return content;
  throw new InputError(`${file}: no triangles were found. Export the part as an ASCII or binary STL file.`);
}

/** The count in a binary header always has a zero byte, which no text has. */
function startsAsText(data: Buffer): boolean {
  try {
    decodeText(data.subarray(0, 400), "");
    return true;
  } catch {
    return false;
  }
}

function checkCount(count: number, file: string): void {
  if (count <= MAX_TRIANGLES) return;
  throw new InputError(`${file}: this is over the limit of ${MAX_TRIANGLES} triangles. Export it more coarsely.`);
}

function parseBinary(data: Buffer, file: string): StlContent {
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
  checkCount(count, file);
  const corners = Array.from({ length: 9 * count }, (_, at) => {
    const triangle = Math.floor(at / 9);
    const value = data.readFloatLE(HEADER_BYTES + TRIANGLE_BYTES * triangle + 12 + 4 * (at % 9));
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `${file}: triangle ${triangle + 1} has a coordinate of ${value}, not a finite number. Export it again.`,
    );
  });
  const surplus = data.length - HEADER_BYTES - TRIANGLE_BYTES * count;
  const ignored = `${file}: the ${surplus} bytes after the ${count} triangles that its header counts are ignored.`;
  return { corners, isUnfinished: false, warnings: surplus >= TRIANGLE_BYTES ? [ignored] : [] };
}

function parseAscii(text: string, file: string): StlContent {
  const refuse = (offset: number, message: string): InputError =>
    refuseInFile(file)(text.slice(0, offset).split("\n").length, message);
  const corners: number[] = [];
  let [facetStart, isUnfinished, decimalMark] = [0, false, ""];
  function readNumber(word: string, offset: number): number {
    const value = parseDecimal(word.replace(",", "."));
    if (value === undefined || !Number.isFinite(value)) {
      throw refuse(offset, `the coordinate "${word.slice(0, 40)}" is not a finite number. Export the file again.`);
    }
    const mark = word.includes(",") ? "," : word.includes(".") ? "." : "";
    decimalMark ||= mark;
    if (mark && mark !== decimalMark) throw refuse(offset, `"${word}" mixes decimal commas with points. Use points.`);
    return value;
  }
  function endFacet(offset: number, mayBeEmpty: boolean): void {
    const count = (corners.length - facetStart) / 3;
    if (count !== 3 && !(mayBeEmpty && count === 0)) {
      throw refuse(offset, `a facet has ${count} vertices. STL has triangles only: export the file again.`);
    }
    facetStart = corners.length;
    checkCount(facetStart / 9, file);
  }
  const lastEnd = text.search(/end[ \t]*facet(?![\s\S]*?end[ \t]*facet)/i);
  for (const { 0: statement, 1: endsSolid, 2: numbers, 3: endsFacet, 4: facet, index } of text.matchAll(STATEMENT)) {
    if (index > lastEnd && (facet || numbers !== undefined)) {
      throw refuse(index, "the file ends inside this facet, so it is truncated. Export it again.");
    }
    if (numbers !== undefined) {
      const words = numbers.match(/\S+/g) ?? [];
      if (words.length !== 3) throw refuse(index, `a vertex has ${words.length} coordinates. Give it three.`);
      for (const word of words) corners.push(readNumber(word, index));
      isUnfinished = true;
    } else if (!/^[#/]/.test(statement)) {
      endFacet(index, !endsFacet);
      if (endsSolid) isUnfinished = false;
    }
  }
  return { corners, isUnfinished, warnings: [] };
}
