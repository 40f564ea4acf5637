import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { packagePath } from "./package-path.js";

export function packageVersion(): string {
  return JSON.parse(readFileSync(packagePath("package.json"), "utf8")).version;
}

/** The version and a digest of the kernels. Processes with the same one compute the same bits. */
export function buildVersion(): string {
  const digest = createHash("sha256").update(readFileSync(packagePath("dist", "kernels.wasm")));
  return `${packageVersion()}+${digest.digest("hex").slice(0, 8)}`;
}
