// The columns key may exchange axes, as for a packing that was poured along y.
import { perAxis, type Triple } from "../../grid/domain.js";
import type { Choice } from "./choose.js";
import { type Column, POSITION } from "./columns.js";
import type { Header } from "./header.js";
import type { Source } from "./source.js";
import { meaningsOf } from "./spellings.js";

/** For each of the case's axes, the file's that is read as it. Columns whose names tell none take those that are left. */
export function fileAxesOf({ names }: Header, choice: Choice): Triple {
  const meanings = meaningsOf(names.map((name) => name.replace(/^([xyz])su?$/, "$1")));
  const named = POSITION.map((name) => (POSITION as Readonly<Choice>).indexOf(meanings[choice.indexOf(name)]));
  const left = [0, 1, 2].filter((axis) => !named.includes(axis));
  return perAxis((axis) =>
    named[axis] >= 0 && named.indexOf(named[axis]) === axis ? named[axis] : Number(left.shift()),
  );
}

/** `moving` are the components of velocity and spin that were read by their own names, and are not all 0. */
export function warnOfUnswappedAxes(fileAxes: Triple, moving: Column[], { warn }: Source): void {
  const unturned = moving.filter((name) => fileAxes["xyz".indexOf(name[1])] !== "xyz".indexOf(name[1]));
  if (unturned.length === 0) return;
  const cause = `columns exchanges the axes of the positions, but not those of ${unturned.join(", ")}`;
  warn(`${cause}. Name these in columns too, or set them to false there.`);
}
