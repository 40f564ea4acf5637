// Bundles the page's script and styles to dist/viewer, with the licence of every package that goes into them.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

const { outputFiles, metafile } = await build({
  entryPoints: ["viewer/main.ts", "viewer/main.css"],
  outdir: "dist/viewer",
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  legalComments: "none",
  metafile: true,
  write: false,
});
const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
const notices = [...packages].sort().map((path) => `${basename(path)}\n\n${readFileSync(`${path}/LICENSE`, "utf8")}`);
mkdirSync("dist/viewer", { recursive: true });
for (const { path, text } of outputFiles) {
  const banner = path.endsWith(".js") ? `/*! This script includes:\n\n${notices.join("\n")}*/\n` : "";
  writeFileSync(path, banner + text);
}
