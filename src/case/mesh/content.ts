// What the readers of all mesh formats share.
import { InputError } from "../../errors.js";
import { decodeText, parseDecimal } from "../decode.js";
import { refuseInFile } from "../document.js";
import { MAX_TRIANGLES } from "../limits.js";

/** `place` is whatever a reader locates a fault by, such as an offset in its text. */
export type RefuseAt = (place: number, message: string) => InputError;

export function refuseAtOffset(text: string, file: string): RefuseAt {
  return (offset, message) => {
    let line = 1;
    for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
    return refuseInFile(file)(line, message);
  };
}

export function startsAsText(data: Buffer): boolean {
  try {
    decodeText(data.subarray(0, 400), "");
    return true;
  } catch {
    return false;
  }
}

export function checkTriangleCount(count: number, file: string): void {
  if (count <= MAX_TRIANGLES) return;
  throw new InputError(`${file}: this is over the limit of ${MAX_TRIANGLES} triangles. Export it more coarsely.`);
}

/** Reads the coordinates of one file, which may have decimal commas throughout. */
export function coordinateReader(refuse: RefuseAt): (word: string, offset: number) => number {
  let decimalMark = "";
  return (word, offset) => {
    const mark = word.includes(",") ? "," : word.includes(".") ? "." : "";
    const value = parseDecimal(mark === "," ? word.replace(",", ".") : word);
    if (value === undefined || !Number.isFinite(value)) {
      throw refuse(offset, `the coordinate "${word.slice(0, 40)}" is not a finite number. Export the file again.`);
    }
    decimalMark ||= mark;
    if (mark && mark !== decimalMark) throw refuse(offset, `"${word}" mixes decimal commas with points. Use points.`);
    return value;
  };
}
