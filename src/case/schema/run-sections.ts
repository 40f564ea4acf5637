import { z } from "zod";
import { AXIS_NAMES } from "../../grid/domain.js";
import { DEFAULT_CFL, type Schedule, VISCOSITY_SCHEMES } from "../../physics/pace/settings.js";
import type { CheckpointSettings, OutputSettings } from "../case.js";
import { isRecord } from "../document.js";
import {
  byForm,
  exclusive,
  list,
  nonNegative,
  numberWhere,
  positive,
  real,
  refused,
  section,
  vector,
  wholeNumber,
  word,
} from "./values.js";

/** Third-order Runge-Kutta with central differences is stable up to √3. */
const MAX_CFL = 1.7;

const off = z.literal(false);
const last = word(["last"], ", false, { everySteps: N } or { every: T }");
const intervalKeys = { everySteps: wholeNumber(1).optional(), every: positive.optional() };
const scheduleMap = section(intervalKeys).superRefine(exclusive(["everySteps", "every"], true)) as z.ZodType<Schedule>;

export const timeSection = section({
  end: nonNegative.optional(),
  steps: wholeNumber(0).optional(),
  cfl: numberWhere(`above 0 and at most ${MAX_CFL}`, { exclusiveMinimum: 0, maximum: MAX_CFL }).optional(),
  dt: positive.optional(),
  viscosity: word(VISCOSITY_SCHEMES).default("auto"),
})
  .superRefine(exclusive(["cfl", "dt"], false))
  .refine((time) => "end" in time || "steps" in time, "the run has no end. Give time.end, time.steps or both.")
  .transform(({ viscosity, ...time }) =>
    time.dt === undefined ? { ...time, cfl: time.cfl ?? DEFAULT_CFL, viscosity } : { ...time, viscosity },
  );

export function outputSection(dimension: 2 | 3) {
  const axis = word(AXIS_NAMES.slice(0, dimension));
  const profilesMap = section({ axis, ...intervalKeys }).superRefine(exclusive(["everySteps", "every"], false));
  return section({
    series: byForm<OutputSettings["series"]>([scheduleMap, off], (input) => {
      if (input === false) return off;
      return isRecord(input) ? scheduleMap : refused("false, { everySteps: N } or { every: T }");
    }).prefault({ everySteps: 10 }),
    fields: byForm<OutputSettings["fields"]>([scheduleMap, last, off], (input) => {
      if (input === false) return off;
      return isRecord(input) ? scheduleMap : last;
    }).prefault("last"),
    probes: list(vector(real, dimension), "a list of points").prefault([]),
    profiles: byForm<z.output<typeof profilesMap> | false>([axis, profilesMap, off], (input) => {
      if (input === false) return off;
      return isRecord(input) ? profilesMap : axis.transform((name) => ({ axis: name }));
    }).prefault(false),
  });
}

const checkpointMap = section({ ...intervalKeys, everyMinutes: positive.optional(), keep: wholeNumber(1).default(2) })
  .superRefine(exclusive(["everySteps", "every", "everyMinutes"], false))
  .transform(({ keep, ...interval }) => ({
    schedule: Object.keys(interval).length > 0 ? (interval as CheckpointSettings["schedule"]) : { everyMinutes: 5 },
    keep,
  }));

export const checkpointSection = byForm<CheckpointSettings | false>([checkpointMap, off], (input) => {
  if (input === false) return off;
  return isRecord(input) ? checkpointMap : refused("false, or a map such as { everySteps: 500, keep: 2 }");
});
