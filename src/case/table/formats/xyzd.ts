// The packings of Baranau's generator: x, y, z and a diameter for each sphere, as little-endian doubles.

import { isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { formatNumber } from "../../../brief.js";
import { InputError } from "../../../errors.js";
import { perAxis, product } from "../../../grid/domain.js";
import { cbrt } from "../../../math/elementary.js";
import { totalVolume } from "../../../physics/packing/region.js";
import { decodeText, parseDecimal, readInput } from "../../decode.js";
import { MAX_CASE_BYTES, MAX_PARTICLES } from "../../limits.js";
import { fileAxesOf } from "../axes.js";
import { checkPosition, faultOf } from "../cells.js";
import { chooseColumns } from "../choose.js";
import { headerOf } from "../header.js";
import type { FileBox, Packing, Source } from "../source.js";

const FIELDS = ["x", "y", "z", "diameter"];
const ROW_BYTES = 32;
/** No length is this far from 1 in any units, whereas most bytes that are not doubles read as such. */
const ABSURD = 1e30;
/** A run folder's copy has its final diameters. */
const RUN_COPY = /(^|[/\\])inputs[/\\]\d+-[^/\\]+$/;

export function isXyzd(name: string, bytes: Uint8Array): boolean {
  return /\.xyzd$/i.test(name) && (bytes.includes(0) || !isUtf8(bytes));
}

/** The bytes that it returns have the final diameters, so that they need no packing.nfo. */
export function readXyzd(given: Uint8Array, file: string, source: Source): Packing & { bytes: Uint8Array } {
  const count = given.length / ROW_BYTES;
  if (!Number.isInteger(count)) {
    const cause = `its ${given.length} bytes are not rows of four doubles`;
    throw new InputError(`${file}: ${cause}. Copy the whole file again, in binary mode.`);
  }
  if (count > MAX_PARTICLES) throw new InputError(`${file}: over the limit of ${MAX_PARTICLES} particles. Use fewer.`);
  const bytes = Buffer.from(given);
  const lines = Array.from({ length: count }, (_, row) => row + 1);
  const fieldOf = (field: number): number[] => lines.map((_, row) => bytes.readDoubleLE(ROW_BYTES * row + 8 * field));
  const diameters = fieldOf(3);
  const { factor = 1, box } = RUN_COPY.test(file) ? {} : readInfo(file, diameters, source);
  for (const [row, diameter] of diameters.entries()) bytes.writeDoubleLE(factor * diameter, ROW_BYTES * row + 24);

  const header = headerOf(FIELDS, 0);
  const choice = chooseColumns(header, source);
  const columns: Packing["columns"] = {};
  for (const [field, column] of choice.entries()) {
    if (!column) continue;
    const values = fieldOf(field);
    for (const [row, value] of values.entries()) {
      const isAbsurd = !(Math.abs(value) < ABSURD) || (field === 3 && value > 0 && value < 1 / ABSURD);
      const fault = isAbsurd ? `${value}. Give little-endian doubles` : faultOf(value, column, source.dimension);
      if (fault) throw source.refuse(row + 1, `${column} is ${fault}.`);
    }
    if (column === "radius") columns.diameter = values.map((radius) => 2 * radius);
    else columns[column] = values;
  }
  checkPosition(choice, 1, source);
  const fileAxes = fileAxesOf(header, choice);
  const turned = box && { ...box, size: perAxis((axis) => box.size[fileAxes[axis]]) };
  const ignored = FIELDS.filter((_, field) => !choice[field]);
  return { columns, lines, ignored, box: turned, isUnwrapped: true, bytes };
}

/**
 * The generator stores the diameters that it started with. The true ones are those times the cube root of
 * (1 − final porosity)/(1 − theoretical porosity), which it writes to packing.nfo.
 */
function readInfo(file: string, diameters: number[], { name, warn }: Source): { factor?: number; box?: FileBox } {
  const path = [name.replace(/xyzd$/i, "nfo"), "packing.nfo"].map((each) => join(dirname(file), each)).find(existsSync);
  const text = path ? decodeText(readInput(path, MAX_CASE_BYTES), path) : "";
  const numbersAfter = (label: string): number[] =>
    (new RegExp(`^\\s*${label}:(.*)`, "im").exec(text)?.[1] ?? "")
      .split(/\s+/)
      .flatMap((word) => parseDecimal(word) ?? []);
  const [[count = diameters.length], size] = [numbersAfter("N"), numbersAfter("Dimensions")];
  if (!path || count !== diameters.length) {
    warn(
      "no packing.nfo of this packing lies beside it, so the diameters are as stored. They may not be the final ones.",
    );
    return {};
  }
  const [theoretical, final] = ["Theoretical", "Final"].map((kind) => 1 - numbersAfter(`${kind} Porosity`)[0]);
  if (!(theoretical > 0 && final > 0)) {
    throw new InputError(`${path}: it lacks a Theoretical Porosity or a Final Porosity below 1. Restore or remove it.`);
  }
  const box = size.length === 3 ? { size: perAxis((axis) => size[axis]), leans: perAxis(() => 0) } : undefined;
  const volume = totalVolume(diameters, 3);
  // Its manual tells users to rescale the file themselves, and some have.
  if (theoretical === final || (box && Math.abs(volume / product(box.size) / final - 1) < 1e-6)) return { box };
  const factor = cbrt(final / theoretical);
  warn(`the diameters are multiplied by ${formatNumber(factor)}, which gives the final porosity in ${path}.`);
  return { factor, box };
}
