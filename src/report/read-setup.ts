import { basename } from "node:path";
import { parse } from "yaml";
import { z } from "zod";
import { brief } from "../brief.js";
import { StorageError } from "../errors.js";
import { FACE_NAMES, perAxis } from "../grid/domain.js";
import { SETUP, SETUP_VERSION, type Setup } from "../output/setup.js";
import { parseVersioned } from "../output/versioned.js";
import { fixedOfStoredCase } from "./fixed-bodies.js";
import type { RunFiles } from "./run-files.js";

function setupOfCase(text: string, folderName: string): Setup {
  const vector = z.array(z.number());
  const { name, domain, boundaries, gravity } = z
    .object({
      name: z.string().optional(),
      domain: z.object({ size: vector, cells: vector, origin: vector }),
      boundaries: z.record(z.string(), z.object({ type: z.string() })),
      gravity: vector,
    })
    .parse(parse(text));
  const spacing = domain.size[0] / domain.cells[0];
  return {
    name: name ?? folderName,
    domain: {
      dimension: domain.size.length === 2 ? 2 : 3,
      cells: perAxis((axis) => domain.cells[axis] ?? 1),
      origin: perAxis((axis) => domain.origin[axis] ?? 0),
      size: perAxis((axis) => domain.size[axis] ?? 0),
      spacing,
      periodic: perAxis((axis) => boundaries[FACE_NAMES[2 * axis]]?.type === "periodic"),
    },
    gravity: perAxis((axis) => gravity[axis] ?? 0),
    settings: [
      ["Box", domain.size.map((length) => brief(length)).join(" × ")],
      ["Cells", `${domain.cells.join(" × ")}, of side ${brief(spacing)}`],
    ],
    numbers: [],
  };
}

/** The first release did not say which bodies are fixed, nor which speed each of its Reynolds numbers uses. */
function completed(setup: Setup, files: RunFiles): Setup {
  if (setup.fixed) return setup;
  const numbers = setup.numbers.map(([name, value]): [string, string] => [
    name,
    name === "Reynolds number, particle"
      ? `${value} (top starting speed, diameter)`
      : value.replace("(alone in", "(terminal speed, alone in"),
  ]);
  return { ...setup, numbers, fixed: fixedOfStoredCase(files) };
}

/** A folder without setup.json still has its box in case.yaml, though not the numbers that need the particles. */
export function readSetup(files: RunFiles): Setup {
  const stored = parseVersioned<Setup>(SETUP_VERSION, files.text(SETUP));
  try {
    return completed(stored ?? setupOfCase(files.text("case.yaml") ?? "", basename(files.root)), files);
  } catch {
    throw new StorageError(
      `Cannot read ${SETUP} or case.yaml in ${files.root}. Write them anew with silt run --resume.`,
    );
  }
}
