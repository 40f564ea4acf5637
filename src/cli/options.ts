import { InvalidArgumentError, Option } from "commander";
import type { LoadedCase } from "../case/case.js";
import { type LoadOptions, loadCase } from "../case/load.js";
import { InputError } from "../errors.js";
import type { OpenMode } from "../output/folder/run-contents.js";
import { millisecondsBeforeRestart } from "../planning/machine/address-space.js";
import { checkGridFits } from "../planning/plan.js";

export interface CaseOptions {
  set?: string[];
  threads?: number;
  blocks?: number[];
}

export interface FolderOptions {
  out?: string;
  resume?: boolean;
  overwrite?: boolean;
}

function variableOf(flags: string): string {
  return `SILT_${flags.split(" ")[0].slice(2).toUpperCase().replaceAll("-", "_")}`;
}

/** An option with a value, which the environment variable SILT_<NAME> also sets. An empty variable counts as unset. */
export function valueOption(flags: string, description: string): Option {
  const option = new Option(flags, description);
  return process.env[variableOf(flags)] === "" ? option : option.env(variableOf(flags));
}

/** An option without a value. Read it with isOn, since Commander would take SILT_RESUME=false for true. */
export function switchOption(flag: string, description: string): Option {
  return new Option(flag, `${description} (env: ${variableOf(flag)})`);
}

function isOn(flag: string, given: boolean | undefined): boolean {
  const text = process.env[variableOf(flag)] ?? "";
  if (given || /^(1|true|yes|on)$/i.test(text)) return true;
  if (/^(|0|false|no|off)$/i.test(text)) return false;
  throw new InputError(`${variableOf(flag)} is "${text}". Set it to true or false.`);
}

export function modeOf({ resume, overwrite }: FolderOptions): OpenMode {
  // A flag beats the environment.
  const resumes = !overwrite ? isOn("--resume", resume) : resume;
  const overwrites = !resume ? isOn("--overwrite", overwrite) : overwrite;
  if (resumes && overwrites) throw new InputError("--resume and --overwrite exclude each other. Give one of them.");
  if (resumes) return "resume";
  return overwrites ? "overwrite" : "new";
}

export function parseCount(text: string): number {
  if (!/^[1-9]\d{0,5}$/.test(text)) throw new InvalidArgumentError("Give a whole number from 1.");
  return Number(text);
}

function parseBlocks(text: string): number[] {
  if (!/^[1-9]\d*([xX×][1-9]\d*){1,2}$/.test(text)) {
    throw new InvalidArgumentError("Give the blocks along each axis, such as 1x1x4, or 1x4 in 2D.");
  }
  return text.split(/[xX×]/).map(Number);
}

export function threadsOption(): Option {
  return valueOption("--threads <N>", "threads to compute on (default: the cores the process may use)").argParser(
    parseCount,
  );
}

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };

/** Returns milliseconds. A bare number is refused, since schedulers differ on its unit. */
export function parseDuration(text: string): number {
  const parts = [...text.matchAll(/(\d+(?:\.\d+)?)([smhd])/g)];
  const seconds = parts.reduce((sum, [, count, unit]) => sum + Number(count) * UNIT_SECONDS[unit], 0);
  if (seconds === 0 || parts.map(([part]) => part).join("") !== text)
    throw new InvalidArgumentError("Give a time above zero with its unit, such as 90s, 30m, 2h or 1h30m.");
  return 1000 * seconds;
}

/** Its value serves as a run's deadline, since performance.now() counts from the start of the process. */
export function maxWallOption(): Option {
  const description = "stop with a checkpoint, soon enough to exit within this time: 90s, 30m, 2h";
  return valueOption("--max-wall <time>", description).argParser(
    (text) => parseDuration(text) - millisecondsBeforeRestart(),
  );
}

export function caseOptions(): Option[] {
  return [
    valueOption("--set <key.path=value>", "override one value of the case, in YAML; repeatable").argParser(
      (text: string, earlier: string[] = []) => [...earlier, text],
    ),
    threadsOption(),
    valueOption("--blocks <AxBxC>", "block layout (default: chosen for speed)").argParser(parseBlocks),
  ];
}

export function openCase(
  path: string,
  overrides: string[] = [],
  availableBytes?: number,
  resumes?: LoadOptions["resumes"],
): Promise<LoadedCase> {
  return loadCase(path, { overrides, resumes, checkGrid: (domain) => checkGridFits(domain, availableBytes) });
}
