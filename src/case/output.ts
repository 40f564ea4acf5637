import { formatVector } from "../brief.js";
import { AXIS_NAMES, type Domain, perAxis } from "../grid/domain.js";
import type { Schedule } from "../physics/pace/settings.js";
import type { OutputSettings } from "./case.js";
import { containsPoint, describeBox } from "./domain.js";
import type { Origin } from "./origin.js";
import type { CaseDocument } from "./schema/case-document.js";

export function buildOutput(output: CaseDocument["output"], domain: Domain, origin: Origin): OutputSettings {
  const { series, fields } = output;
  const probes = output.probes.map((point, index) => {
    if (containsPoint(domain, point)) return perAxis((axis) => point[axis] ?? 0);
    const cause = `the probe at ${formatVector(point, domain.dimension)} is outside ${describeBox(domain)}`;
    throw origin.refusal(["output", "probes", index], `${cause}. Move it inside.`);
  });
  if (!output.profiles) return { series, fields, probes, profiles: false };
  const { axis, ...interval } = output.profiles;
  const schedule = Object.keys(interval).length > 0 ? (interval as Schedule) : series;
  return { series, fields, probes, profiles: { axis: AXIS_NAMES.indexOf(axis), schedule } };
}
