// Tells a mesh's format by its content, and by its name only when that fails.
import { InputError } from "../../errors.js";
import type { MeshContent } from "../../geometry/meshes/repair-types.js";
import { decompress } from "../compression.js";
import { bufferOf, decodeText } from "../decode.js";
import { MAX_MESH_BYTES } from "../limits.js";
import { startsAsText } from "./content.js";
import { isObj, parseObj } from "./obj.js";
import { otherFormatByContent, otherFormatByExtension } from "./other-formats.js";
import { parsePly } from "./ply.js";
import { hasSizeOfBinaryStl, parseAsciiStl, parseStl } from "./stl.js";

const START_BYTES = 4096;

export function parseMesh(bytes: Uint8Array, file: string): MeshContent {
  // The header of a binary STL file may begin with anything.
  if (hasSizeOfBinaryStl(bufferOf(bytes))) return parseStl(bytes, file);
  const data = bufferOf(decompress(bytes, file, MAX_MESH_BYTES));
  if (hasSizeOfBinaryStl(data)) return parseStl(data, file);
  // Without its zeros and its byte-order mark, UTF-16 begins as any text does.
  const start = data
    .toString("latin1", 0, START_BYTES)
    .replaceAll("\0", "")
    .replace(/^[\s\xef\xbb\xbf\xfe\xff]+/, "");
  if (/^ply\s/i.test(start)) return parsePly(data, file);
  const other = otherFormatByContent(start);
  if (other) throw new InputError(`${file}: ${other}`);
  const extension = /\.(\w+)(\.gz)?$/i.exec(file)?.[1].toLowerCase() ?? "";
  const isText = startsAsText(data);
  if (isText) {
    const text = decodeText(data, file);
    if (/\bouter\s+loop\s+vertex\b/i.test(text)) return parseAsciiStl(text, file);
    if (isObj(text)) return parseObj(text, file);
  }
  try {
    return parseStl(data, file);
  } catch (error) {
    if (extension.startsWith("stl") || !(error instanceof InputError) || /^solid\b/i.test(start)) throw error;
    const unknown = `this ${isText ? "text" : "binary file"} is not STL, OBJ or PLY. Export the part as one of those.`;
    throw new InputError(`${file}: ${otherFormatByExtension(extension) ?? (start ? unknown : "the file is empty.")}`);
  }
}
