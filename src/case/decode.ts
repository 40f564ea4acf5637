import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { InputError, messageOf } from "../errors.js";

/** Bytes 0x80 to 0x9f, where Windows-1252 departs from Latin-1. Some Node.js releases decode the two alike. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

/** Where a file that a case names is. Cases written on Windows separate folders with backslashes. */
export function resolveInput(file: string, directory: string): string {
  const portable = file.replaceAll("\\", "/");
  return isAbsolute(portable) ? portable : join(directory, portable);
}

/** The bytes of an input file. Its size is checked before it is read. */
export function readInput(path: string, maxBytes: number): Uint8Array {
  try {
    const status = statSync(path);
    if (!status.isFile()) throw new Error("it is not a regular file. Give the path of a file");
    if (status.size > maxBytes) throw new Error(`its size is over the limit of ${maxBytes / 2 ** 20} MiB. Shorten it`);
    return readFileSync(path);
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new InputError(`cannot read ${path}: ${missing ? "no such file. Check the path" : messageOf(error)}.`);
  }
}

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Text as editors and spreadsheets save it, with plain line ends, spaces and minus signs. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const text = decodeBytes(bufferOf(bytes));
  if (text.includes("\0")) throw new InputError(`${file}: this is not a text file. Save it as UTF-8 text.`);
  const plain = text
    .replaceAll("\ufeff", "")
    .replace(/\r+\n|\r/g, "\n")
    .replace(/[\u00a0\u202f]/g, " ")
    .replaceAll("\u2212", "-");
  // Old DOS tools end a file with Ctrl-Z.
  return plain.endsWith("\u001a") ? plain.slice(0, -1) : plain;
}

/** Whether the bytes are in a legacy code page, which they do not name, and which is taken to be Windows-1252. */
export function isCodePage(bytes: Uint8Array): boolean {
  return !bytes.includes(0) && !isUtf8(bytes);
}

/** Editors allow // comments in JSON. They become YAML's, which leaves the lines where they are. */
export function withYamlComments(json: string): string {
  return json.replace(/"(?:[^"\\\n]|\\.)*"|\/\/.*/g, (match) => (match.startsWith("//") ? " #" : match));
}

function decodeBytes(bytes: Buffer): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero byte of its first, ASCII, character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return bytes.toString("utf16le");
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const start = bytes.toString("latin1", 0, 3) === "\u00ef\u00bb\u00bf" ? 3 : 0;
  return bytes.toString("latin1", start).replace(/[\u0080-\u009f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 128]);
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** A decimal number, with an E or a Fortran D exponent; undefined for any other text. */
export function parseDecimal(text: string): number | undefined {
  if (!DECIMAL.test(text)) return undefined;
  const value = Number(text);
  return Number.isNaN(value) ? Number(text.replace(/d/i, "e")) : value;
}
