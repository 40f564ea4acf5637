import { Document, isScalar, isSeq, visit } from "yaml";
import { evaluate, isConstant } from "../formula/evaluate.js";
import type { Formula } from "../formula/formula.js";
import { AXIS_NAMES, FACE_NAMES } from "../grid/domain.js";
import { methodOf } from "../physics/methods/index.js";
import { weighedAxes } from "./balance.js";
import type { Case } from "./case.js";
import { isRecord } from "./document.js";
import { carriesVelocity } from "./flow.js";
import { formatPath, type KeyPath } from "./origin.js";
import type { CaseDocument } from "./schema/case-document.js";
import type { ParticleEntry } from "./schema/particle-entry.js";
import type { Physics } from "./stored-choices.js";

type PlainMap = Record<string, unknown>;

/** The keys that a resumed run may change. */
const NOT_PHYSICS = ["version", "name", "time", "output", "checkpoint"];

/** The case as plain data with every default filled in: one form for all the ways of writing the same case. */
export function canonicalForm(document: CaseDocument, built: Case, entries: ParticleEntry[]): PlainMap {
  const { dimension } = built.domain;
  const { profiles } = built.output;
  const faces = built.flow.boundaries
    .slice(0, 2 * dimension)
    .map(({ type, velocity }, face) => [
      FACE_NAMES[face],
      carriesVelocity({ type }) ? { type, velocity: velocity.slice(0, dimension) } : { type },
    ]);
  const { version, name: _given, ...sections } = document;
  return toPlain({
    version,
    name: built.name,
    ...sections,
    boundaries: Object.fromEntries(faces),
    particles: entries,
    output: { ...document.output, profiles: profiles && { axis: AXIS_NAMES[profiles.axis], ...profiles.schedule } },
    checkpoint: built.checkpoint && { ...built.checkpoint.schedule, keep: built.checkpoint.keep },
  }) as PlainMap;
}

function toPlain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toPlain);
  if (!isRecord(value)) return value;
  if ("program" in value) {
    const formula = value as unknown as Formula;
    return isConstant(formula) ? evaluate(formula, 0, 0, 0, 0) : formula.source;
  }
  const given = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(given.map(([key, item]) => [key, toPlain(item)]));
}

export function caseText(form: PlainMap): string {
  const document = new Document(form);
  visit(document, {
    Seq: (_key, node) => {
      node.flow = node.items.every(isScalar);
    },
    Map: (_key, node, ancestors) => {
      // Document, map, pair: anything deeper than a section fits a line, except the entries of a list.
      node.flow = ancestors.length > 3 && !isSeq(ancestors.at(-1));
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** `digests` holds the digest of each table by its path in the form. */
export function physicsOf(form: PlainMap, built: Case, digests: ReadonlyMap<string, string>): Physics {
  const physics: Physics = {};
  const spell = (value: unknown): string => String(value).replace(/\s/g, "");
  function flatten(value: unknown, path: KeyPath): void {
    if (isRecord(value)) {
      for (const [key, item] of Object.entries(value)) flatten(item, [...path, key]);
    } else if (Array.isArray(value) && value.every(isRecord)) {
      for (const [index, item] of value.entries()) flatten(item, [...path, index]);
    } else if (Array.isArray(value)) {
      physics[formatPath(path)] = `[${value.map(spell).join(", ")}]`;
    } else {
      physics[formatPath(path)] = digests.get(String(value)) ?? spell(value);
    }
  }
  for (const [key, value] of Object.entries(form)) if (!NOT_PHYSICS.includes(key)) flatten(value, [key]);
  // cutOff and oldTable count only where they are not true, which is how runs without them behave.
  for (const [key, value] of Object.entries(physics))
    if (key.endsWith(".allowUnresolved") || (/\.(cutOff|oldTable)$/.test(key) && value === "true")) delete physics[key];
  for (const [key, value] of Object.entries(departuresFromOldRules(built))) {
    delete physics[key];
    if (value) physics[key] = value;
  }
  return physics;
}

/** These keys count by their effect, and only where it is not how runs without them behave. */
function departuresFromOldRules(built: Case): Record<string, string | false> {
  const { flow, contact, coupling, particles } = built;
  const unbalanced = weighedAxes(built).flatMap((axis) => (built.balanced[axis] ? [] : AXIS_NAMES[axis]));
  return {
    "fluid.oldBackflow": flow.boundaries.some(({ type, oldBackflow }) => type === "outflow" && !oldBackflow) && "false",
    "contact.squeezeOnly": particles.length > 0 && contact.lubrication && !contact.squeezeOnly && "false",
    "fluid.balanceWeight": unbalanced.length > 0 && `false along ${unbalanced.join(" and ")}`,
    "coupling.seal": particles.length > 0 && Boolean(methodOf(coupling).markers?.softness) && "true",
  };
}
