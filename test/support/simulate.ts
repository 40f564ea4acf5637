import { join } from "node:path";
import { expect } from "vitest";
import { buildCase, readSeries, runCase } from "../../src/index.js";
import { scratchFolder } from "./folders.js";

/** Runs a case in this process. `table` reads one of its CSV files by column. */
export async function simulate(document, options = {}) {
  const out = options.out ?? join(scratchFolder(), "out");
  const notices = [];
  const loaded = buildCase(document, { overrides: options.set });
  const onNotice = (_, message) => notices.push(message);
  const summary = await runCase(loaded, { threads: 1, onNotice, ...options, out });
  const table = (name) => readSeries(join(out, `${name}.csv`));
  return { out, summary, notices, table, definition: loaded.case };
}

/** The rows of one particle or probe. */
export function rowsOf(table, id) {
  return Object.fromEntries(
    Object.entries(table).map(([column, values]) => [column, values.filter((_, row) => table.id[row] === id)]),
  );
}

const VECTORS = [
  "x y z",
  "vx vy vz",
  "wx wy wz",
  "qw qx qy qz",
  "fx fy fz",
  "tx ty tz",
  "u v w",
  "p",
  "dt",
  "kinetic_energy",
];

/** Each vector of two runs agrees to a share of its largest component. */
export function expectAgreement(first, second, tolerance) {
  for (const name of ["flow", "particles", "probes"]) {
    const [one, other] = [first.table(name), second.table(name)];
    expect(other.step).toEqual(one.step);
    for (const vector of VECTORS.map((columns) => columns.split(" ")).filter(([column]) => column in one)) {
      const values = vector.flatMap((column) => one[column]);
      const misses = vector.flatMap((column) => other[column]).map((value, index) => Math.abs(value - values[index]));
      const scale = Math.max(0, ...values.map(Math.abs));
      expect(Math.max(0, ...misses), `${name}: ${vector}`).toBeLessThanOrEqual(tolerance * scale);
    }
  }
}

export function expectWithin(value, expected, share) {
  expect(Math.abs(value / expected - 1), `${value} against ${expected}`).toBeLessThanOrEqual(share);
}
