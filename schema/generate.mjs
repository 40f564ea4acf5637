// Writes case.schema.json from the built validator: npm run build && node schema/generate.mjs
import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { caseJsonSchema } from "../dist/src/case/schema/json-schema.js";

writeFileSync(new URL("case.schema.json", import.meta.url), JSON.stringify(caseJsonSchema()));
execSync("npx biome format --write case.schema.json", { cwd: new URL(".", import.meta.url), stdio: "inherit" });
