// A dump may be far larger than any table, and a live or killed run leaves it cut off anywhere. It is read from its end.
import { InputError } from "../../../errors.js";
import { decodeText } from "../../decode.js";
import { MAX_TABLE_BYTES } from "../../limits.js";
import { SEARCHED_LINES } from "../header.js";
import type { LastStep } from "../last-step.js";
import { fieldsOf } from "../rows.js";
import { inspectFile, LONGEST_LINE, lineCounter } from "../step-file.js";

const FRAME_START = "ITEM: TIMESTEP";
const CHUNK_BYTES = 2 ** 20;
/** Columns that stay the same from frame to frame. */
const CONSTANT = /^(id|type|radius|diameter|mass|density)$/;

type Read = (start: number, end: number) => Buffer;

export function isDump(text: string[]): boolean {
  return text.slice(0, SEARCHED_LINES).some((line) => line.trimStart().startsWith(FRAME_START));
}

/** Undefined unless the file is a dump in plain ASCII. */
export function readLastFrame(path: string): LastStep | undefined {
  return inspectFile(path, (file, size) => {
    if (!/^ITEM: (TIME|UNITS)/.test(file.read(0, LONGEST_LINE).toString("latin1"))) return undefined;
    const frame = lastFrame((start, end) => file.read(start, end), size, path);
    if (!frame) return undefined;
    const linesBefore = lineCounter(path, frame.start);
    return { bytes: frame.bytes, warnings: frame.warnings, lineInFile: (line: number) => line + linesBefore() };
  });
}

/** The same for a dump that had to be decompressed or decoded whole. */
export function lastFrameOf(text: string, path: string): LastStep | undefined {
  const bytes = Buffer.from(text);
  const frame = lastFrame((start, end) => bytes.subarray(start, end), bytes.length, path);
  if (!frame) return undefined;
  const skipped = bytes.subarray(0, frame.start).reduce((count, byte) => count + Number(byte === 10), 0);
  return { bytes: Buffer.from(frame.bytes), warnings: frame.warnings, lineInFile: (line) => line + skipped };
}

function lastFrame(
  read: Read,
  size: number,
  path: string,
): { start: number; bytes: Buffer; warnings: string[] } | undefined {
  const frameBefore = (end: number): { start: number; bytes: Buffer; text: string[] } | undefined => {
    const start = startBefore(read, end, path);
    if (start < 0) return undefined;
    const bytes = read(start, end);
    return { start, bytes, text: decodeText(bytes, path).split("\n") };
  };
  const last = frameBefore(size);
  if (!last) return undefined;
  const { count, rows, end } = layoutOf(last.text);
  const hasAllRows = count !== undefined && rows >= count;
  const isEnded = end < last.text.length || last.text[end - 1].trim() === "";
  const earlier = hasAllRows && isEnded ? undefined : frameBefore(last.start);
  if (!earlier || (hasAllRows && endsAsBefore(last.text, earlier.text))) return { ...last, warnings: [] };
  const warning = `${path}: the last frame is incomplete, so that of step ${earlier.text[1].trim()} is used.`;
  return { ...earlier, warnings: [warning] };
}

/** Where the last frame that starts before `end` does so, or -1. */
function startBefore(read: Read, end: number, path: string): number {
  for (let to = end; to > 0; to -= CHUNK_BYTES) {
    const from = Math.max(0, to - CHUNK_BYTES);
    const found = read(from, Math.min(end, to + FRAME_START.length)).lastIndexOf(FRAME_START);
    if (end - from - Math.max(found, 0) > MAX_TABLE_BYTES) {
      throw new InputError(
        `${path}: its last frame is over the limit of ${MAX_TABLE_BYTES / 2 ** 20} MiB. Dump fewer columns.`,
      );
    }
    if (found >= 0) return from + found;
  }
  return -1;
}

/** A last line with no line end may have lost digits. It has not if it ends in the same constant as a frame ago. */
function endsAsBefore(text: string[], earlier: string[]): boolean {
  const names = fieldsOf(text[layoutOf(text).atomsIndex]).slice(2);
  const [fields, id] = [fieldsOf(text[text.length - 1]), Math.max(0, names.indexOf("id"))];
  if (fields.length !== names.length || !CONSTANT.test(names[names.length - 1])) return false;
  return earlier.some((line) => {
    const before = fieldsOf(line);
    return before.length === names.length && before[id] === fields[id] && before.at(-1) === fields.at(-1);
  });
}

interface FrameLayout {
  /** The atoms that the frame states, and the rows that it has. */
  count: number | undefined;
  rows: number;
  /** The lines that start its items, from 0, or -1. */
  countIndex: number;
  boxIndex: number;
  atomsIndex: number;
  /** The line after its rows. The time of the next frame may follow. */
  end: number;
}

export function layoutOf(text: string[]): FrameLayout {
  const [countIndex, boxIndex, atomsIndex] = ["NUMBER OF ATOMS", "BOX BOUNDS", "ATOMS"].map((item) =>
    text.findIndex((line) => fieldsOf(line.slice(0, 40)).join(" ").startsWith(`ITEM: ${item}`)),
  );
  const stated = countIndex < 0 || atomsIndex < 0 ? undefined : /^\s*\d+\s*$/.exec(text[countIndex + 1] ?? "")?.[0];
  let [end, rows] = [atomsIndex + 1, 0];
  for (; end < text.length && !/^\s*(ITEM:|(I|IT|ITE|ITEM)$)/.test(text[end]); end++) if (/\d/.test(text[end])) rows++;
  return { count: stated ? Number(stated) : undefined, rows, countIndex, boxIndex, atomsIndex, end };
}
