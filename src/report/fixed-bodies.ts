// Which bodies are fixed, in folders and frames of the first release, which do not say.
import { parse } from "yaml";
import { z } from "zod";
import { buildCase } from "../case/load.js";
import type { FrameHeader } from "../output/frames/frame-format.js";
import { flagsOf, type RunLengths, runsOf } from "../output/run-lengths.js";
import type { RunFiles } from "./run-files.js";
import { type Rows, sampleSeries, sampleSteps } from "./series-sample.js";

const ENTRIES = z.array(z.object({ motion: z.string(), file: z.string().optional(), mesh: z.string().optional() }));

/** Placing the particles again is slow, and `silt view` asks at every change. */
const known = new WeakMap<RunFiles, { text: string; fixed?: RunLengths }>();

function fixedInCase(files: RunFiles, text: string): RunLengths | undefined {
  const document = parse(text);
  const entries = ENTRIES.parse(document.particles ?? []);
  if (entries.every(({ motion }) => motion !== "fixed")) return [];
  if (entries.every(({ motion }) => motion === "fixed")) {
    const [first] = sampleSteps(files, "particles", [0]);
    return first && [[0, Number(first.texts("id").at(-1)) + 1]];
  }
  const inputs = entries.flatMap(({ file, mesh }) => [file ?? [], mesh ?? []].flat());
  if (!inputs.every((name) => name.startsWith("inputs/") && files.pathOf(name))) return undefined;
  return runsOf(buildCase(document, { directory: files.root }).case.particles.map(({ motion }) => motion === "fixed"));
}

/** By id. undefined if the stored case cannot tell, as when one of its tables is missing. */
export function fixedOfStoredCase(files: RunFiles): RunLengths | undefined {
  const text = files.text("case.yaml") ?? "";
  if (known.get(files)?.text !== text) {
    try {
      known.set(files, { text, fixed: fixedInCase(files, text) });
    } catch {
      known.set(files, { text });
    }
  }
  return known.get(files)?.fixed;
}

/** Gives a frame's header its fixed rows. The rows are in the order of the ids, without the particles that have left. */
export function fixedRowMarker(files: RunFiles, fixed: RunLengths | undefined): (header: FrameHeader) => FrameHeader {
  let events: Rows | undefined;
  return (header) => {
    const { step, particles } = header;
    if (particles.fixed || !fixed) return header;
    events ??= sampleSeries(files, "events");
    const gone = new Set(events.where("step", (at) => Number(at) <= step).column("id"));
    const flags = flagsOf(fixed, particles.present + gone.size).filter((_, id) => !gone.has(id));
    // A thinned frame does not say which of the particles it holds.
    const isTold = particles.stored === particles.present || flags.every((flag) => flag === flags[0]);
    return isTold
      ? { ...header, particles: { ...particles, fixed: runsOf(flags.slice(0, particles.stored)) } }
      : header;
  };
}
