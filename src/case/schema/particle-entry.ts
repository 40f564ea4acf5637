import { z } from "zod";
import { MOTIONS } from "../../physics/bodies/particle.js";
import type { Sizes } from "../../physics/packing/random-numbers.js";
import { isRecord } from "../document.js";
import { columnsKey } from "./columns-key.js";
import { density, SHAPE_NAMES, shapeKeys, shapeName } from "./shape-keys.js";
import {
  byForm,
  exclusive,
  expected,
  flag,
  formula,
  nonNegative,
  numberWhere,
  positive,
  real,
  section,
  vector,
  wholeNumber,
  word,
} from "./values.js";

export type ParticleEntry = z.output<ReturnType<typeof particleEntry>>;

const uniformSizes = section({ min: positive, max: positive });
const logNormalSizes = section({
  median: positive,
  sigma: nonNegative,
  min: positive.optional(),
  max: positive.optional(),
});
const sizes = byForm<Sizes>([positive, uniformSizes, logNormalSizes], (input) => {
  if (!isRecord(input)) return positive;
  return Object.keys(input).every((key) => key === "min" || key === "max") ? uniformSizes : logNormalSizes;
}).refine(
  (value) => typeof value === "number" || (value.min ?? 0) <= (value.max ?? Infinity),
  "min is larger than max. Swap them.",
);

const seed = numberWhere("a whole number from 0 to 4294967295", {
  type: "integer",
  minimum: 0,
  maximum: 2 ** 32 - 1,
}).default(1);

/** One item of `particles`. */
export function particleEntry(dimension: 2 | 3) {
  const point = vector(real, dimension);
  const region = section({ min: point.optional(), max: point.optional() }).optional();
  const ofTime = formula(["t"]);
  const shape = shapeName(dimension).optional();
  const entry = section({
    shape,
    diameter: sizes.optional(),
    density: density(dimension).optional(),
    ...shapeKeys(dimension),
    cutOff: flag.optional(),
    position: point.optional(),
    random: section({
      count: wholeNumber(0).optional(),
      volumeFraction: numberWhere("a fraction above 0 and below 1", {
        exclusiveMinimum: 0,
        exclusiveMaximum: 1,
      }).optional(),
      seed,
      region,
    })
      .superRefine(exclusive(["count", "volumeFraction"], true))
      .optional(),
    lattice: section({
      counts: vector(wholeNumber(1), dimension),
      jitter: nonNegative.default(0),
      seed,
      region,
    }).optional(),
    file: z.string({ error: ({ input }) => expected("the path of a table", input) }).optional(),
    columns: columnsKey.optional(),
    fileScale: positive.optional(),
    oldTable: flag.optional(),
    allowUnresolved: flag.optional(),
    velocity: vector(ofTime, dimension).prefault(Array(dimension).fill(0)),
    angularVelocity: dimension === 2 ? ofTime.prefault(0) : vector(ofTime, 3).prefault([0, 0, 0]),
    motion: word(MOTIONS).optional(),
  })
    .transform(({ motion, ...rest }) => ({ ...rest, motion: motion ?? (rest.inverted ? "fixed" : "free") }))
    .superRefine((given, context) => {
      // A held mesh or polygon may stay where its own coordinates put it.
      const isHeld = given.motion === "fixed" || given.motion === "prescribed" || given.inverted === true;
      const hasPlace = isHeld && (given.shape === "mesh" || given.shape === "polygon");
      exclusive(["position", "random", "lattice", "file"], !hasPlace)(given, context);
    });
  // An unknown shape is the cause to report, not the keys that come with it.
  const shapeAlone = z.object({ shape }).pipe(z.never());
  const other = dimension === 2 ? 3 : 2;
  const choices = SHAPE_NAMES[dimension].join(", ");
  const otherDimension = (name: unknown): z.ZodType<never> => {
    const error = `"${name}" is a ${other}D shape, but this case is ${dimension}D. Use one of ${choices}.`;
    return z.object({ shape: z.never({ error }) }).pipe(z.never());
  };
  return byForm([entry], (input) => {
    if (!isRecord(input) || shape.safeParse(input.shape ?? undefined).success) return entry;
    return shapeName(other).safeParse(input.shape).success ? otherDimension(input.shape) : shapeAlone;
  });
}
