// Brings what a file says into the case's units and its periodic box.

import { formatNumber } from "../../brief.js";
import { InputError } from "../../errors.js";
import { wrapped } from "../../geometry/neighbours/periodic-images.js";
import { axesOf, type Domain } from "../../grid/domain.js";
import { POSITION, VELOCITY } from "./columns.js";
import type { ParticleTable } from "./read.js";

/** Lengths that agree to this share are one period, written to five digits or more. */
const SAME_PERIOD = 1e-4;

/** `scale` converts the unit of length, and so the velocities too. */
export function fitTable(table: ParticleTable, scale: number, domain: Domain): void {
  const { columns, box, file } = table;
  for (const name of scale === 1 ? [] : ([...POSITION, "diameter", ...VELOCITY] as const)) {
    if (columns[name]) columns[name] = columns[name].map((value) => value && scale * value);
  }
  for (const axis of axesOf(domain).filter((each) => domain.periodic[each])) {
    const [name, start, period] = [POSITION[axis], domain.origin[axis], domain.size[axis]];
    if (box && scale * box.leans[axis] > SAME_PERIOD * period) {
      const cause = `its box is triclinic, so the packing does not repeat straight along ${name}`;
      throw new InputError(`${file}: ${cause}. Make it in an upright box, or do not make ${name} periodic.`);
    }
    const length = box ? scale * box.size[axis] : period;
    if (Math.abs(length / period - 1) > SAME_PERIOD) {
      const cause = `its box is ${formatNumber(length)} long along ${name}, and the case's period is ${formatNumber(period)}`;
      table.warnings.push(`${file}: ${cause}. If the packing is to repeat, change domain.size or scale.`);
    } else if (table.isUnwrapped) {
      columns[name] = columns[name]?.map((value) => wrapped(Number(value), start, period));
    }
  }
}
