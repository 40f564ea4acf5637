import { z } from "zod";
import { evaluate } from "../../formula/evaluate.js";
import type { Formula } from "../../formula/formula.js";
import { AXIS_NAMES, FACE_NAMES } from "../../grid/domain.js";
import type { BoundaryType } from "../../physics/flow/settings.js";
import type { BalanceChoice } from "../balance.js";
import { isRecord } from "../document.js";
import { FORMAT_VERSION } from "../limits.js";
import type { KeyPath, Origin } from "../origin.js";
import { contactSection } from "./contact-section.js";
import { couplingSection } from "./coupling-section.js";
import { particleEntry } from "./particle-entry.js";
import { checkpointSection, outputSection, timeSection } from "./run-sections.js";
import {
  byForm,
  exclusive,
  expected,
  flag,
  formula,
  list,
  positive,
  real,
  section,
  vector,
  wholeNumber,
  word,
} from "./values.js";

/** A case as the user wrote it, with each value checked on its own and fixed defaults filled in. */
export type CaseDocument = z.output<ReturnType<typeof caseSchema>>;

const BOUNDARY_TYPES: readonly BoundaryType[] = ["wall", "periodic", "slip", "inflow", "outflow"];

/** A length of the box may be a constant formula, such as 2*pi. */
const length = formula([]).transform((value): unknown => evaluate(value, 0, 0, 0, 0));

const automatic = word(["auto"], ", true or false");
const balanceChoice = byForm<BalanceChoice>([flag, automatic], (input) =>
  typeof input === "boolean" ? flag : automatic,
);

export function caseSchema(dimension: 2 | 3) {
  const zeros: number[] = Array(dimension).fill(0);
  const axes = AXIS_NAMES.slice(0, dimension);
  const velocityField = vector(formula([...axes, "t"]), dimension);
  const boundaryName = word(BOUNDARY_TYPES).transform((type) => ({ type }));
  const boundaryMap = section({ type: word(BOUNDARY_TYPES).default("wall"), velocity: velocityField.optional() });
  const boundary = byForm<{ type: BoundaryType; velocity?: Formula[] }>([boundaryName, boundaryMap], (input) =>
    isRecord(input) ? boundaryMap : boundaryName,
  );
  const balanceByAxis = vector(balanceChoice, dimension);
  const balanceWeight = byForm<BalanceChoice | BalanceChoice[]>([balanceChoice, balanceByAxis], (input) =>
    Array.isArray(input) ? balanceByAxis : balanceChoice,
  );
  const boundaryKeys = [...axes, ...FACE_NAMES.slice(0, 2 * dimension)];

  return section({
    version: wholeNumber(1).default(FORMAT_VERSION),
    name: z
      .union([z.string(), z.number().transform(String)], { error: ({ input }) => expected("text", input) })
      .optional(),
    domain: section({
      size: vector(length.pipe(positive), dimension, "a list of 2 lengths for a 2D case, or 3 for a 3D one"),
      cells: vector(wholeNumber(1), dimension),
      origin: vector(length.pipe(real), dimension).prefault(zeros),
    }),
    boundaries: section(Object.fromEntries(boundaryKeys.map((key) => [key, boundary.optional()]))).prefault({}),
    fluid: section({
      density: positive.default(1),
      viscosity: positive.optional(),
      kinematicViscosity: positive.optional(),
      initialVelocity: velocityField.prefault(zeros),
      bodyForce: vector(real, dimension).prefault(zeros),
      meanVelocity: vector(real.nullable(), dimension).prefault(zeros.map(() => null)),
      balanceWeight: balanceWeight.prefault("auto"),
      oldBackflow: flag.optional(),
    })
      .superRefine(exclusive(["viscosity", "kinematicViscosity"], true))
      .prefault({}),
    gravity: vector(real, dimension).prefault(zeros),
    particles: list(particleEntry(dimension), "a list, with a dash before each entry").prefault([]),
    coupling: couplingSection.prefault({}),
    contact: contactSection.prefault({}),
    time: timeSection.prefault({}),
    output: outputSection(dimension).prefault({}),
    checkpoint: checkpointSection.prefault({}),
  });
}

export function readCaseDocument(input: unknown, origin: Origin): CaseDocument {
  if (!isRecord(input)) throw origin.refusal([], "this is not a case. Give a map with domain, fluid and time.");
  // A later format may have keys unknown here, so its version is the fault to report.
  if (Number(input.version) > FORMAT_VERSION) {
    const cause = `format ${input.version} is newer than format ${FORMAT_VERSION}, which this release reads`;
    throw origin.refusal(["version"], `${cause}. Upgrade Silt.`);
  }
  const size = isRecord(input.domain) ? input.domain.size : undefined;
  const isPlanar = Array.isArray(size) && size.length === 2;
  const result = caseSchema(isPlanar ? 2 : 3).safeParse(input);
  if (result.success) return result.data;

  // A misspelt key also leaves the right one missing, so it is reported first.
  const { issues } = result.error;
  const unknown = issues.find((issue) => issue.code === "unrecognized_keys");
  if (!unknown) throw origin.refusal(issues[0].path as KeyPath, issues[0].message);
  const [key] = unknown.keys;
  const message = isPlanar && /^z[+-]?$/.test(key) ? "a 2D case has no z axis. Remove this key." : unknown.message;
  throw origin.refusal([...(unknown.path as KeyPath), key], message);
}
