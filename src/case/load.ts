import { createHash } from "node:crypto";
import { parse } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Domain, perAxis } from "../grid/domain.js";
import { DEFAULT_CFL } from "../physics/pace/settings.js";
import { chooseBalance } from "./balance.js";
import { canonicalForm, caseText, physicsOf } from "./canonical.js";
import type { Case, LoadedCase } from "./case.js";
import { withLargeMeshesCoarsened } from "./coarse-meshes.js";
import { checkCoupling } from "./coupling-checks.js";
import { decodeText, isCodePage, readInput, withYamlComments } from "./decode.js";
import { isRecord, type ParsedDocument, parseDocument, refuseInFile } from "./document.js";
import { buildDomain } from "./domain.js";
import { buildFlow } from "./flow.js";
import { checkFlow } from "./flow-checks.js";
import { MAX_CASE_BYTES } from "./limits.js";
import { Origin } from "./origin.js";
import { buildOutput } from "./output.js";
import { applyOverride, parseOverride } from "./overrides.js";
import { buildParticles } from "./particles.js";
import { knownDuration, sampleTimes } from "./sampling.js";
import { type CaseDocument, readCaseDocument } from "./schema/case-document.js";
import { choicesBeforeBuild, choicesOfOldRules, type Physics, type StoredChoice } from "./stored-choices.js";

/** How to load each case again, by its physics. Kept apart, so that a loaded case is plain data. */
const reloaders = new WeakMap<Physics, (stored: Physics) => LoadedCase>();

export interface LoadOptions {
  /** Each is `key.path=value`, with a YAML value. They apply in order. */
  overrides?: string[];
  /** Called once the domain is known, before any costly work. It throws to refuse the grid. */
  checkGrid?: (domain: Domain) => void;
  /** Given the case's name, returns the physics of the run that it is to resume, if there is one. */
  resumes?: (name: string) => Physics | undefined;
}

export interface BuildOptions extends LoadOptions {
  /** Used when the document has no name. */
  name?: string;
  /** The folder that the paths of tables and meshes start from; by default the current one. */
  directory?: string;
}

/** Reads and checks a YAML or JSON case file, and places its particles. Every refusal is an InputError. */
export async function loadCase(path: string, options: LoadOptions = {}): Promise<LoadedCase> {
  const { name, dir } = parse(path);
  const { bytes, ...parsed } = readCaseFile(path);
  const loaded = assemble(parsed, path, { ...options, name, directory: dir });
  // Numbers and keys read alike in every code page, and a misread path is not found. Only the name can go wrong unseen.
  const given = isRecord(parsed.value) ? String(parsed.value.name) : "";
  if (isCodePage(bytes) && /\P{ASCII}/u.test(given)) {
    const cause = `the file is not UTF-8, so this was read as Windows-1252: "${given}"`;
    loaded.warnings.push(
      `${path}, line ${parsed.lines.get("name")}: name: ${cause}. If that is wrong, save it as UTF-8.`,
    );
  }
  return loaded;
}

/** The file's contents as plain data, not yet checked. */
export function readCaseFile(path: string): ParsedDocument & { bytes: Uint8Array } {
  const bytes = readInput(path, MAX_CASE_BYTES);
  const text = decodeText(bytes, path);
  const isJson = /^\.jsonc?$/i.test(parse(path).ext);
  return { ...parseDocument(isJson ? withYamlComments(text) : text, refuseInFile(path)), bytes };
}

/** As loadCase, from a plain object, which is left unchanged. */
export function buildCase(document: unknown, options: BuildOptions = {}): LoadedCase {
  return assemble({ value: document, lines: new Map() }, undefined, options);
}

/** The case with a stored run's choices wherever it makes none itself. It is loaded again only if its physics differs. */
export function reloadFor(loaded: LoadedCase, stored: Physics): LoadedCase {
  return isDeepStrictEqual(loaded.physics, stored) ? loaded : (reloaders.get(loaded.physics)?.(stored) ?? loaded);
}

function assemble({ value, lines }: ParsedDocument, file: string | undefined, options: BuildOptions): LoadedCase {
  const overrides = (options.overrides ?? []).map(parseOverride);
  const input = isRecord(value) ? overrides.reduce<unknown>(applyOverride, value) : value;
  function buildWith(given: unknown, choices: StoredChoice[]): LoadedCase {
    const origin = new Origin(file, lines, overrides);
    for (const { path, text } of choices) if (text) origin.warn(path, text);
    return build(readCaseDocument(choices.reduce<unknown>(applyOverride, given), origin), origin, options);
  }
  function loadFor(given: unknown, stored?: Physics): LoadedCase {
    const early = stored ? choicesBeforeBuild(given, stored) : [];
    const loaded = buildWith(given, early);
    const rules = stored ? choicesOfOldRules(given, loaded.physics, stored) : [];
    return withLargeMeshesCoarsened(rules.length > 0 ? buildWith(given, [...early, ...rules]) : loaded, stored);
  }
  const resumed = isRecord(input) ? options.resumes?.(nameOf(String(input.name ?? ""), options)) : undefined;
  const loaded = loadFor(input, resumed);
  // A copy, since the caller may change its object before a resume.
  const copy = JSON.stringify(input);
  reloaders.set(loaded.physics, (stored) => loadFor(JSON.parse(copy), stored));
  return loaded;
}

function nameOf(given: string | undefined, options: BuildOptions): string {
  return given || options.name || "case";
}

function build(document: CaseDocument, origin: Origin, options: BuildOptions): LoadedCase {
  const domain = buildDomain(document, origin);
  options.checkGrid?.(domain);
  const time = { cfl: DEFAULT_CFL, ...document.time };
  const flow = buildFlow(document, domain, origin);
  checkFlow(document, { domain, flow, time }, origin);
  if (document.contact.model !== "soft-sphere" && document.contact.friction > 0) {
    origin.warn(["contact", "friction"], `the ${document.contact.model} model has no friction, so this has no effect.`);
  }
  const output = buildOutput(document.output, domain, origin);
  const { particles, entries, attachments } = buildParticles(document.particles, {
    domain,
    origin,
    boundaries: flow.boundaries.map(({ type }) => type),
    method: document.coupling.method,
    fluidDensity: flow.density,
    times: sampleTimes(knownDuration(time) ?? 0),
    directory: options.directory ?? "",
  });

  const gravity = perAxis((axis) => document.gravity[axis] ?? 0);
  const built: Case = {
    name: nameOf(document.name, options),
    domain,
    flow,
    gravity,
    balanced: chooseBalance(document.fluid.balanceWeight, { domain, flow, gravity, particles }, origin),
    particles,
    coupling: document.coupling,
    contact: document.contact,
    time,
    output,
    checkpoint: document.checkpoint,
  };
  checkCoupling(built, origin);
  const form = canonicalForm(document, built, entries);
  const text = caseText(form);
  if (Buffer.byteLength(text) > MAX_CASE_BYTES) {
    const cause = `with its defaults filled in, the case is over the size limit of ${MAX_CASE_BYTES / 2 ** 20} MiB`;
    throw origin.refusal([], `${cause}. Move the particles to a table.`);
  }
  const digest = (bytes: Uint8Array): string => `sha256:${createHash("sha256").update(bytes).digest("hex")}`;
  const digests = new Map(attachments.map(({ path, bytes }) => [path, digest(bytes)]));
  return { case: built, text, attachments, physics: physicsOf(form, built, digests), warnings: origin.warnings };
}
