import { createHash } from "node:crypto";
import { parse } from "node:path";
import { type Domain, perAxis } from "../grid/domain.js";
import { canonicalForm, caseText, physicsOf } from "./canonical.js";
import type { Case, LoadedCase } from "./case.js";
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
import { readCaseDocument } from "./schema/case-document.js";
import { DEFAULT_CFL } from "./schema/run-sections.js";

export interface LoadOptions {
  /** Each is `key.path=value`, with a YAML value. They apply in order. */
  overrides?: string[];
  /** Called once the domain is known, before any costly work. It throws to refuse the grid. */
  checkGrid?: (domain: Domain) => void;
}

export interface BuildOptions extends LoadOptions {
  /** Used when the document has no name. */
  name?: string;
  /** The folder that the paths of tables and meshes start from; by default the current one. */
  directory?: string;
}

/** Reads and checks a YAML or JSON case file, and places its particles. Every refusal is an InputError. */
export async function loadCase(path: string, options: LoadOptions = {}): Promise<LoadedCase> {
  const { name, dir, ext } = parse(path);
  const bytes = readInput(path, MAX_CASE_BYTES);
  const text = decodeText(bytes, path);
  const parsed = parseDocument(/^\.jsonc?$/i.test(ext) ? withYamlComments(text) : text, refuseInFile(path));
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

/** As loadCase, from a plain object, which is left unchanged. */
export function buildCase(document: unknown, options: BuildOptions = {}): LoadedCase {
  return assemble({ value: document, lines: new Map() }, undefined, options);
}

function assemble({ value, lines }: ParsedDocument, file: string | undefined, options: BuildOptions): LoadedCase {
  const overrides = (options.overrides ?? []).map(parseOverride);
  const origin = new Origin(file, lines, overrides);
  const document = readCaseDocument(isRecord(value) ? overrides.reduce<unknown>(applyOverride, value) : value, origin);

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

  const built: Case = {
    name: document.name || options.name || "case",
    domain,
    flow,
    gravity: perAxis((axis) => document.gravity[axis] ?? 0),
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
  return { case: built, text, attachments, physics: physicsOf(form, digests), warnings: origin.warnings };
}
