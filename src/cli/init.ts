import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import type { Command } from "commander";
import { caseJsonSchema } from "../case/schema/json-schema.js";
import { InputError } from "../errors.js";
import { nearestName } from "../formula/nearest.js";
import { attempt, codeOf, storageFailure } from "../output/folder/storage-failure.js";
import { packagePath } from "../package-path.js";
import { tabulate } from "./display.js";

/** A copy beside the case needs no network, and outlives the installation and a move of the folder. */
const SCHEMA_FILE = "silt-case.schema.json";

export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("copy a commented example to the current folder, or list the examples")
    .argument("[example]", "the example's name")
    .action((name?: string) => (name === undefined ? list() : copy(name.replace(/\.yaml$/, ""))));
}

function exampleNames(): string[] {
  const files = readdirSync(packagePath("examples")).filter((file) => file.endsWith(".yaml"));
  return files.map((file) => file.slice(0, -".yaml".length)).sort();
}

function textOf(name: string): string {
  return readFileSync(packagePath("examples", `${name}.yaml`), "utf8");
}

/** An example's first line is a comment that says what it is. */
function list(): void {
  console.log(tabulate(exampleNames().map((name) => [name, textOf(name).split("\n")[0].replace(/^# /, "")])));
  console.log("\nCopy one with: silt init EXAMPLE");
}

function copy(name: string): void {
  const names = exampleNames();
  if (!names.includes(name)) {
    throw new InputError(
      `There is no example "${name}". Did you mean ${nearestName(name, names)}? "silt init" lists them.`,
    );
  }
  const file = `${name}.yaml`;
  try {
    writeFileSync(file, `# yaml-language-server: $schema=./${SCHEMA_FILE}\n${textOf(name)}`, { flag: "wx" });
  } catch (error) {
    if (codeOf(error) === "EEXIST")
      throw new InputError(`${file} already exists. Move it away, or use another folder.`);
    throw storageFailure("write", file, error);
  }
  attempt("write", SCHEMA_FILE, () => writeFileSync(SCHEMA_FILE, `${JSON.stringify(caseJsonSchema())}\n`));
  console.log(`Wrote ${file}, and ${SCHEMA_FILE} for your editor. Run it with: silt run ${file}`);
}
